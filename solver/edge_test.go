package solver_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// tryEdge caps a model's objective at its optimum, give or take each relative miss, and solves for
// another objective, cold and warm. Near the edge either status is right, but there must be one.
func tryEdge(t *testing.T, r *rand.Rand, m *model.Model, misses []float64) {
	first := track(t, m, solver.Options{}).solve()
	if first.Status != solver.Optimal {
		return
	}
	optimum, sign := first.Objective-m.Constant, float64(1-2*m.Sense)
	capped := lptest.WithCap(r, m, optimum)
	warm, err := solver.New(capped.Clone(), solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, miss := range misses {
		limit, row := optimum-sign*miss*(1+math.Abs(optimum)), m.NumRows()
		if capped.RowUpper[row] = limit; sign < 0 {
			capped.RowLower[row], capped.RowUpper[row] = limit, math.Inf(1)
		}
		warm.SetRHS(row, limit)
		cold, err := solver.New(capped, solver.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for start, s := range map[string]*solver.Solver{"cold": cold, "warm": warm} {
			result, err := s.Solve(t.Context())
			switch {
			case err != nil:
			case result.Status == solver.Optimal && miss < 1e-4:
				err = lptest.CheckOptimum(capped, s, result.Objective, 1e-6)
			case result.Status != solver.Infeasible || miss < -1e-8:
				err = fmt.Errorf("%+v", result)
			}
			if err != nil {
				t.Errorf("%s, missing by %.3g: %v", start, miss, err)
			}
		}
	}
}

// nearMisses draws misses of every size from rounding to past the tolerance, most of them infeasible.
func nearMisses(r *rand.Rand, count int) (misses []float64) {
	for range count {
		misses = append(misses, math.Pow(10, -16+11*r.Float64())*float64(1-2*(r.IntN(5)/4)))
	}
	return append(misses, 0, 1e-3)
}

func TestEdgeOfFeasibility(t *testing.T) {
	t.Parallel()
	for seed := range lptest.Seeds(400) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r := lptest.Rand(seed)
			m := lptest.Blend(r)
			if seed%2 == 1 {
				size := 4 + r.IntN(30)
				shape := lptest.Shape{Rows: size, Variables: 2 * size, Density: 4 / float64(size), Solvable: true, Degenerate: seed%4 == 1}
				m = lptest.Disguise(r, lptest.Random(r, shape), 300)
			}
			tryEdge(t, r, m, nearMisses(r, 12))
		})
	}
}

func TestEdgeOfFeasibilityInTheCorpus(t *testing.T) {
	lptest.EachKnown(t, []string{"netlib", "applied"}, nil, func(t *testing.T, known lptest.Known) {
		if m := known.Read(t); len(m.A.Value) <= 12_000 {
			r := lptest.Rand(len(m.A.Value))
			tryEdge(t, r, m, nearMisses(r, 12))
		}
	})
}
