package simplex

import (
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
)

// Verdict is what a solve believes it has found. The caller checks it.
type Verdict int8

// The verdicts.
const (
	Optimal    Verdict = iota
	Infeasible         // see Farkas
	Unbounded          // see Ray; the values are feasible
	Stopped            // by the Limits, for want of a sound pivot, or by duals that run away
)

const (
	// maxRounds bounds the alternation of the two methods, each undoing the other's shifts.
	maxRounds = 40
	// maxAge is how many changes x and d take before they are computed afresh.
	maxAge = 2000
)

// Pivots returns the number that the last solve made.
func (s *Simplex) Pivots() int { return s.run.pivots }

func (s *Simplex) begin(limits Limits, tolerance float64) {
	s.run = run{
		limits: limits, pricing: s.options.Pricing, phase: 2,
		primalTolerance: tolerance, dualTolerance: tolerance,
	}
}

// Resolve goes on from the current basis after changes of bounds and costs.
func (s *Simplex) Resolve(limits Limits) Verdict {
	s.begin(limits, warmTolerance)
	s.run.short, s.run.mayGiveUp = true, true
	if s.adoptBounds(); s.age > maxAge {
		s.Refactor()
	}
	return s.alternate()
}

// Resume goes on with a solve after WakeAttractive.
func (s *Simplex) Resume() Verdict { return s.alternate() }

// Refine goes on from the current basis with fresh factors and tight tolerances.
func (s *Simplex) Refine(limits Limits) Verdict {
	s.begin(limits, tightTolerance)
	return s.refine()
}

func (s *Simplex) refine() Verdict {
	s.run.round, s.roster.sifting = 2, false
	s.adoptBounds()
	s.Refactor()
	verdict := s.alternate()
	if verdict == Optimal {
		s.polish()
		s.polish()
	}
	return verdict
}

// SolveDual solves by the dual method from a basis that may be far from optimal.
// If impatient, it stops when the duals run away.
func (s *Simplex) SolveDual(limits Limits, impatient bool) Verdict {
	s.begin(limits, looseTolerance)
	if s.options.OnPivot == nil && s.options.Pricing == Steepest {
		s.run.mayGiveUp = impatient
		s.perturbCosts()
	}
	if s.dualPhase1() == stopped {
		return Stopped
	}
	s.forceDualFeasible()
	return s.finishCold()
}

// SolvePrimal solves by the primal method from a basis that may be far from optimal.
func (s *Simplex) SolvePrimal(limits Limits) Verdict {
	s.begin(limits, looseTolerance)
	switch s.primalPhase1() {
	case stopped:
		return Stopped
	case infeasible:
		return Infeasible
	case finished:
		s.adoptCosts()
		if s.primal() == stopped {
			return Stopped
		}
	}
	// What is left is to take shifts away. If that takes long, the dual method has run away.
	s.run.limits.Pivots = min(limits.Pivots, 2*s.run.pivots+1000)
	return s.finishCold()
}

// finishCold reaches a verdict, and then confirms it from fresh factors at the usual tolerance.
func (s *Simplex) finishCold() Verdict {
	if s.alternate() == Stopped {
		return Stopped
	}
	s.run.primalTolerance, s.run.dualTolerance, s.run.round = warmTolerance, warmTolerance, 1
	s.Refactor()
	return s.alternate()
}

// alternate takes the wanted bounds under the dual method and the wanted costs under the primal,
// until neither has shifted anything. Bounds go first: if they admit no point the costs do not
// matter, so there is always an optimum in between or an answer.
func (s *Simplex) alternate() Verdict {
	for ; s.run.round < maxRounds; s.run.round++ {
		s.adoptBounds()
		s.assertInvariants("new bounds")
		switch s.dual() {
		case infeasible:
			return Infeasible
		case stopped:
			return Stopped
		}
		s.adoptCosts()
		s.assertInvariants("new costs")
		result := s.primal()
		switch {
		case result == stopped:
			return Stopped
		case result == unbounded && s.keepRayWhileFeasible(): // whatever else was passed over
			return Unbounded
		case s.run.rejected:
			s.run.rejected, s.primalFeasible, s.dualFeasible = false, false, false
		case result == finished && len(s.movedBound.List) == 0:
			return Optimal
		}
		if s.run.round%8 == 7 { // noise is as large as the tolerances
			s.run.primalTolerance *= 4
			s.run.dualTolerance *= 4
		}
	}
	return Stopped
}

// keepRayWhileFeasible takes away widened bounds after a ray was found, and reports whether the
// values are feasible without them. The ray does not depend on where the bounds are.
func (s *Simplex) keepRayWhileFeasible() bool {
	s.adoptBounds()
	return !s.rankInfeasible()
}

// Farkas returns multipliers y for the rows such that no point within the bounds has
// yᵀ(A x - r) = 0: its greatest value is negative. It is valid after Infeasible.
func (s *Simplex) Farkas(y []sparse.Entry) []sparse.Entry {
	y = y[:0]
	for _, e := range s.rho.Entries {
		y = append(y, sparse.Entry{Index: e.Index, Value: s.run.proof * e.Value * s.perUnit[s.n+int(e.Index)]})
	}
	return y
}

// Ray returns a direction, by variable, in which the objective falls and no bound is met.
// It is valid after Unbounded.
func (s *Simplex) Ray(ray []sparse.Entry) []sparse.Entry {
	q, sign := s.run.rayVariable, s.run.proof
	ray = append(ray[:0], sparse.Entry{Index: q, Value: sign * s.unit[q]})
	for _, e := range s.column.Entries {
		ray = append(ray, sparse.Entry{Index: e.Index, Value: -sign * e.Value * s.unit[e.Index]})
	}
	return ray
}
