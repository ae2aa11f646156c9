package solver

import "github.com/lpsweep/lpsweep/solver/internal/simplex"

// solveCold solves from nothing. With shortcuts it may crash a basis; without, and wherever
// someone follows the pivots, it starts from the slacks.
func (s *Solver) solveCold(primal, shortcuts bool, limits simplex.Limits) (simplex.Verdict, int) {
	s.hasBasis = true
	if shortcuts && s.options.Pricing == Steepest && s.options.OnPivot == nil {
		s.simplex.SetBasis(s.simplex.Crash(), nil)
	} else {
		s.simplex.SetBasis(s.simplex.Logicals(), nil)
	}
	if primal {
		return s.simplex.SolvePrimal(limits), s.simplex.Pivots()
	}
	return s.simplex.SolveDual(limits), s.simplex.Pivots()
}
