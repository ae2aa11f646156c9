package solver_test

import (
	"math"
	"slices"
	"testing"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// solvedPair solves max a + 2b; 1000(a + b) ≤ 1000·most; a ≤ 3; b ≤ 5, which needs scaling.
func solvedPair(t *testing.T, most float64, want solver.Status) *solver.Solver {
	t.Helper()
	b, inf := model.Builder{Sense: model.Maximize}, math.Inf(1)
	b.AddVariable("a", 1, 0, inf)
	b.AddVariable("b", 2, 0, inf)
	b.AddRow("both", -inf, 1000*most, []model.Term{{Index: 0, Weight: 1000}, {Index: 1, Weight: 1000}})
	b.AddRow("first", -inf, 3, []model.Term{{Index: 0, Weight: 1}})
	b.AddRow("second", -inf, 5, []model.Term{{Index: 1, Weight: 1}})
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	s, err := solver.New(m, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if result, err := s.Solve(t.Context()); err != nil || result.Status != want {
		t.Fatalf("%+v, %v; want %v", result, err, want)
	}
	return s
}

func TestRatesAreInTheModelsUnits(t *testing.T) {
	s := solvedPair(t, 6, solver.Optimal)
	for j, want := range []solver.Place{solver.Basic, solver.Basic, solver.AtUpper, solver.Basic, solver.AtUpper} {
		if s.Place(j) != want {
			t.Errorf("variable %d has place %d, want %d", j, s.Place(j), want)
		}
	}
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }
	values, costs := []float64{7, 7, 2000, 7, 1}, []float64{1, 0, 0, 0, 0}
	if s.ValueRates(values); !slices.EqualFunc(values, []float64{1, 1, 2000, 1, 1}, near) {
		t.Errorf("values follow at %v", values)
	}
	if s.ReducedCostRates(costs); !slices.EqualFunc(costs, []float64{0, 0, 0.001, 0, -1}, near) {
		t.Errorf("reduced costs follow at %v", costs)
	}
	if s.Proof() != nil || s.Ray() != nil {
		t.Error("an optimum has a proof or a ray")
	}
}

func TestProofAndRayAreInTheModelsUnits(t *testing.T) {
	s := solvedPair(t, -1, solver.Infeasible)
	proof := s.Proof()
	if len(proof) != 3 || proof[2].Index != 2 || proof[2].Weight <= 0 || math.Abs(proof[0].Weight/proof[2].Weight+1000) > 1e-9 {
		t.Errorf("proof %v, want a multiple of both - 1000 a - 1000 b", proof)
	}
	s.SetRowBounds(2, math.Inf(-1), math.Inf(1))
	s.SetBounds(0, math.Inf(-1), 0)
	if _, err := s.Solve(t.Context()); err != nil {
		t.Fatal(err)
	}
	if ray := s.Ray(); len(ray) != 2 || ray[1].Weight <= 0 || math.Abs(ray[0].Weight/ray[1].Weight+1) > 1e-12 {
		t.Errorf("ray %v, want a multiple of b - a", ray)
	}
}
