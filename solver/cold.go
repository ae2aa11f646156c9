package solver

import (
	"github.com/lpsweep/lpsweep/solver/internal/presolve"
	"github.com/lpsweep/lpsweep/solver/internal/simplex"
)

// leastRowsToPresolve is the size below which presolve costs more than it saves.
const leastRowsToPresolve = 200

// solveCold solves from nothing. With shortcuts it may presolve and crash a basis; without, and
// wherever someone follows the pivots, it starts from the slacks.
func (s *Solver) solveCold(primal, shortcuts bool, limits simplex.Limits) (verdict simplex.Verdict, pivots int) {
	s.hasBasis = true
	shortcuts = shortcuts && s.options.Pricing == Steepest && s.options.OnPivot == nil
	if shortcuts && s.lp.M >= leastRowsToPresolve {
		var found bool
		found, pivots = s.presolveBasis(primal, limits)
		if limits.Pivots -= pivots; found {
			verdict = s.simplex.Resolve(limits)
			return verdict, pivots + s.simplex.Pivots()
		}
	}
	verdict = startAndSolve(s.simplex, primal, shortcuts, limits)
	return verdict, pivots + s.simplex.Pivots()
}

func startAndSolve(method *simplex.Simplex, primal, crash bool, limits simplex.Limits) simplex.Verdict {
	if crash {
		method.SetBasis(method.Crash(), nil)
	} else {
		method.SetBasis(method.Logicals(), nil)
	}
	if primal {
		return method.SolvePrimal(limits)
	}
	return method.SolveDual(limits)
}

// presolveBasis solves a reduced model and installs the basis that this gives the whole one.
// It does so at the limit of pivots too, so that the next solve goes on from there. Any other
// verdict needs its proof in the model's own terms, and is left to a plain solve.
func (s *Solver) presolveBasis(primal bool, limits simplex.Limits) (found bool, pivots int) {
	reduced := presolve.Reduce(s.lp, limits.Done)
	if reduced == nil {
		return false, 0
	}
	inner := simplex.New(reduced.LP, simplex.Options{})
	if startAndSolve(inner, primal, true, limits) != simplex.Optimal && inner.Pivots() < limits.Pivots {
		return false, inner.Pivots()
	}
	s.simplex.SetBasis(reduced.Basis(inner), nil)
	return true, inner.Pivots()
}
