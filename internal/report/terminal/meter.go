package terminal

import (
	"fmt"
	"io"
	"strings"
	"time"
)

// Meter shows on a terminal what share of a long job is done. Elsewhere it shows nothing.
type Meter struct {
	out   io.Writer // nil without a terminal
	title string
	next  time.Time
	drawn int
}

// NewMeter returns a Meter that stays hidden for the first second.
func NewMeter(out io.Writer, title string) *Meter {
	if !isTerminal(out) {
		out = nil
	}
	return &Meter{out: out, title: title, next: time.Now().Add(time.Second)}
}

// Show redraws the line, if it is time to.
func (m *Meter) Show(share float64) {
	if m.out != nil && time.Now().After(m.next) {
		m.drawn, _ = fmt.Fprintf(m.out, "\r%s: %5.1f%%", m.title, 100*share)
		m.next = time.Now().Add(200 * time.Millisecond)
	}
}

// Erase removes the line.
func (m *Meter) Erase() {
	if m.drawn > 0 {
		fmt.Fprintf(m.out, "\r%s\r", strings.Repeat(" ", m.drawn))
	}
}
