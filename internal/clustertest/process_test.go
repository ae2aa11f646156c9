//go:build unix

package clustertest

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	_ "github.com/lpsweep/lpsweep" // so that a change in what the command runs voids cached results
)

const (
	heartbeat = 100 * time.Millisecond
	patience  = 2 * time.Minute // only a failing test waits this long
)

// scratch holds the command and whatever else the tests share.
var scratch string

func TestMain(m *testing.M) {
	if config := os.Getenv(brokerVariable); config != "" {
		serveBroker(config)
	}
	var err error
	if scratch, err = os.MkdirTemp("", "clustertest-"); err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	build := exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", lpsweepPath(), "../../cmd/lpsweep")
	if output, err := build.CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v: %s", err, output))
	}
	m.Run()
}

func lpsweepPath() string { return filepath.Join(scratch, "lpsweep") }

// process is a program that ends with its test at the latest.
type process struct {
	t     testing.TB
	cmd   *exec.Cmd
	ended chan struct{}

	mu      sync.Mutex
	printed bytes.Buffer // both streams
}

func (p *process) Write(data []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.printed.Write(data)
}

func (p *process) output() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.printed.String()
}

// start takes leading NAME=VALUE words as a shell does. The caller's NATS settings are left out.
func start(t testing.TB, words ...string) *process {
	t.Helper()
	env := slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "NATS_") })
	env = append(env, "LPSWEEP_HEARTBEAT="+heartbeat.String())
	for strings.Contains(words[0], "=") {
		env, words = append(env, words[0]), words[1:]
	}
	program := words[0]
	if program == "lpsweep" {
		program = lpsweepPath()
	}
	p := &process{t: t, cmd: exec.Command(program, words[1:]...), ended: make(chan struct{})}
	p.cmd.Env, p.cmd.Stdout, p.cmd.Stderr, p.cmd.Dir = env, p, p, t.TempDir()
	check(t, p.cmd.Start())
	go func() {
		_ = p.cmd.Wait()
		close(p.ended)
	}()
	t.Cleanup(func() {
		if p.kill(); t.Failed() {
			output := p.output()
			t.Logf("%s:\n%s", strings.Join(words, " "), output[max(0, len(output)-3000):])
		}
	})
	return p
}

func (p *process) signal(signal syscall.Signal) { _ = p.cmd.Process.Signal(signal) }

func (p *process) kill() {
	p.signal(syscall.SIGKILL)
	<-p.ended
}

func (p *process) alive() bool {
	select {
	case <-p.ended:
		return false
	default:
		return true
	}
}

// exits waits for the process to end with the given status.
func (p *process) exits(status int) *process {
	p.t.Helper()
	select {
	case <-p.ended:
	case <-time.After(patience):
		p.t.Fatalf("%v does not end", p.cmd.Args[1:])
	}
	if got := p.cmd.ProcessState.ExitCode(); got != status {
		p.t.Fatalf("%v ended with status %d, want %d", p.cmd.Args[1:], got, status)
	}
	return p
}

// says waits for output that matches the pattern, and returns the last group of the match.
func (p *process) says(pattern string) string {
	p.t.Helper()
	expression := regexp.MustCompile(pattern)
	eventually(p.t, "output "+pattern, func() bool { return !p.alive() || expression.MatchString(p.output()) })
	match := expression.FindStringSubmatch(p.output())
	if match == nil {
		p.t.Fatalf("%v ended without saying %s", p.cmd.Args[1:], pattern)
	}
	return match[len(match)-1]
}

func (p *process) neverSaid(text string) {
	p.t.Helper()
	if strings.Contains(p.output(), text) {
		p.t.Errorf("%v said %q", p.cmd.Args[1:], text)
	}
}

// eventually waits for a state of another process, which sends no event.
func eventually(t testing.TB, what string, reached func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !reached(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t testing.TB, path ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	check(t, err)
	return data
}

// write makes a file in a folder of its own, and returns its path.
func write(t testing.TB, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	check(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}
