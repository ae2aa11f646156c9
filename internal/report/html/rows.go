package html

import (
	"math"
)

// rows is the subset's scenarios, by column.
type rows struct {
	Shape string  `json:"shape"`
	Gaps  []int64 `json:"gaps"` // from one scenario's number to the next; the first counts from 0
	// Outcomes number the optimal bases from 0. Failure f of the page's list is -1-f.
	Outcomes []int32   `json:"outcomes"`
	Labels   []string  `json:"labels,omitempty"`
	Carried  []carried `json:"carried"`

	has      func(scenario int64) bool
	last     int64
	bases    map[int64]int32
	failures map[cause]int32
	others   map[string]int32 // by status
	picked   []int            // scratch: rows of a chunk
}

// carried is a column's values in the subset: each is Offset plus a float32, or NaN without an optimum.
type carried struct {
	Column int     `json:"column"`
	Offset float64 `json:"offset"`

	source *column
	bits   []uint32
}

// isCarried is false for a column that its extent describes in full.
func (c *column) isCarried() bool { return c.varies() || c.Infinite > 0 }

func newRows(columns []*column, failures []*failure, s subset) *rows {
	r := &rows{Shape: s.shape, has: s.has, bases: map[int64]int32{}, failures: map[cause]int32{}, others: map[string]int32{}}
	for k, c := range columns {
		if !c.isCarried() {
			continue
		}
		offset := 0.0
		// A float32 has seven digits, which a large constant part would use up.
		if low := float64(c.Low); c.High >= c.Low && float64(c.High-c.Low) < math.Abs(low)/2 {
			offset = low
		}
		r.Carried = append(r.Carried, carried{Column: k, Offset: offset, source: c})
	}
	for f, group := range failures {
		if group.Others {
			r.others[group.Status] = int32(-1 - f)
		} else {
			r.failures[cause{group.Status, group.Reason}] = int32(-1 - f)
		}
	}
	return r
}

func (r *rows) add(c *chunk) {
	r.picked = r.picked[:0]
	for row := range c.solved {
		if n := c.first + int64(row); r.has(n) {
			r.picked = append(r.picked, row)
			r.Gaps, r.last = append(r.Gaps, n-r.last), n
			r.Outcomes = append(r.Outcomes, r.outcome(c, row))
			if c.label != nil {
				r.Labels = append(r.Labels, clip(c.label.Value(row), longestName))
			}
		}
	}
	for k := range r.Carried {
		r.Carried[k].add(c, r.picked)
	}
}

func (r *rows) outcome(c *chunk, row int) int32 {
	if !c.solved[row] {
		why := causeOf(c, row)
		if outcome, listed := r.failures[why]; listed {
			return outcome
		}
		return r.others[why.status]
	}
	outcome, known := r.bases[c.basis[row]]
	if !known {
		outcome = int32(len(r.bases))
		r.bases[c.basis[row]] = outcome
	}
	return outcome
}

func (v *carried) add(c *chunk, picked []int) {
	values, always := c.values(v.source.position), v.source.isParameter()
	for _, row := range picked {
		x := math.NaN()
		if always || c.solved[row] {
			x = values[row] - v.Offset
		}
		v.bits = append(v.bits, math.Float32bits(float32(x)))
	}
}

// planes returns the values in a form that compresses well: the differences between neighbours'
// bits, first all their lowest bytes, and so on up.
func (v *carried) planes() []byte {
	n, previous := len(v.bits), uint32(0)
	planes := make([]byte, 4*n)
	for i, bits := range v.bits {
		d := bits - previous
		planes[i], planes[n+i], planes[2*n+i], planes[3*n+i] = byte(d), byte(d>>8), byte(d>>16), byte(d>>24)
		previous = bits
	}
	return planes
}
