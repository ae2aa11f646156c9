package solver_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

func midSizedLP(seed int) *model.Model {
	return lptest.Random(lptest.Rand(seed), lptest.Shape{Rows: 120, Variables: 180, Density: 0.04, Solvable: true})
}

func TestIterationLimitStopsASolveThatCanGoOn(t *testing.T) {
	m := midSizedLP(1)
	want := coldAnswer(t, m)
	for _, options := range bothMethods {
		options.IterationLimit = 10
		s := track(t, m, options)
		result := s.solve()
		if result.Status != solver.Limit || result.Iterations != 10 || result.Reason == "" || !math.IsNaN(s.Value(0)) {
			t.Errorf("%s: got %+v", optionsName(options), result)
		}
		for calls := 0; result.Status == solver.Limit && calls < 500; calls++ {
			if result = s.solve(); result.Iterations > 10 {
				t.Errorf("%s: %d pivots in one solve", optionsName(options), result.Iterations)
			}
		}
		if err := s.fault(result, want, 1e-9); err != nil {
			t.Errorf("%s: %v", optionsName(options), err)
		}
	}
}

// A solve that needs exactly the limit succeeds, however many went before.
func TestIterationLimitDoesNotAddUp(t *testing.T) {
	m := lptest.Parse(t, joineryLP)
	free, s := track(t, m, solver.Options{}), track(t, m, solver.Options{IterationLimit: 1})
	free.expect(optimalAt(28))
	if err := s.SetBasis(free.Basis()); err != nil {
		t.Fatal(err)
	}
	for range 1000 {
		for _, step := range []struct{ by, objective float64 }{{-12, 18}, {12, 28}} {
			s.shiftRHS(1, step.by)
			if result := s.expect(optimalAt(step.objective)); result.Iterations != 1 {
				t.Fatalf("%d pivots, want 1", result.Iterations)
			}
		}
	}
}

func TestCancelledSolveStopsSoonAndCanBeRepeated(t *testing.T) {
	const cancelAt = 100
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	pivots := 0
	s := track(t, kleeMinty(t, 12), solver.Options{Method: solver.Primal, Pricing: solver.Dantzig, OnPivot: func(solver.Pivot) {
		if pivots++; pivots == cancelAt {
			cancel()
		}
	}})
	result, err := s.Solve(ctx)
	if !errors.Is(err, context.Canceled) || result.Status != solver.Error || pivots > cancelAt+200 {
		t.Fatalf("after %d of 4095 pivots: %+v, %v", pivots, result, err)
	}
	before := pivots
	if _, err := s.Solve(ctx); !errors.Is(err, context.Canceled) || pivots != before {
		t.Fatalf("with a context that has ended: %d pivots, %v", pivots-before, err)
	}
	s.expect(optimalAt(math.Pow(5, 12)))
}

func TestWarmSolvesAllocateNothing(t *testing.T) {
	m := midSizedLP(2)
	s := track(t, m, solver.Options{})
	s.solve()
	pivots, optima := 0, 0
	const steps = 40
	tour := func() { // limits only widen and costs push toward a bound, so an optimum stays
		for step := range steps {
			for j := step % 5; j < m.NumVariables(); j += 5 {
				if !math.IsInf(m.Lower[j], 0) {
					s.SetCost(j, m.Cost[j]+float64(1-2*m.Sense)*float64((step+j)%4))
					s.SetBounds(j, m.Lower[j]-float64((step+j)%3), m.Upper[j])
				}
			}
			for i := step % 3; i < m.NumRows(); i += 3 {
				s.SetRowBounds(i, m.RowLower[i]-float64((step+i)%4), m.RowUpper[i]+float64((step+i)%7))
			}
			result, err := s.Solve(t.Context())
			if pivots += result.Iterations; err == nil && result.Status == solver.Optimal {
				optima++
			}
		}
	}
	for range 5 { // buffers grow to the size that they need
		tour()
	}
	pivots, optima = 0, 0
	if allocations := testing.AllocsPerRun(4, tour); allocations != 0 || optima != 5*steps || pivots < 1000 {
		t.Errorf("%v allocations a tour, with %d optima and %d pivots", allocations, optima, pivots)
	}
}
