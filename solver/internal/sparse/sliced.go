package sparse

import (
	"cmp"
	"slices"
)

// Sliced is a matrix laid out for products with dense vectors: its lines are sorted by length and
// taken four abreast. Four sums then run at once, and the end of a loop is predicted.
type Sliced struct {
	slices []slice
	steps  []step
}

type slice struct {
	line   [4]int32 // a line is repeated to fill the last slice
	length int32
}

// step holds one entry of each line of a slice, or a zero.
type step struct {
	index [4]int32
	value [4]float64
}

// Slice returns m in sliced form.
func (m *Matrix) Slice() *Sliced {
	order := make([]int32, m.Lines())
	for k := range order {
		order[k] = int32(k)
	}
	slices.SortFunc(order, func(a, b int32) int {
		return cmp.Or(len(m.Line(b))-len(m.Line(a)), int(a-b))
	})
	s := &Sliced{slices: make([]slice, 0, len(order)/4+1), steps: make([]step, 0, len(m.Entries)/4)}
	for four := range slices.Chunk(order, 4) {
		next, first := slice{length: int32(len(m.Line(four[0])))}, len(s.steps)
		s.steps = append(s.steps, make([]step, next.length)...)
		for lane := range next.line {
			next.line[lane] = four[min(lane, len(four)-1)]
			for k, e := range m.Line(next.line[lane]) {
				s.steps[first+k].index[lane], s.steps[first+k].value[lane] = e.Index, e.Value
			}
		}
		s.slices = append(s.slices, next)
	}
	return s
}

// Multiply sets y[k] to the product of line k and x.
func (s *Sliced) Multiply(y, x []float64) {
	next := int32(0)
	for k := range s.slices {
		slice := &s.slices[k]
		var a, b, c, d float64
		for end := next + slice.length; next < end; next++ {
			t := At(s.steps, next)
			a += t.value[0] * *At(x, t.index[0])
			b += t.value[1] * *At(x, t.index[1])
			c += t.value[2] * *At(x, t.index[2])
			d += t.value[3] * *At(x, t.index[3])
		}
		*At(y, slice.line[0]), *At(y, slice.line[1]), *At(y, slice.line[2]), *At(y, slice.line[3]) = a, b, c, d
	}
}
