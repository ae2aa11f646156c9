package simplex

import (
	"math"

	"github.com/lpsweep/lpsweep/solver/internal/kernel"
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
)

// Direction is a change of bounds and costs per unit of a parameter, by variable, unscaled.
type Direction struct{ Lower, Upper, Cost []sparse.Entry }

// line carries the derivatives of x and d along one Direction. A pivot updates them from the
// column and row that it has in hand, so a step along the line needs no solve.
type line struct {
	direction              Direction // scaled
	rate                   data      // the same, dense
	dx, dd                 []float64
	primalKnown, dualKnown bool // dx and dd belong to the current basis
}

func (l *line) movesBounds() bool { return len(l.direction.Lower)+len(l.direction.Upper) > 0 }
func (l *line) movesCosts() bool  { return len(l.direction.Cost) > 0 }

// SetLine chooses the direction for Advance and Reach.
func (s *Simplex) SetLine(direction Direction) {
	l := &s.line
	if l.dx == nil && len(direction.Lower)+len(direction.Upper)+len(direction.Cost) > 0 {
		vector := func() []float64 { return make([]float64, len(s.x)) }
		l.rate, l.dx, l.dd = data{vector(), vector(), vector()}, vector(), vector()
	}
	scale := func(entries []sparse.Entry, dense, factor []float64, common float64) []sparse.Entry {
		clear(dense)
		scaled := make([]sparse.Entry, len(entries))
		for k, e := range entries {
			dense[e.Index] = e.Value * factor[e.Index] * common
			scaled[k] = sparse.Entry{Index: e.Index, Value: dense[e.Index]}
		}
		return scaled
	}
	l.direction = Direction{
		Lower: scale(direction.Lower, l.rate.lower, s.perUnit, 1),
		Upper: scale(direction.Upper, l.rate.upper, s.perUnit, 1),
		Cost:  scale(direction.Cost, l.rate.cost, s.unit, s.perObjectiveUnit),
	}
	l.primalKnown, l.dualKnown = false, false
}

// learnLine computes the derivatives that pivots have not kept.
func (s *Simplex) learnLine() {
	l := &s.line
	if l.movesBounds() && !l.primalKnown {
		for j, state := range s.state {
			l.dx[j] = bound(state, int32(j), l.rate.lower, l.rate.upper)
		}
		s.solveForBasics(l.dx)
		l.primalKnown = true
	}
	if l.movesCosts() && !l.dualKnown {
		s.reduce(l.dd, l.rate.cost)
		l.dualKnown = true
	}
}

// Advance moves the working data, x and d a step along the line. The caller then sets the bounds
// and costs that it wants there; as they differ only by rounding, adopting them costs no solve.
func (s *Simplex) Advance(step float64) {
	s.learnLine()
	l := &s.line
	if l.movesBounds() {
		sparse.Axpy(s.now.lower, step, l.direction.Lower)
		sparse.Axpy(s.now.upper, step, l.direction.Upper)
		kernel.Axpy(s.x, step, l.dx)
		s.primalFeasible = false
	}
	if l.movesCosts() {
		sparse.Axpy(s.now.cost, step, l.direction.Cost)
		kernel.Axpy(s.d, step, l.dd)
		s.dualFeasible = false
	}
	s.work += int64(len(s.x) / 3)
	s.age++
}

// Reach returns how far along the line, forwards for sign 1 and backwards for -1, the current
// optimal basis stays optimal within tolerance.
func (s *Simplex) Reach(sign float64) float64 {
	s.learnLine()
	l, rate := &s.line, 0.0
	if l.movesBounds() {
		rate = kernel.PrimalClosing(s.x, s.now.lower, s.now.upper, l.dx, l.rate.lower, l.rate.upper,
			sign, s.run.primalTolerance)
	}
	if l.movesCosts() {
		rate = max(rate, kernel.DualClosing(s.d, l.dd, s.state, sign, s.run.dualTolerance))
	}
	s.work += int64(len(s.x) / 2)
	if rate == 0 {
		return math.Inf(1)
	}
	return 1 / rate
}

// Adopt takes the wanted bounds and costs and makes no pivot.
func (s *Simplex) Adopt() {
	s.adoptBounds()
	s.adoptCosts()
}

// carryLine takes the derivatives through a pivot whose states have been exchanged.
func (s *Simplex) carryLine(entering, leaving int32, pivot float64) {
	l := &s.line
	if l.primalKnown {
		target := bound(s.state[leaving], leaving, l.rate.lower, l.rate.upper)
		if step := (l.dx[leaving] - target) / pivot; sparse.Significant(step) {
			sparse.Axpy(l.dx, -step, s.column.Entries)
			l.dx[entering] += step
		}
		l.dx[leaving] = target
	}
	if l.dualKnown {
		if step := l.dd[entering] / pivot; sparse.Significant(step) {
			sparse.Axpy(l.dd, -step, s.row)
			l.dd[leaving] = -step
		}
		l.dd[entering] = 0
	}
}

// carryFlip takes dx through a move between bounds of the variable whose column is s.column.
func (s *Simplex) carryFlip(j int32) {
	if l := &s.line; l.primalKnown && l.rate.lower[j] != l.rate.upper[j] {
		target := bound(s.state[j], j, l.rate.lower, l.rate.upper)
		sparse.Axpy(l.dx, l.dx[j]-target, s.column.Entries)
		l.dx[j] = target
	}
}
