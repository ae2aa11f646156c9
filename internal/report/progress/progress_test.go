package progress

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/lpsweep/lpsweep/scenario"
)

// show returns what a display writes of a resumed run that stores 1,000 scenarios a second.
func show(t *testing.T, width int, quiet bool, seconds int) (written string) {
	synctest.Test(t, func(*testing.T) {
		var out strings.Builder
		d := New(&out, quiet)
		if width > 0 {
			d.width = func() int { return width }
		}
		d.Begin(&scenario.Plan{Count: 200_000}, 100_000)
		time.Sleep(time.Millisecond)
		for tenth := range int64(10 * seconds) {
			d.Progress(100_100 + 100*tenth)
			time.Sleep(100 * time.Millisecond)
		}
		d.Warn("trouble \x1b[2J")
		d.Close()
		written = out.String()
	})
	return written
}

const (
	resuming = "note: resuming with 100,000 of 200,000 scenarios already solved\n"
	warning  = `warning: trouble \x1b[2J` + "\n"
)

func TestAPipeGetsAPlainLineNowAndThen(t *testing.T) {
	want := resuming + " 55%  110,000 of 200,000  1,000/s  1 min 30 s left\n" + warning
	if got := show(t, 0, false, 15); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestQuietShowsOnlyWarnings(t *testing.T) {
	if got := show(t, 80, true, 15); got != warning {
		t.Errorf("got %q", got)
	}
}

func TestTheBarFitsTheTerminalAndMakesWayForNews(t *testing.T) {
	const bar = "[############------------]  50%  101,000 of 200,000  1,000/s  1 min 39 s left"
	if got, want := show(t, 80, false, 1), "\r"+bar+"\r"+strings.Repeat(" ", len(bar))+"\r"+warning; !strings.HasSuffix(got, want) {
		t.Errorf("got %q, want it to end in %q", got, want)
	}
	for width := 1; width < 90; width++ {
		frames := strings.Split(show(t, width, false, 1), "\r")
		for _, frame := range frames[1 : len(frames)-1] {
			if len(frame) >= width {
				t.Fatalf("%q wraps at width %d", frame, width)
			}
		}
	}
}
