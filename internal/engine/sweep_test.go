package engine_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/engine"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/modelfile"
	"github.com/lpsweep/lpsweep/scenario"
)

// sweep is a plan, with the Start that a worker would receive.
type sweep struct {
	t      *testing.T
	plan   *scenario.Plan
	start  *engine.Start
	onEdge func(b *batch.Batch, at int) bool // of feasibility; nil if no row is
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// prepare loads a sweep file over the model. table is the text of cases.csv.
func prepare(t *testing.T, m *model.Model, text, table string) sweep {
	t.Helper()
	dir := t.TempDir()
	_, err := modelfile.Write(filepath.Join(dir, "model.mps"), m)
	check(t, err)
	check(t, os.WriteFile(filepath.Join(dir, "cases.csv"), []byte(table), 0o600))
	check(t, os.WriteFile(filepath.Join(dir, "sweep.toml"), []byte("model.file = 'model.mps'\n"+text), 0o600))
	plan, err := scenario.Load(filepath.Join(dir, "sweep.toml"))
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return newSweep(t, plan, text)
}

func newSweep(t *testing.T, plan *scenario.Plan, text string) sweep {
	t.Helper()
	t.Cleanup(func() {
		if t.Failed() {
			t.Logf("the sweep:\n%.3000s", text)
		}
		check(t, plan.Close())
	})
	s := sweep{t: t, plan: plan, start: new(engine.Start)}
	check(t, s.start.UnmarshalBinary(s.encodedStart()))
	return s
}

func (s sweep) encodedStart() []byte {
	s.t.Helper()
	start, err := engine.Prepare(s.t.Context(), s.plan)
	check(s.t, err)
	s.refuseCrashes(start.Crashes)
	data, err := start.MarshalBinary()
	check(s.t, err)
	return data
}

func (s sweep) newEngine() *engine.Engine {
	s.t.Helper()
	e, err := engine.New(s.plan, s.start)
	check(s.t, err)
	return e
}

// solve solves into b the chunk from first on, or what the plan has left of it.
func (s sweep) solve(e *engine.Engine, b *batch.Batch, first int64, size int) *batch.Batch {
	s.t.Helper()
	check(s.t, s.plan.Fill(&b.Input, first, int(min(int64(size), s.plan.Count-first))))
	check(s.t, e.Solve(s.t.Context(), b))
	s.refuseCrashes(e.Crashes())
	return b
}

// refuseCrashes keeps a recovery from hiding a fault.
func (s sweep) refuseCrashes(crashes []engine.Crash) {
	s.t.Helper()
	if len(crashes) > 0 {
		s.t.Fatal(crashes[0])
	}
}

func (s sweep) solveWhole() *batch.Batch {
	s.t.Helper()
	return s.solve(s.newEngine(), new(batch.Batch), 0, int(s.plan.Count))
}

const solutionOutputs = "[output]\nslopes = '*'\nvariables = '*'\nreduced_costs = '*'\nduals = '*'\nactivities = '*'\n" +
	"totals = { mix = { x1 = 2, x2 = -0.5 } }\n"
