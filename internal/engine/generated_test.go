package engine_test

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/model"
)

var (
	rounds    = flag.Int("rounds", 1, "how many times the usual number of sweeps to generate")
	firstSeed = flag.Int("seed", 0, "the first seed of the generated sweeps")
)

func TestGeneratedSweeps(t *testing.T) {
	t.Parallel()
	var mu sync.Mutex
	var seen [batch.Statuses]int
	count, ran := *rounds*lptest.Seeds(len(designs)*len(effects)), 0
	t.Cleanup(func() {
		t.Logf("%d sweeps; scenarios by status: %v", ran, seen)
		if ran == count && slices.Min(seen[:batch.Limit]) < 2*count {
			t.Errorf("too few scenarios of some status: %v", seen)
		}
	})
	for seed := *firstSeed; seed < *firstSeed+count; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			r := lptest.Rand(seed)
			m := smallModel(r)
			counts := generateSweep(t, m, seed, r).exercise(r, 1+m.NumRows()/20, 1e-8)
			mu.Lock()
			defer mu.Unlock()
			ran++
			for status, count := range counts {
				seen[status] += count
			}
		})
	}
}

// maxGeneratedEntries leaves out the models whose cold solves would take most of the time.
const maxGeneratedEntries = 20_000

// Real models take paths that generated ones never do: poor scaling, near ties, updated factors.
func TestGeneratedSweepsOverTheCorpus(t *testing.T) {
	t.Parallel()
	lptest.EachKnown(t, []string{"netlib", "infeasible", "applied", "kennington"}, nil, func(t *testing.T, known lptest.Known) {
		m := known.Read(t)
		if len(m.A.Value) > maxGeneratedEntries {
			return
		}
		numberNames(m)
		for round := range *rounds * lptest.Seeds(1) {
			seed := *firstSeed + round*(len(designs)+1) + len(m.A.Value)
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				r := lptest.Rand(seed)
				t.Log("scenarios by status:", generateSweep(t, m, seed, r).exercise(r, 29, 1e-6))
			})
		}
	})
}

func numberNames(m *model.Model) {
	for j := range m.VariableNames {
		m.VariableNames[j] = fmt.Sprint("x", j+1)
	}
	for i := range m.RowNames {
		m.RowNames[i] = fmt.Sprint("r", i+1)
	}
}

// exercise solves a sweep's chunks in any order on one engine. Every step-th row must agree with a
// cold solve, and a chunk must give the bytes that it gives on a new engine.
func (s sweep) exercise(r *rand.Rand, step int, tolerance float64) (counts [batch.Statuses]int) {
	if r.IntN(4) == 0 && !bytes.Equal(s.encodedStart(), s.encodedStart()) {
		s.t.Error("two starts of one plan differ")
	}
	if r.IntN(2) == 0 {
		s.start.SetFromCentre(r.IntN(2) == 0)
	}
	total := int(s.plan.Count)
	size := []int{s.start.ChunkSize, total, 1 + total/(2+r.IntN(4)), 37, 1 + r.IntN(7)}[r.IntN(5)]
	chunks := r.Perm((total-1)/size + 1)
	used, b, encoder := s.newEngine(), new(batch.Batch), batch.NewEncoder(s.plan)
	for k, chunk := range chunks[:min(len(chunks), 40)] {
		first := int64(chunk * size)
		for status, count := range s.verify(s.solve(used, b, first, size), step, tolerance) {
			counts[status] += count
		}
		if k > 0 && k < 6 && !bytes.Equal(encoder.Append(nil, b), encoder.Append(nil, s.solve(s.newEngine(), new(batch.Batch), first, size))) {
			s.t.Fatalf("chunk %d of %d scenarios has other bytes after chunks %v", chunk, size, chunks[:k])
		}
	}
	if difference := s.restartDifference(used); difference != "" {
		s.t.Errorf("%s outlasts a chunk", difference)
	}
	return counts
}
