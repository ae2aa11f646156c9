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
	rate                    data `restart:"keep"` // the direction, scaled and dense
	movesBounds, movesCosts bool
	dx, dy, dd              []float64 `restart:"keep"`
	primalKnown, dualKnown  bool      // dx, and dy and dd, belong to the current basis
}

// SetLine chooses the direction for Advance and Reach.
func (s *Simplex) SetLine(direction Direction) {
	l := &s.line
	l.movesBounds, l.movesCosts = len(direction.Lower)+len(direction.Upper) > 0, len(direction.Cost) > 0
	l.primalKnown, l.dualKnown = false, false
	if !l.movesBounds && !l.movesCosts {
		return
	}
	if l.dx == nil {
		vector := func() []float64 { return make([]float64, len(s.x)) }
		l.rate, l.dx, l.dy, l.dd = data{vector(), vector(), vector()}, vector(), make([]float64, s.m), vector()
	}
	scale := func(dense []float64, entries []sparse.Entry, factor []float64) {
		clear(dense)
		assignScaled(dense, dense, entries, factor)
	}
	scale(l.rate.lower, direction.Lower, s.perUnit)
	scale(l.rate.upper, direction.Upper, s.perUnit)
	scale(l.rate.cost, direction.Cost, s.perDualUnit)
}

func assignScaled(want, now []float64, entries []sparse.Entry, factor []float64) {
	for _, e := range entries {
		v := e.Value * *sparse.At(factor, e.Index)
		*sparse.At(want, e.Index), *sparse.At(now, e.Index) = v, v
	}
}

// learnLine computes the derivatives that pivots have not kept.
func (s *Simplex) learnLine() {
	l := &s.line
	if l.movesBounds && !l.primalKnown {
		for j, state := range s.state {
			l.dx[j] = bound(state, int32(j), l.rate.lower, l.rate.upper)
		}
		s.solveForBasics(l.dx)
		l.primalKnown = true
	}
	if l.movesCosts && !l.dualKnown {
		s.solveForDuals(l.dy, l.rate.cost)
		s.reduce(l.dd, l.rate.cost, l.dy)
		l.dualKnown = true
	}
}

// Advance takes a step along the line, to where the entries that it moves have the given values.
// It reports false, and does nothing, if earlier changes are still waiting to be adopted.
func (s *Simplex) Advance(step float64, to Direction) bool {
	if len(s.movedBound.List)+len(s.movedCost.List) > 0 {
		return false
	}
	s.learnLine()
	l := &s.line
	if l.movesBounds {
		assignScaled(s.want.lower, s.now.lower, to.Lower, s.perUnit)
		assignScaled(s.want.upper, s.now.upper, to.Upper, s.perUnit)
		kernel.Axpy(s.x, step, l.dx)
		s.primalFeasible = false
	}
	if l.movesCosts {
		assignScaled(s.want.cost, s.now.cost, to.Cost, s.perDualUnit)
		kernel.Axpy(s.y, step, l.dy)
		kernel.Axpy(s.d, step, l.dd)
		s.dualFeasible = false
	}
	s.work += int64(len(s.x)/3 + 2*(len(to.Lower)+len(to.Upper)+len(to.Cost)))
	s.age++
	return true
}

// Reach returns how far along the line, forwards for sign 1 and backwards for -1, the current
// optimal basis stays optimal within tolerance.
func (s *Simplex) Reach(sign float64) float64 {
	s.learnLine()
	l, rate := &s.line, 0.0
	if l.movesBounds {
		rate = kernel.PrimalClosing(s.x, s.now.lower, s.now.upper, l.dx, l.rate.lower, l.rate.upper,
			sign, s.run.primalTolerance)
	}
	if l.movesCosts {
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
			s.moveDuals(l.dy, l.dd, step, s.rho.Entries)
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
