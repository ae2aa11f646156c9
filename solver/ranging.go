package solver

import (
	"math"

	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// interval is a range of steps that starts as the whole line and holds 0.
type interval struct{ low, high float64 }

func wholeLine() interval { return interval{math.Inf(-1), math.Inf(1)} }

// keep narrows the interval to the steps t at which gap + t·rate ≥ 0, for a gap that is not negative.
func (v *interval) keep(gap, rate float64) {
	if rate > 0 {
		v.low = max(v.low, -gap/rate)
	} else if rate < 0 {
		v.high = min(v.high, -gap/rate)
	}
}

// RHSRange returns the values of row i's right-hand side between which the optimal basis, and
// so every dual, stays the same.
func (s *Solver) RHSRange(i int) (low, high float64) {
	if s.status != Optimal {
		return math.NaN(), math.NaN()
	}
	j, steps := s.lp.N+i, wholeLine()
	if s.simplex.States()[j] == standard.Basic {
		s.keepWithinBounds(&steps, j, -1) // the sides move, and the activity stays
	} else {
		s.entries = s.simplex.Column(int32(j), s.entries)
		for _, e := range s.entries {
			s.keepWithinBounds(&steps, int(e.Index), e.Value)
		}
	}
	rhs := s.lp.Upper[j]
	if math.IsInf(rhs, 0) {
		rhs = s.lp.Lower[j]
	}
	if math.IsInf(rhs, 0) {
		return math.Inf(-1), math.Inf(1)
	}
	return rhs + steps.low + 0, rhs + steps.high + 0
}

func (s *Solver) keepWithinBounds(steps *interval, j int, rate float64) {
	value := s.value(j)
	steps.keep(value-s.lp.Lower[j], rate)
	steps.keep(s.lp.Upper[j]-value, -rate)
}

// CostRange returns the values of variable j's cost between which the optimal basis, and so
// every variable's value, stays the same.
func (s *Solver) CostRange(j int) (low, high float64) {
	if s.status != Optimal {
		return math.NaN(), math.NaN()
	}
	steps := wholeLine()
	if s.simplex.States()[j] == standard.Basic {
		s.entries = s.simplex.Row(int32(j), s.entries)
		for _, e := range s.entries {
			s.keepUnattractive(&steps, int(e.Index), s.sign*e.Value)
		}
	} else {
		s.keepUnattractive(&steps, j, s.sign)
	}
	cost := s.sign * s.lp.Cost[j]
	return cost + steps.low + 0, cost + steps.high + 0
}

// keepUnattractive keeps the steps at which nonbasic j's reduced cost, changing at the given
// rate, has its optimal sign.
func (s *Solver) keepUnattractive(steps *interval, j int, rate float64) {
	if s.lp.Lower[j] >= s.lp.Upper[j] { // bounds may cross by rounding
		return
	}
	d, state := s.reduced(j), s.simplex.States()[j]
	if state&standard.MayRise != 0 {
		steps.keep(d, rate)
	}
	if state&standard.MayFall != 0 {
		steps.keep(-d, -rate)
	}
}
