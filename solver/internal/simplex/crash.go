package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// Logicals returns the states of the basis that holds every row's logical.
func (s *Simplex) Logicals() []standard.State {
	states := make([]standard.State, len(s.x))
	for j := s.n; j < len(states); j++ {
		states[j] = standard.Basic
	}
	return states
}

// Crash returns a triangular basis in which free variables, which an optimal basis almost always
// holds, stand in for the logicals of equality rows, which it almost never does.
func (s *Simplex) Crash() []standard.State {
	states := s.Logicals()
	var free []int32
	for j := range int32(s.n) {
		if math.IsInf(s.want.lower[j], 0) && math.IsInf(s.want.upper[j], 0) {
			free = append(free, j)
		}
	}
	slices.SortStableFunc(free, func(a, b int32) int {
		return cmp.Compare(len(s.columns.Line(a)), len(s.columns.Line(b)))
	})
	touched := make([]bool, s.m) // a pivot in an untouched row keeps the basis triangular
	for _, j := range free {
		if row, ok := s.crashPivot(j, touched); ok {
			states[j], states[s.n+int(row)] = standard.Basic, standard.Fixed
			for _, e := range s.columns.Line(j) {
				touched[e.Index] = true
			}
		}
	}
	return states
}

// crashPivot picks the shortest untouched equality row in which column j is large.
func (s *Simplex) crashPivot(j int32, touched []bool) (row int32, ok bool) {
	largest := 0.0
	for _, e := range s.columns.Line(j) {
		largest = max(largest, math.Abs(e.Value))
	}
	for _, e := range s.columns.Line(j) {
		logical := s.n + int(e.Index)
		if touched[e.Index] || s.want.lower[logical] != s.want.upper[logical] || math.Abs(e.Value) < largest/2 {
			continue
		}
		if !ok || len(s.rows.Line(e.Index)) < len(s.rows.Line(row)) {
			row, ok = e.Index, true
		}
	}
	return row, ok
}
