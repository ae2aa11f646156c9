package solver

import (
	"math"

	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// Value returns variable j's value in the last optimum. Like the other accessors of the solution,
// it returns NaN if the last solve found none, and is not to be used between a change and a solve.
func (s *Solver) Value(j int) float64 { return s.value(j) }

// Activity returns the value of row i's left-hand side.
func (s *Solver) Activity(i int) float64 { return s.value(s.lp.N + i) }

// ReducedCost returns the change in the objective per unit increase of variable j.
func (s *Solver) ReducedCost(j int) float64 { return s.sign*s.reduced(j) + 0 }

// Dual returns the change in the objective per unit increase of row i's right-hand side.
func (s *Solver) Dual(i int) float64 { return s.sign*s.reduced(s.lp.N+i) + 0 }

// Slack returns the distance from row i's activity to its nearer side; infinity for a free row.
func (s *Solver) Slack(i int) float64 {
	j := s.lp.N + i
	activity := s.value(j)
	return min(activity-s.lp.Lower[j], s.lp.Upper[j]-activity)
}

// value gives the checked value, less the rounding that would put it off or past its bound.
func (s *Solver) value(j int) float64 {
	if s.status != Optimal {
		return math.NaN()
	}
	value, state := s.checker.Values[j], s.simplex.States()[j]
	switch {
	case state&standard.MayFall == 0 || value < s.lp.Lower[j]:
		value = s.lp.Lower[j]
	case state&standard.MayRise == 0 || value > s.lp.Upper[j]:
		value = s.lp.Upper[j]
	}
	return value + 0 // -0 + 0 is 0
}

// reduced gives the checked reduced cost in standard form, less the rounding that would give it
// the wrong sign.
func (s *Solver) reduced(j int) float64 {
	if s.status != Optimal {
		return math.NaN()
	}
	d, state := s.checker.Reduced[j], s.simplex.States()[j]
	if d < 0 && state&standard.MayRise != 0 || d > 0 && state&standard.MayFall != 0 {
		return 0
	}
	return d
}
