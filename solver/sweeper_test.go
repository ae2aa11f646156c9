package solver_test

import (
	"math"
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

func newSweeper(t *testing.T, f *model.Family, theta ...float64) *solver.Sweeper {
	t.Helper()
	w, err := solver.NewSweeper(f, theta, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func TestInfiniteParameterLiftsItsBounds(t *testing.T) {
	inf, first := math.Inf(1), []model.Term{{Index: 0, Weight: 1}}
	f := &model.Family{
		Origin:     lptest.Parse(t, "max; 2 a + b; st; cap: a + b <= 0; bounds; a <= 0; b <= 3"),
		Directions: []model.Direction{{RHS: first}, {Upper: first}, {Cost: first}},
	}
	w := newSweeper(t, f, 5, 5, 0)
	w.Follow(0)
	for _, c := range []struct {
		side, bound float64
		status      solver.Status
		objective   float64
	}{
		{5, 4, solver.Optimal, 9}, {inf, 4, solver.Optimal, 11}, {6, 4, solver.Optimal, 10},
		{inf, inf, solver.Unbounded, 0}, {7, inf, solver.Optimal, 14}, {inf, 1, solver.Optimal, 5},
		{-1, inf, solver.Infeasible, 0}, {inf, inf, solver.Unbounded, 0}, {-2, 1, solver.Infeasible, 0},
	} {
		theta := []float64{c.side, c.bound, 0}
		result, err := w.SolveAt(t.Context(), theta)
		if err != nil || result.Status != c.status || result.Objective != c.objective {
			t.Fatalf("at %v: %+v, %v", theta, result, err)
		}
		if err := f.At(theta).Validate(); err != nil {
			t.Errorf("at %v: %v", theta, err)
		}
		if low, high := w.RHSRange(0); c.side == inf && c.status == solver.Optimal && (low != c.bound+3 || high != inf || w.Slope(0) != 0) {
			t.Errorf("at %v: the range %v to %v, and the slope %v", theta, low, high, w.Slope(0))
		}
	}
	for _, theta := range [][]float64{{-inf, 1, 0}, {1, -inf, 0}, {1, 1, inf}, {math.NaN(), 1, 0}} {
		if _, err := w.SolveAt(t.Context(), theta); err == nil {
			t.Errorf("%v is accepted", theta)
		}
	}
}

// The upper bound is 595.8 - 297.9 t, which is exactly 0 at t = 2.
func TestProofFromARoundedBoundDoesNotReachTheEdge(t *testing.T) {
	w := newSweeper(t, &model.Family{
		Origin:     lptest.Parse(t, "min; a + b; st; a + b >= 1; bounds; a <= 595.8"),
		Directions: []model.Direction{{Upper: []model.Term{{Index: 0, Weight: -297.9}}}},
	}, 1)
	for k, want := range []solver.Status{solver.Infeasible, solver.Optimal} {
		if result, err := w.SolveAt(t.Context(), []float64{[]float64{2.000000000001, 2}[k]}); err != nil || result.Status != want {
			t.Errorf("got %+v and %v, want %v", result, err, want)
		}
	}
}
