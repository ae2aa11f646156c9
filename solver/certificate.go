package solver

import (
	"slices"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
)

// Proof returns the weights that show why the last Solve found no feasible point, or nil after
// another outcome. The activity of row i is variable NumVariables+i. The weighted sum of the
// variables is zero at every point, yet negative even with the positive terms on their upper
// bounds and the others on their lower. A variable whose bounds cross has a term of each sign.
func (s *Solver) Proof() []model.Term {
	if s.status != Infeasible {
		return nil
	}
	return toTerms(s.proof.Terms)
}

// Ray returns a direction, by variable, in which the objective improves for ever and no row or
// bound is met, or nil unless the last Solve found the model unbounded.
func (s *Solver) Ray() []model.Term {
	if s.status != Unbounded {
		return nil
	}
	return toTerms(s.ray)
}

func toTerms(entries []sparse.Entry) []model.Term {
	terms := make([]model.Term, 0, len(entries))
	for _, e := range entries {
		if e.Value != 0 {
			terms = append(terms, model.Term{Index: int(e.Index), Weight: e.Value})
		}
	}
	slices.SortStableFunc(terms, func(a, b model.Term) int { return a.Index - b.Index })
	return terms
}
