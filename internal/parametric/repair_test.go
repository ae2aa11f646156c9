package parametric

import (
	"math"
	"slices"
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

func nearest(t *testing.T, f *model.Family, theta, scales []float64) []float64 {
	t.Helper()
	s, err := solver.New(f.At(theta), solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r, err := NewRepairer(f, theta, s.Basis())
	if err != nil {
		t.Fatal(err)
	}
	found, err := r.Nearest(t.Context(), scales)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestNearestIsFeasibleAndNothingNearerIs(t *testing.T) {
	mended, hopeless := 0, 0
	for seed := range lptest.Seeds(600) {
		f, theta := randomFamily(seed, 2), []float64{3.5, -2.5}
		solve := pointSolver(t, f, theta)
		for _, scales := range [][]float64{{1, 0}, {0, 2}, {1, 2}} {
			if solve(theta).Status != solver.Infeasible {
				break
			}
			found, distance := nearest(t, f, theta, scales), 20.0
			if found == nil {
				hopeless++
			} else if mended++; solve(found).Status == solver.Infeasible {
				t.Fatalf("seed %d, scales %v: %v is infeasible", seed, scales, found)
			} else {
				distance = math.Abs(found[0]-theta[0]) + math.Abs(found[1]-theta[1])/2
			}
			for step := range 16 { // round the diamond of points that are a little nearer
				sin, cos := math.Sincos(float64(step) * math.Pi / 8)
				radius := 0.9999 * distance / (math.Abs(sin) + math.Abs(cos))
				at := []float64{theta[0] + radius*cos*scales[0], theta[1] + radius*sin*scales[1]}
				if solve(at).Status != solver.Infeasible {
					t.Fatalf("seed %d, scales %v: found %v, but %v is feasible", seed, scales, found, at)
				}
			}
		}
	}
	if mended < 50 || hopeless < 50 {
		t.Errorf("only %d were mended and %d not", mended, hopeless)
	}
}

func TestNearestFindsASingleFeasibleValue(t *testing.T) {
	m := lptest.Parse(t, "min; a; st; a + b = 0; 3a + 3b = 1")
	f := &model.Family{Origin: m, Directions: []model.Direction{{RHS: []model.Term{{Index: 0, Weight: 1}}}}}
	if found := nearest(t, f, []float64{7}, []float64{10}); !slices.EqualFunc(found, []float64{1.0 / 3}, func(a, b float64) bool { return lptest.Near(a, b, 1e-12) }) {
		t.Errorf("found %v, want 1/3", found)
	}
}
