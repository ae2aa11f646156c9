package analysis

import (
	"math"
	"slices"
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// Whatever the nonbasic variables are, the dictionary must give a point that meets the model's equations.
func TestDictionariesSolveTheRows(t *testing.T) {
	eachRandom(t, 300, true, func(t *testing.T, m *model.Model) {
		m = lptest.Disguise(lptest.Rand(1), m, 100)
		d, values := report(t, Request{Model: m, Dictionary: true}).Dictionary, map[string]float64{}
		for j, name := range m.VariableNames {
			values[name] = m.Lower[j] // stays if the variable is fixed
		}
		moves := map[string]float64{}
		for k, v := range d.Nonbasic {
			moves[v.Name], values[v.Name] = float64(k+1), float64(v.Value)+float64(k+1)
		}
		for _, e := range append(d.Basic, d.Objective) {
			values[e.Name] = float64(e.Value)
			for _, rate := range e.Rates {
				values[e.Name] += float64(rate.Value) * moves[rate.Name]
			}
		}
		activities, objective := make([]float64, m.NumRows()), m.Constant
		for j, name := range m.VariableNames {
			objective += m.Cost[j] * values[name]
			rows, coefficients := m.A.Column(j)
			for k, i := range rows {
				activities[i] += coefficients[k] * values[name]
			}
		}
		for i, name := range m.RowNames {
			slack := m.RHS(i) - activities[i]
			if math.IsInf(m.RowUpper[i], 0) {
				slack = -slack
			}
			if !lptest.Near(values[name], slack, 1e-6) {
				t.Errorf("the slack of %s is %v, but the dictionary %+v gives %v", name, slack, d, values[name])
			}
		}
		if !lptest.Near(values[d.Objective.Name], objective, 1e-6) {
			t.Errorf("the objective is %v, but the dictionary %+v gives %v", objective, d, values[d.Objective.Name])
		}
	})
}

func TestStepsLeadFromTheSlacksToTheOptimum(t *testing.T) {
	seen := tally{}
	eachRandom(t, 200, true, func(t *testing.T, m *model.Model) {
		for _, method := range []solver.Method{solver.Dual, solver.Primal} {
			for _, pricing := range []solver.Pricing{solver.Steepest, solver.Dantzig, solver.Bland} {
				r := report(t, Request{Model: m, Method: method, Pricing: pricing, Steps: true, Dictionary: true})
				basis := slices.Clone(m.RowNames)
				for _, step := range r.Steps {
					seen[[]string{1: "phase 1", 2: "phase 2"}[step.Phase]]++
					if at := slices.Index(basis, step.Leaving); slices.Contains(basis, step.Entering) || at < 0 != (step.Entering == step.Leaving) {
						t.Fatalf("%+v cannot follow the basis %v", step, basis)
					} else if at >= 0 {
						basis[at] = step.Entering
					}
				}
				if len(r.Steps) != r.Iterations || slices.ContainsFunc(r.Dictionary.Basic, func(e Equation) bool { return !slices.Contains(basis, e.Name) }) {
					t.Errorf("%d steps of %d lead to %v, not to %+v", len(r.Steps), r.Iterations, basis, r.Dictionary.Basic)
				}
				if n := len(r.Steps); n > 0 && method == solver.Primal && !lptest.Near(float64(r.Steps[n-1].Objective), float64(r.Objective), 1e-9) {
					t.Errorf("the steps %+v do not end at %v", r.Steps, r.Objective)
				}
			}
		}
	})
	seen.require(t, "phase 1", "phase 2")
}

func TestASlackIsToldFromAVariableOfItsName(t *testing.T) {
	got := labels(lptest.Parse(t, "min; a + b; st; a: a + b >= 1; c: a - b <= 1"))
	if !slices.Equal(got, []string{"a", "b", "slack(a)", "c"}) {
		t.Error(got)
	}
}
