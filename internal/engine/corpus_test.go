package engine_test

import (
	"bytes"
	"path/filepath"
	"testing"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/internal/testenv"
	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/solver"
)

// Large models take paths that small ones never do: updated factors, sparse solves, perturbations.
func TestCorpusSweeps(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Corpus(t), "..", "sweeps", "*.toml"))
	if len(paths) == 0 {
		t.Skip("there is no folder of sweeps beside the corpus")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			plan, err := scenario.Load(path)
			check(t, err)
			s := newSweep(t, plan, path)
			const size = 300
			first, encoder, used := plan.Count*2/3, batch.NewEncoder(plan), s.newEngine()
			s.solve(used, new(batch.Batch), 0, size)
			b := s.solve(used, new(batch.Batch), first, size)
			if !bytes.Equal(encoder.Append(nil, b), encoder.Append(nil, s.solve(s.newEngine(), new(batch.Batch), first, size))) {
				t.Error("a chunk has other bytes after another chunk")
			}
			for at := 0; at < size; at += 70 {
				_, want := solve(t, s.row(b, at).model)
				if solver.Status(b.Status[at]) != want.Status || !lptest.Near(b.Objective[at], want.Objective, 1e-7) {
					t.Errorf("scenario %d: %v %v, but a cold solve gives %+v", first+int64(at), b.Status[at], b.Objective[at], want)
				}
			}
		})
	}
}
