//go:build unix

package html

import (
	"bufio"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/lpsweep/lpsweep/internal/testenv"
)

type object = map[string]any

// browser drives one tab of headless Chromium by its DevTools protocol, over a pair of pipes.
// A script's exception, a console message or a request for another file fails the test.
type browser struct {
	t       *testing.T
	to      *os.File
	from    *bufio.Reader
	session string
	calls   int
	loaded  bool
}

func startBrowser(t *testing.T) *browser {
	chromium := testenv.Tool(t, "chromium")
	profile, err := os.MkdirTemp("", "chromium") // not t.TempDir, which fails if a child process writes to it late
	must(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(profile) })
	cmd := exec.Command(chromium, "--headless", "--no-sandbox", "--disable-gpu", "--no-first-run",
		"--disable-background-networking", "--disable-component-update", "--remote-debugging-pipe", "--user-data-dir="+profile)
	commands, to, err := os.Pipe()
	must(t, err)
	from, answers, err := os.Pipe()
	must(t, err)
	cmd.ExtraFiles = []*os.File{commands, answers}
	must(t, cmd.Start())
	_, _ = commands.Close(), answers.Close()
	must(t, from.SetReadDeadline(time.Now().Add(5*time.Minute)))
	t.Cleanup(func() {
		_ = to.Close() // on which Chromium ends
		stuck := time.AfterFunc(20*time.Second, func() { _ = cmd.Process.Kill() })
		_, _, _ = cmd.Wait(), from.Close(), stuck.Stop()
	})
	b := &browser{t: t, to: to, from: bufio.NewReader(from)}
	target := b.call("Target.createTarget", object{"url": "about:blank"})["targetId"]
	b.session = b.call("Target.attachToTarget", object{"targetId": target, "flatten": true})["sessionId"].(string)
	for _, domain := range []string{"Runtime", "Log", "Page", "Network"} {
		b.call(domain+".enable", object{})
	}
	b.call("Emulation.setDeviceMetricsOverride", object{"width": 1320, "height": 900, "deviceScaleFactor": 1, "mobile": false})
	return b
}

type message struct {
	ID            int
	Method        string
	Params        json.RawMessage
	Result, Error object
}

func (b *browser) receive() (m message) {
	b.t.Helper()
	text, err := b.from.ReadBytes(0)
	must(b.t, err)
	must(b.t, json.Unmarshal(text[:len(text)-1], &m))
	switch m.Method {
	case "Page.loadEventFired":
		b.loaded = true
	case "Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded", "Page.javascriptDialogOpening":
		b.t.Errorf("%s: %s", m.Method, m.Params)
	case "Network.requestWillBeSent":
		var sent struct{ Request struct{ URL string } }
		must(b.t, json.Unmarshal(m.Params, &sent))
		if url := sent.Request.URL; !strings.HasSuffix(url, "/report.html") && !strings.HasPrefix(url, "data:") {
			b.t.Errorf("the page asked for %s", url)
		}
	}
	return m
}

func (b *browser) call(method string, params object) object {
	b.t.Helper()
	b.calls++
	request := object{"id": b.calls, "method": method, "params": params}
	if b.session != "" {
		request["sessionId"] = b.session
	}
	text, err := json.Marshal(request)
	must(b.t, err)
	_, err = b.to.Write(append(text, 0))
	must(b.t, err)
	for {
		if m := b.receive(); m.ID == b.calls && m.Error != nil {
			b.t.Fatalf("%s: %v", method, m.Error)
		} else if m.ID == b.calls {
			return m.Result
		}
	}
}

// open loads a page for a subtest, and waits until it is drawn.
func (b *browser) open(t *testing.T, page []byte) {
	t.Helper()
	b.t, b.loaded = t, false
	path := filepath.Join(t.TempDir(), "report.html")
	must(t, os.WriteFile(path, page, 0o666))
	b.call("Page.navigate", object{"url": "file://" + path})
	for !b.loaded {
		b.receive()
	}
	if state := b.eval(`new Promise(function look(done) { document.body.dataset.state ? done(document.body.dataset.state) : setTimeout(look, 10, done) })`); state != "ready" {
		t.Fatalf("the page is %s", state)
	}
}

// eval returns a script's value as text, once the page has caught up with it.
func (b *browser) eval(script string) string {
	b.t.Helper()
	answer := b.call("Runtime.evaluate", object{
		"expression":   `(async () => { const value = await (` + script + `); await new Promise(requestAnimationFrame); return String(value) })()`,
		"awaitPromise": true,
	})
	if answer["exceptionDetails"] != nil {
		b.t.Fatalf("%s: %v", script, answer["result"])
	}
	return answer["result"].(object)["value"].(string)
}

// shows demands each text in the part of the page that the selector finds. White space counts as one space.
func (b *browser) shows(selector string, texts ...string) {
	b.t.Helper()
	got := strings.Join(strings.Fields(b.eval(`document.querySelector("`+selector+`").innerText`)), " ")
	for _, text := range texts {
		if !strings.Contains(got, text) {
			b.t.Errorf("%s lacks %q: %.1500s", selector, text, got)
		}
	}
}

// point moves the mouse to a place on a chart, given as a script's pair of values on its axes.
func (b *browser) point(chart, place string, click bool) {
	b.t.Helper()
	var at [2]float64
	must(b.t, json.Unmarshal([]byte(b.eval(`((box) => {
		box.scrollIntoView({block: "center"});
		const [x, y] = echarts.getInstanceByDom(box).convertToPixel({gridIndex: 0}, `+place+`), frame = box.getBoundingClientRect();
		return JSON.stringify([frame.x + x, frame.y + y]);
	})(document.querySelector("`+chart+`"))`)), &at))
	b.call("Input.dispatchMouseEvent", object{"type": "mouseMoved", "x": at[0], "y": at[1]})
	if click {
		for _, event := range []string{"mousePressed", "mouseReleased"} {
			b.call("Input.dispatchMouseEvent", object{"type": event, "x": at[0], "y": at[1], "button": "left", "clickCount": 1})
		}
	}
	b.eval(`new Promise(function look(done, fail, tries = 200) {
		document.querySelector("` + chart + ` .tip") || tries === 0 ? done() : setTimeout(look, 10, done, fail, tries - 1);
	})`)
}

// set gives a control a value as a reader would: a slider its position, a list the option of that text.
func (b *browser) set(selector, value string) {
	b.t.Helper()
	b.eval(`((control, value) => {
		control.value = control.options ? [...control.options].find((option) => option.text === value).value : value;
		for (const type of ["input", "change"]) control.dispatchEvent(new Event(type));
	})(document.querySelector("` + selector + `"), "` + value + `")`)
}
