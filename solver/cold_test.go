package solver_test

import (
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// presolvableLP is large and sparse enough for presolve to be used, and to matter.
func presolvableLP(seed int, solvable bool) *model.Model {
	return lptest.Random(lptest.Rand(seed), lptest.Shape{Rows: 300, Variables: 400, Density: 0.008, Solvable: solvable})
}

func TestPresolveSavesPivotsAndChangesNoAnswer(t *testing.T) {
	for _, options := range bothMethods {
		with, without := 0, 0
		unpresolved := solver.Options{Method: options.Method, OnPivot: func(solver.Pivot) {}} // following pivots turns presolve off
		for seed := range 12 {
			m := presolvableLP(seed, seed%3 > 0)
			want := track(t, m, unpresolved).solve()
			got := track(t, m, options).expect(answer{want.Status, want.Objective})
			with, without = with+got.Iterations, without+want.Iterations
		}
		if with > without*3/4 {
			t.Errorf("%s: %d pivots with presolve, and %d without", optionsName(options), with, without)
		}
	}
}

func TestPresolvedSolveKeepsToTheIterationLimit(t *testing.T) {
	m := presolvableLP(1, true)
	whole := track(t, m, solver.Options{}).solve()
	want := optimalAt(whole.Objective)
	track(t, m, solver.Options{IterationLimit: whole.Iterations}).expect(want)

	limit := whole.Iterations / 2
	s := track(t, m, solver.Options{IterationLimit: limit})
	result := s.solve()
	if result.Status != solver.Limit || result.Iterations != limit {
		t.Fatalf("with a limit of %d: %+v", limit, result)
	}
	for calls := 0; result.Status == solver.Limit && calls < 20; calls++ {
		result = s.solve()
	}
	if err := s.fault(result, want, 1e-9); err != nil {
		t.Error(err)
	}
}
