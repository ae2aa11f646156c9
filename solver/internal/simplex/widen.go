package simplex

import (
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/solver/internal/kernel"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// The solves in this file are for a model on the edge of feasibility. They work within bounds that
// are wider than the model's by less than its check allows. A point within those passes the check,
// and a proof that there is none holds for the model's own bounds with a margin.

const (
	// boundWidening is the share of its size by which a bound moves out. It is well above what a
	// proof needs to stand clear of rounding, and a value put back on its bound disturbs no row.
	boundWidening = 5e-11
	// allowedViolation is what a row or bound may be missed by, relative and in the model's units.
	// It is a fifth of what the check allows.
	allowedViolation = 2e-8
	// maxTightenings bounds how often a refinement lowers its tolerance.
	maxTightenings = 3
	// maxPrimalRestarts bounds how often SolveWidened takes its shifts away and goes back to phase 1.
	maxPrimalRestarts = 8
)

// RefineWidened is Refine within widened bounds. A miss too small to prove, against the large
// limits that cause it, may all have fallen on one basic variable near zero: now they take it up.
func (s *Simplex) RefineWidened(limits Limits) Verdict {
	defer s.widenAll(0)()
	s.begin(limits, tightTolerance)
	s.run.widened = true
	verdict := s.refine()
	for k := 0; k < maxTightenings && verdict == Optimal && s.tightenForUnits(); k++ {
		verdict = s.refine()
	}
	return verdict
}

// tightenForUnits lowers the primal tolerance below every violation that unscaling would make
// too large, and reports whether there is any.
func (s *Simplex) tightenForUnits() (found bool) {
	for k := range s.x {
		if violation := s.violation(int32(k)); violation > s.allowedAt(k) {
			s.run.primalTolerance, found = min(s.run.primalTolerance, violation/2), true
		}
	}
	return found
}

// SolveWidened solves from the basis of logicals with room in every row, and by the primal method
// alone. Where the feasible set is all but flat, the dual method must pivot on tiny entries to mend
// the least violation. So small shifts of the bounds stay, and phase 1 takes the large ones away.
func (s *Simplex) SolveWidened(limits Limits) Verdict {
	defer s.widenAll(allowedViolation)()
	s.SetBasis(s.Logicals(), nil)
	s.begin(limits, warmTolerance)
	s.run.primalTolerance, s.run.round = tightTolerance, leastPerturbedRound
	for range maxPrimalRestarts {
		result := s.primalPhase1()
		for k := 0; k < 2 && result == finished; k++ { // the second time from fresh factors
			s.adoptCosts()
			s.Refactor()
			result = s.primal()
		}
		switch result {
		case infeasible:
			return Infeasible
		case unbounded:
			return Unbounded
		case stopped:
			return Stopped
		}
		s.polish()
		if s.nearWantedBounds() {
			return Optimal
		}
		s.adoptBounds()
		s.Refactor()
	}
	return Stopped
}

// nearWantedBounds reports whether the values are within allowedViolation of the wanted bounds,
// and the nonbasic ones as near to their own.
func (s *Simplex) nearWantedBounds() bool {
	for k, x := range s.x {
		if kernel.Distance(x, s.want.lower[k], s.want.upper[k], s.state[k]) > s.allowedAt(k) {
			return false
		}
	}
	return true
}

// allowedAt is allowedViolation for one variable, scaled.
func (s *Simplex) allowedAt(j int) float64 {
	return allowedViolation * (s.perUnit[j] + math.Abs(s.x[j]))
}

// widenAll moves every wanted bound out, and a row's sides by a further share of 1 + their size.
// undo takes that back from the next solve on, and leaves the answer as it is.
func (s *Simplex) widenAll(rowShare float64) (undo func()) {
	lower, upper := slices.Clone(s.want.lower), slices.Clone(s.want.upper)
	for k := range s.state {
		relative, absolute := boundWidening, 0.0
		if k >= s.n {
			relative, absolute = boundWidening+rowShare, rowShare*s.perUnit[k]
		}
		s.want.lower[k] -= absolute + relative*math.Abs(lower[k])
		s.want.upper[k] += absolute + relative*math.Abs(upper[k])
		s.movedBound.Add(int32(k))
	}
	return func() {
		copy(s.want.lower, lower)
		copy(s.want.upper, upper)
		for k, state := range s.state {
			j := int32(k)
			s.movedBound.Add(j)
			if state != standard.Basic && lower[j] == upper[j] && !s.mayOpen[j] {
				s.now.lower[j], s.now.upper[j] = s.x[j], s.x[j]
				s.setState(j, standard.Fixed)
			}
		}
	}
}
