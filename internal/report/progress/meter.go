package progress

import (
	"fmt"
	"strings"
	"time"

	"github.com/lpsweep/lpsweep/internal/words"
)

// recentSteps is how many advances the rate is taken over. Workers come and go, so the average
// since the start would mislead; chunks end in bursts, so a fixed time would jitter.
const recentSteps = 100

// meter works out a run's rate and the time that it has left.
type meter struct {
	total int64
	steps []step // oldest first; never empty
	now   time.Time
}

type step struct {
	stored int64
	at     time.Time
}

func newMeter(total, stored int64, now time.Time) *meter {
	return &meter{total, []step{{stored, now}}, now}
}

func (m *meter) stored() int64 { return m.steps[len(m.steps)-1].stored }

func (m *meter) observe(stored int64, now time.Time) {
	if m.now = now; stored != m.stored() {
		m.steps = append(m.steps[max(0, len(m.steps)-recentSteps):], step{stored, now})
	}
}

func (m *meter) figures() string {
	stored := m.stored()
	text := fmt.Sprintf("%3d%%  %s of %s", int(100*float64(stored)/float64(m.total)), words.Grouped(stored), words.Grouped(m.total))
	if stored == m.steps[0].stored {
		return text
	}
	rate := float64(stored-m.steps[0].stored) / m.now.Sub(m.steps[0].at).Seconds()
	return fmt.Sprintf("%s  %s/s  %s left", text, perSecond(rate), span(max(1, float64(m.total-stored)/rate), 0))
}

// bar returns a line of at most width bytes. The figures come first if there is no room for both.
func (m *meter) bar(width int) string {
	figures := m.figures()
	cells := min(24, width-len(figures)-len("[] "))
	if cells < 8 {
		return figures[:min(len(figures), width)]
	}
	full := int(float64(cells) * float64(m.stored()) / float64(m.total))
	return "[" + strings.Repeat("#", full) + strings.Repeat("-", cells-full) + "] " + figures
}
