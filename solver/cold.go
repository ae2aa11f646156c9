package solver

import (
	"github.com/lpsweep/lpsweep/solver/internal/presolve"
	"github.com/lpsweep/lpsweep/solver/internal/simplex"
)

// leastRowsToPresolve is the size below which presolve costs more than it saves.
const leastRowsToPresolve = 200

// solveCold solves from nothing. The first try crashes a basis, and presolves a large model. The
// second does the opposite, and so presolves a small one: chains of forcing rows, which make a
// basis ill-conditioned, then go exactly. Wherever someone follows the pivots it starts from the slacks.
func (s *Solver) solveCold(primal, firstTry bool, limits simplex.Limits) (verdict simplex.Verdict, pivots int) {
	s.hasBasis = true
	unwatched := s.options.Pricing == Steepest && s.options.OnPivot == nil
	if unwatched && firstTry == (s.lp.M >= leastRowsToPresolve) && limits.Pivots > 0 {
		if verdict, pivots = s.solvePresolved(primal, limits); verdict == simplex.Optimal || pivots >= limits.Pivots {
			return verdict, pivots
		}
		if firstTry && verdict == simplex.Stopped && pivots > 0 { // the whole model would fare no better
			s.hasBasis = false
			return verdict, pivots
		}
		limits.Pivots -= pivots
	}
	verdict = startAndSolve(s.simplex, primal, unwatched && firstTry, limits)
	return verdict, pivots + s.simplex.Pivots()
}

func startAndSolve(method *simplex.Simplex, primal, shortcuts bool, limits simplex.Limits) simplex.Verdict {
	if shortcuts {
		method.SetBasis(method.Crash(), nil)
	} else {
		method.SetBasis(method.Logicals(), nil)
	}
	if primal {
		return method.SolvePrimal(limits)
	}
	return method.SolveDual(limits, shortcuts)
}

// solvePresolved solves a reduced model, and goes on in the whole one from the basis that this
// gives. It installs that basis at the limit of pivots too, for the next solve to go on from.
// Whatever else is not Optimal is left to a plain solve, which gives a proof in the model's terms.
func (s *Solver) solvePresolved(primal bool, limits simplex.Limits) (simplex.Verdict, int) {
	reduced := presolve.Reduce(s.lp, limits.Done)
	if reduced == nil {
		return simplex.Stopped, 0
	}
	inner := simplex.New(reduced.LP, simplex.Options{})
	verdict := startAndSolve(inner, primal, true, limits)
	if limits.Pivots -= inner.Pivots(); verdict != simplex.Optimal && limits.Pivots > 0 {
		return verdict, inner.Pivots()
	}
	s.simplex.SetBasis(reduced.Basis(inner), nil)
	verdict = s.simplex.Resolve(limits)
	return verdict, inner.Pivots() + s.simplex.Pivots()
}
