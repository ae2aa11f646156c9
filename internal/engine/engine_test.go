package engine_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/engine"
	"github.com/lpsweep/lpsweep/internal/lptest"
)

// longSweeps move b and c of a rescaled model, so that no sum is exact, in one chunk.
var longSweeps = map[string]string{
	"grid":    "[parameters.b]\nrange = [0, 30]\npoints = 300\n%s\n[parameters.c]\nrange = [0, 30]\npoints = 300\n%s\n",
	"line":    "[parameters.both]\nrange = [0, 30]\npoints = 200000\n%s\n%s\n",
	"samples": "[sweep]\ndesign = 'random'\nsamples = 20000\n[parameters.b]\nrange = [0, 30]\n%s\n[parameters.c]\nrange = [0, 30]\n%s\n",
	"spikes":  "[parameters.b]\nvalues = [0.1, 1e9, 0.3, 1e7, 0.7]\n%s\n[parameters.c]\nrange = [0, 30]\npoints = 5001\n%s\n",
}

func longSweep(t *testing.T, name string) sweep {
	r := lptest.Rand(3)
	m := lptest.Random(r, lptest.Shape{Rows: 24, Variables: 30, Density: 0.2, Solvable: true})
	for j := range m.Lower { // boxed, so that no cost is unbounded
		m.Lower[j], m.Upper[j] = max(m.Lower[j], -40), min(m.Upper[j], 40)
	}
	text := fmt.Sprintf(longSweeps[name], "add.upper = { 'x*' = 0.7 }\nadd.lower = { 'x1*' = -0.3 }", "add.cost = { 'x1*' = 0.9, 'x2*' = -1.1 }")
	return prepare(t, lptest.Disguise(r, m, 3), text+solutionOutputs, "")
}

func TestErrorDoesNotBuildUpOverALongChunk(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"grid", "line", "samples"} {
		t.Run(name, func(t *testing.T) {
			s := longSweep(t, name)
			b := s.solveWhole()
			if counts := s.verify(b, 97, 1e-10); counts[batch.Optimal] != b.Input.Len {
				t.Errorf("counts by status: %v", counts)
			}
			if worst := slices.Max(b.Residual); worst > 1e-8 {
				t.Errorf("the residual reaches %v", worst)
			}
		})
	}
}

// Rounding at a huge parameter value must not stay behind in the small scenarios that follow.
func TestHugeValuesLeaveNoTrace(t *testing.T) {
	t.Parallel()
	s := longSweep(t, "spikes")
	s.verify(s.solveWhole(), 41, 1e-7)
}

func TestCancelledChunkLeavesTheEngineSound(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"grid", "samples"} {
		s := longSweep(t, name)
		e, encoder := s.newEngine(), batch.NewEncoder(s.plan)
		b := s.solve(e, new(batch.Batch), 0, 1000)
		want := encoder.Append(nil, b)
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if err := e.Solve(ctx, b); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: Solve gives %v", name, err)
		}
		if _, err := engine.Prepare(ctx, s.plan); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: Prepare gives %v", name, err)
		}
		if !bytes.Equal(encoder.Append(nil, s.solve(e, b, 0, 1000)), want) {
			t.Errorf("%s: the chunk has other bytes after a cancelled one", name)
		}
	}
}

func TestInputOfAnotherPlanIsRefused(t *testing.T) {
	s, other := longSweep(t, "spikes"), longSweep(t, "line")
	var b batch.Batch
	check(t, other.plan.Fill(&b.Input, 0, 10))
	if s.newEngine().Solve(t.Context(), &b) == nil {
		t.Error("a chunk with too few parameters was solved")
	}
	if _, err := engine.New(s.plan, other.start); err == nil {
		t.Error("another plan's start was accepted")
	}
	data := s.encodedStart()
	for size := range len(data) {
		if new(engine.Start).UnmarshalBinary(data[:size]) == nil {
			t.Fatalf("%d of a start's %d bytes were accepted", size, len(data))
		}
	}
}
