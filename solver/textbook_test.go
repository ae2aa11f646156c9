package solver_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/solver"
)

const joineryLP = "max; 3 a + b + 2 c; st; a + b + 3 c <= 30; 2 a + 2 b + 5 c <= 24; 4 a + b + 2 c <= 36"

// expectEach demands that read(0), read(1), ... give the wanted values.
func expectEach(t *testing.T, what string, read func(int) float64, want ...float64) {
	t.Helper()
	for k := range want {
		if got := read(k); !lptest.Near(got, want[k], 1e-12) {
			t.Errorf("%s %d is %v, want %v", what, k, got, want[k])
		}
	}
}

func TestTextbookSolutionAndRanges(t *testing.T) {
	withEveryOption(t, func(t *testing.T, options solver.Options) {
		s := track(t, lptest.Parse(t, joineryLP), options)
		s.expect(optimalAt(28))
		expectEach(t, "value", s.Value, 8, 4, 0)
		expectEach(t, "reduced cost", s.ReducedCost, 0, 0, -1.0/6)
		expectEach(t, "dual", s.Dual, 0, 1.0/6, 2.0/3)
		expectEach(t, "activity", s.Activity, 12, 24, 36)
		expectEach(t, "slack", s.Slack, 18, 0, 0)
		if low, high := s.RHSRange(1); !lptest.Near(low, 18, 1e-12) || !lptest.Near(high, 60, 1e-12) {
			t.Errorf("the second right-hand side ranges from %v to %v, want 18 to 60", low, high)
		}
		if low, high := s.CostRange(2); !math.IsInf(low, -1) || !lptest.Near(high, 13.0/6, 1e-12) {
			t.Errorf("c's cost ranges from %v to %v, want up to 13/6", low, high)
		}
	})
}

// The dictionary is a = 1 - s1 + s3, b = 5 - s3, s2 = 2 + s1 - s3, z = 11 - s1 - s3, and a unit
// less of a right-hand side is a unit more of its slack.
func TestTextbookDictionaryPredictsChanges(t *testing.T) {
	withEveryOption(t, func(t *testing.T, options solver.Options) {
		s := track(t, lptest.Parse(t, "max; a + 2 b; st; a + b <= 6; a <= 3; b <= 5"), options)
		first := s.expect(optimalAt(11))
		expectEach(t, "value", s.Value, 1, 5)
		expectEach(t, "dual", s.Dual, 1, 0, 1)

		const s1, s3 = 0.5, 0.25
		s.shiftRHS(0, -s1)
		s.shiftRHS(2, -s3)
		if moved := s.expect(optimalAt(11 - s1 - s3)); moved.Iterations != 0 || moved.Basis != first.Basis {
			t.Errorf("the basis should hold: %+v after %+v", moved, first)
		}
		expectEach(t, "value", s.Value, 1-s1+s3, 5-s3)
		expectEach(t, "slack", s.Slack, 0, 2+s1-s3, 0)

		s.shiftRHS(0, 10)
		if moved := s.expect(optimalAt(3 + 2*(5-s3))); moved.Iterations != 1 || moved.Basis == first.Basis {
			t.Errorf("want one pivot to another basis: %+v after %+v", moved, first)
		}
	})
}

func TestOptimalOriginTakesNoPivot(t *testing.T) {
	withEveryOption(t, func(t *testing.T, options solver.Options) {
		s := track(t, lptest.Parse(t, "min; a + 2 b; st; a <= 1; a + b <= 2"), options)
		if result := s.expect(optimalAt(0)); result.Iterations != 0 {
			t.Errorf("%d pivots", result.Iterations)
		}
		expectEach(t, "value", s.Value, 0, 0)
	})
}

func TestOnPivotHearsTheTextbookPivots(t *testing.T) {
	var objectives []float64
	s := track(t, lptest.Parse(t, joineryLP), solver.Options{
		Method: solver.Primal, Pricing: solver.Bland, OnPivot: func(p solver.Pivot) { objectives = append(objectives, p.Objective) },
	})
	if result := s.expect(optimalAt(28)); result.Iterations != 2 || len(objectives) != 2 {
		t.Fatalf("%d pivots, through %v", result.Iterations, objectives)
	}
	expectEach(t, "objective", func(k int) float64 { return objectives[k] }, 27, 28)
}

func TestSolverLeavesItsModelAlone(t *testing.T) {
	m := lptest.Parse(t, joineryLP)
	before := m.Clone()
	before.A.Value, before.A.Index = slices.Clone(m.A.Value), slices.Clone(m.A.Index)
	s := track(t, m, solver.Options{})
	s.setCost(2, 10)
	s.setBounds(2, 0, 2)
	s.shiftRHS(1, 1)
	s.expect(solveExactly(s.model))
	if !reflect.DeepEqual(m, before) {
		t.Errorf("the model is now\n%s", lptest.Text(m))
	}
}

func TestInvalidChangeIsReportedOnceAndDropped(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	s := track(t, lptest.Parse(t, joineryLP), solver.Options{})
	for k, change := range []func(){
		func() { s.SetCost(3, 1) }, func() { s.SetCost(-1, 1) }, func() { s.SetCost(0, nan) }, func() { s.SetCost(0, inf) },
		func() { s.SetRHS(3, 1) }, func() { s.SetRHS(-1, 1) }, func() { s.SetRHS(0, nan) }, func() { s.SetRHS(0, -inf) },
		func() { s.SetBounds(3, 0, 1) }, func() { s.SetBounds(0, nan, 1) }, func() { s.SetBounds(0, inf, inf) },
		func() { s.SetRowBounds(3, 0, 1) }, func() { s.SetRowBounds(0, 0, nan) }, func() { s.SetRowBounds(0, -inf, -inf) },
	} {
		change()
		if result, err := s.Solve(t.Context()); err == nil || result.Status != solver.Error {
			t.Errorf("change %d gives %+v and the error %v", k, result, err)
		}
		s.expect(optimalAt(28))
	}
}

func TestNewRefusesAnInvalidModel(t *testing.T) {
	m := lptest.Parse(t, joineryLP)
	m.A.Index[0] = 7
	if _, err := solver.New(m, solver.Options{}); err == nil {
		t.Error("an entry in a row that does not exist was accepted")
	}
}
