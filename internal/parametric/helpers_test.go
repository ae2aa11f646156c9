package parametric

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/solver"
)

// What a direction moves.
const (
	sides = 1 << iota
	costs
	bounds
	allMoves
)

// randomDirection moves about count entries of each kind, by what size gives for an entry's value.
func randomDirection(r *rand.Rand, m *model.Model, moves, count int, size func(float64) float64) (d model.Direction) {
	pick := func(kind int, values []float64) (terms []model.Term) {
		for _, k := range r.Perm(len(values)) {
			if moves&kind != 0 && len(terms) < count && !math.IsInf(values[k], 0) {
				terms = append(terms, model.Term{Index: k, Weight: float64(r.IntN(5)-2) * size(values[k])})
			}
		}
		return terms
	}
	rhs := make([]float64, m.NumRows())
	for i := range rhs {
		rhs[i] = m.RHS(i)
	}
	return model.Direction{RHS: pick(sides, rhs), Cost: pick(costs, m.Cost), Lower: pick(bounds, m.Lower), Upper: pick(bounds, m.Upper)}
}

// randomFamily is in small integers, so that breakpoints coincide and regions are degenerate.
func randomFamily(seed, parameters int) *model.Family {
	r := lptest.Rand(seed)
	f := &model.Family{Origin: lptest.Random(r, lptest.Shape{
		Rows: r.IntN(8), Variables: 1 + r.IntN(9), Density: 0.6, Solvable: seed%4 > 0, Degenerate: seed%3 > 0,
	})}
	for range parameters {
		moves := []int{sides, costs, sides | costs, 1 + r.IntN(allMoves-1)}[r.IntN(4)]
		f.Directions = append(f.Directions, randomDirection(r, f.Origin, moves, 1+r.IntN(4), func(float64) float64 { return 1 }))
	}
	return f
}

func loadPlan(t *testing.T, path ...string) *scenario.Plan {
	t.Helper()
	plan, err := scenario.Load(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	if err := plan.Close(); err != nil {
		t.Fatal(err)
	}
	return plan
}

func axisOf(plan *scenario.Plan, k int) Axis {
	return Axis{k, plan.Parameters[k].From, plan.Parameters[k].To}
}

func baseOf(plan *scenario.Plan) (theta []float64) {
	for _, p := range plan.Parameters {
		theta = append(theta, p.Base)
	}
	return theta
}

func unlimited() *Budget { return &Budget{Cells: 1e6} }

// pointSolver returns a function that solves members of a family, and shares no code with the prober.
func pointSolver(t *testing.T, f *model.Family, typical []float64) func(theta []float64) solver.Result {
	t.Helper()
	w, err := solver.NewSweeper(f, typical, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return func(theta []float64) solver.Result {
		result, err := w.SolveAt(t.Context(), theta)
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
}
