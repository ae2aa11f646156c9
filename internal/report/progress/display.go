// Package progress shows a run to its user: news and a progress bar while it lasts, then a summary.
package progress

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/lpsweep/lpsweep/internal/report/terminal"
	"github.com/lpsweep/lpsweep/internal/words"
	"github.com/lpsweep/lpsweep/scenario"
)

const (
	redrawEvery = 100 * time.Millisecond // on a terminal
	lineEvery   = 10 * time.Second       // in a pipe or a log
)

// Display is a launch.Observer that writes to a terminal or a log. It uses no colour and no escape
// sequences, and redraws its line only on a terminal.
type Display struct {
	out    io.Writer
	quiet  bool
	width  func() int // of the terminal; nil if there is none
	stored atomic.Int64

	mu     sync.Mutex
	meter  *meter // nil before Begin
	timer  *time.Timer
	drawn  int // the length of the bar on the screen
	closed bool
}

// New returns a Display. A quiet one shows only warnings.
func New(out io.Writer, quiet bool) *Display {
	d := &Display{out: out, quiet: quiet}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		d.width = func() int {
			if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
				return width
			}
			return 80
		}
	}
	return d
}

// Note shows a hint or a piece of news.
func (d *Display) Note(message string) {
	if !d.quiet {
		d.say("note: " + message)
	}
}

// Warn shows trouble.
func (d *Display) Warn(message string) { d.say("warning: " + message) }

func (d *Display) say(line string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if !d.closed {
		d.erase()
		d.write(terminal.Safe(line) + "\n")
	}
}

func (d *Display) write(text string) { _, _ = io.WriteString(d.out, text) }

// Begin starts the progress bar.
func (d *Display) Begin(plan *scenario.Plan, stored int64) {
	if stored > 0 {
		d.Note(fmt.Sprintf("resuming with %s of %s already solved", words.Grouped(stored), words.Counted(plan.Count, "scenario")))
	}
	d.stored.Store(stored)
	d.mu.Lock()
	defer d.mu.Unlock()
	d.meter = newMeter(plan.Count, stored, time.Now())
	if !d.quiet {
		d.timer = time.AfterFunc(d.interval(), d.draw)
	}
}

// Progress notes how many scenarios are stored.
func (d *Display) Progress(stored int64) { d.stored.Store(stored) }

func (d *Display) interval() time.Duration {
	if d.width == nil {
		return lineEvery
	}
	return redrawEvery
}

func (d *Display) draw() {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.closed {
		return
	}
	d.meter.observe(d.stored.Load(), time.Now())
	if d.width == nil {
		d.write(d.meter.figures() + "\n")
	} else {
		line := d.meter.bar(d.width() - 1)
		d.write("\r" + line + strings.Repeat(" ", max(0, d.drawn-len(line))))
		d.drawn = len(line)
	}
	d.timer.Reset(d.interval())
}

func (d *Display) erase() {
	if d.drawn > 0 {
		d.write("\r" + strings.Repeat(" ", d.drawn) + "\r")
		d.drawn = 0
	}
}

// Close takes the bar off the screen, and ends the news.
func (d *Display) Close() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.closed = true
	if d.timer != nil {
		d.timer.Stop()
	}
	d.erase()
}

// SayHowToResume tells the user of a run that has stopped what is kept, if the run had begun.
func (d *Display) SayHowToResume(forced bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.meter == nil {
		return
	}
	how := "run the same command again"
	if forced {
		how += " without --force"
	}
	d.write(fmt.Sprintf("Kept %s of %s. To resume, %s.\n", words.Grouped(d.stored.Load()), words.Counted(d.meter.total, "scenario"), how))
}
