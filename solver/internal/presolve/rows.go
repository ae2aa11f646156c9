package presolve

import (
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// reduceRow removes row i if it is empty, has one or two terms, forces its variables to their
// bounds, or holds a free column singleton.
func (p *problem) reduceRow(i int32) {
	p.measure(i)
	row, rhs := p.rows[i], p.rhs[i]
	least, greatest := p.activity[i].least.or(-infinity), p.activity[i].greatest.or(infinity)
	switch {
	case max(least-rhs, rhs-greatest) > 1e3*margin(rhs):
		p.givenUp = true
	case len(row) == 0:
		p.removeRow(i)
		p.undo = append(p.undo, func(s *solution) { s.vacant[i] = true })
	case len(row) == 1:
		p.substitute(i, row[0].index)
	case p.substituteSingleton(i):
	case least >= rhs-cancellation*math.Abs(rhs):
		p.force(i, 1)
	case greatest <= rhs+cancellation*math.Abs(rhs):
		p.force(i, -1)
	case len(row) == 2:
		p.reduceDoubleton(i)
	}
}

// substituteSingleton tries the row's logical first, which is last unless the row has changed.
func (p *problem) substituteSingleton(i int32) bool {
	for _, c := range slices.Backward(p.rows[i]) {
		if len(p.columns[c.index]) == 1 && p.isImpliedFree(c.index) {
			p.substitute(i, c.index)
			return true
		}
	}
	return false
}

// force fixes the variables of a row that holds only at its least activity (a sign of 1) or its
// greatest (-1). Undoing it gives the row the dual at which the first reduced cost reaches zero,
// and makes that variable basic.
func (p *problem) force(i int32, sign float64) {
	row := p.removeRow(i)
	p.undo = append(p.undo, func(s *solution) {
		first := row[0]
		for _, c := range row[1:] {
			if sign*s.d[c.index]/c.value < sign*s.d[first.index]/first.value {
				first = c
			}
		}
		s.makeBasic(i, row, first)
	})
	for _, c := range row {
		p.fix(c.index, sideFor(sign*c.value))
	}
}

// reduceDoubleton substitutes the variable of the shorter column, unless its pivot is too small.
func (p *problem) reduceDoubleton(i int32) {
	gone, kept := p.rows[i][0], p.rows[i][1]
	goneLength, keptLength := len(p.columns[gone.index]), len(p.columns[kept.index])
	if keptLength < goneLength || keptLength == goneLength && math.Abs(kept.value) > math.Abs(gone.value) {
		gone, kept = kept, gone
	}
	if min(goneLength, keptLength) > 1 && math.Abs(gone.value) < 1e-3*math.Abs(kept.value) {
		gone, kept = kept, gone
	}
	p.moveBounds(i, gone, kept)
	p.substitute(i, gone.index)
}

// moveBounds narrows the bounds of one variable of doubleton row i until they imply the other's.
// If it comes to rest on such a bound, then it is really the other that is nonbasic.
func (p *problem) moveBounds(i int32, from, to cell) {
	j, k, ratio := from.index, to.index, -from.value/to.value
	lower, upper := scaled(ratio, p.lower[j], p.upper[j])
	lower, upper = cleanSum(p.rhs[i]/to.value, lower), cleanSum(p.rhs[i]/to.value, upper)
	movedLower, movedUpper := lower > p.lower[k], upper < p.upper[k]
	if !movedLower && !movedUpper {
		return
	}
	p.setBounds(k, max(lower, p.lower[k]), min(upper, p.upper[k]))
	p.undo = append(p.undo, func(s *solution) {
		if state := s.state[k]; state == standard.AtLower && movedLower || state == standard.AtUpper && movedUpper {
			s.state[j] = sameOrOpposite(state, ratio)
			s.makeBasic(i, []cell{from, to}, to)
		}
	})
}
