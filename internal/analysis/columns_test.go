package analysis

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/engine"
	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/scenario"
)

// No scenario is degenerate, so each has one optimal basis however it is reached.
const everyRange = `
[model]
objective = "3.1 a + 1.3 b + 2.2 c - 0.7 d"
sense = "SENSE"
constraints = { most = "a + b + 3 c + d <= 30.7", least = "2 a + 2 b + 5 c >= 4.3", between = "1.1 <= 4 a + b + 2 c <= 36.9", exact = "a - b + d = 2.3" }
[parameters.side]
range = [5.03, 80]
points = 23
set.rhs = "most"
[parameters.price]
range = [-2.07, 9.9]
points = 19
set.cost = "c"
[output]
variables = "*"
reduced_costs = "*"
duals = "*"
slacks = "*"
activities = "*"
rhs_ranges = "*"
cost_ranges = "*"
slopes = []
`

func planOf(t *testing.T, text string) *scenario.Plan {
	t.Helper()
	path := filepath.Join(t.TempDir(), "sweep.toml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	plan, err := scenario.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func column(r *Report, o scenario.Output) float64 {
	v, c := r.Variables[o.Index], r.Constraints[o.Index] // there are as many of each
	return float64(map[scenario.OutputKind]Number{
		scenario.Value: v.Value, scenario.ReducedCost: v.ReducedCost, scenario.CostLow: v.CostLow, scenario.CostHigh: v.CostHigh,
		scenario.Dual: c.Dual, scenario.Slack: c.Slack, scenario.Activity: c.Activity, scenario.RHSLow: c.RHSLow, scenario.RHSHigh: c.RHSHigh,
	}[o.Kind])
}

func sweep(t *testing.T, plan *scenario.Plan) *batch.Batch {
	t.Helper()
	plan.Chunk = int(plan.Count)
	start, err := engine.Prepare(t.Context(), plan)
	if err != nil {
		t.Fatal(err)
	}
	e, err := engine.New(plan, start)
	if err != nil {
		t.Fatal(err)
	}
	b := new(batch.Batch)
	if err := plan.Fill(&b.Input, 0, int(plan.Count)); err != nil {
		t.Fatal(err)
	}
	if err := e.Solve(t.Context(), b); err != nil {
		t.Fatal(err)
	}
	return b
}

func TestSweepColumnsAreThoseOfTheReport(t *testing.T) {
	for _, sense := range []string{"minimize", "maximize"} {
		plan := planOf(t, strings.Replace(everyRange, "SENSE", sense, 1))
		b := sweep(t, plan)
		for n := range b.Input.Len {
			r := report(t, Request{Model: plan.Family.At([]float64{b.Input.Values[0][n], b.Input.Values[1][n]})})
			for k, output := range plan.Outputs {
				if want := column(r, output); !lptest.Near(b.Outputs[k][n], want, 1e-9) {
					t.Fatalf("%s, scenario %d: %s is %v, but the report has %v", sense, n, output.Column, b.Outputs[k][n], want)
				}
			}
		}
	}
}
