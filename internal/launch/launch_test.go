package launch

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/engine"
	"github.com/lpsweep/lpsweep/internal/folder"
	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/store"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// warnings is an Observer that keeps only those.
type warnings struct {
	mu    sync.Mutex
	heard []string
	then  func()
}

func (*warnings) Note(string)                 {}
func (*warnings) Begin(*scenario.Plan, int64) {}
func (*warnings) Progress(int64)              {}

func (w *warnings) Warn(message string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.heard = append(w.heard, message)
	if w.then != nil {
		w.then()
	}
}

func loadFactory(t *testing.T) *scenario.Plan {
	plan, err := scenario.Load("../../configs/factory.toml")
	check(t, err)
	return plan
}

func open(t *testing.T, dir string, plan *scenario.Plan, version int) *folder.Writer {
	results, err := folder.Open(dir, plan, folder.Options{Fingerprint: "factory", SolverVersion: version})
	check(t, err)
	t.Cleanup(func() { check(t, results.Close()) })
	return results
}

func solveInto(ctx context.Context, t *testing.T, dir string, plan *scenario.Plan, options Options, observer Observer) (*store.Record, error) {
	broker := dial(options, observer)
	defer broker.close()
	<-broker.made
	return solve(ctx, plan, open(t, dir, plan, engine.Version), broker, 1, observer)
}

func TestLocalWorkerThatCannotLoadThePlanSaysWhy(t *testing.T) {
	plan := loadFactory(t)
	plan.Parameters[0].Base = math.NaN()
	const cause = "the local worker cannot serve the run"
	_, err := solveInto(t.Context(), t, t.TempDir(), plan, Options{}, new(warnings))
	if err == nil || !strings.Contains(err.Error(), cause) || !strings.Contains(err.Error(), plan.Parameters[0].Name) {
		t.Errorf("alone: %v", err)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	observer := &warnings{then: cancel}
	_, err = solveInto(ctx, t, t.TempDir(), plan, Options{Listen: "127.0.0.1:0"}, observer)
	if err != context.Canceled || !strings.Contains(observer.heard[0], cause) {
		t.Errorf("where others may join: %v, after %q", err, observer.heard)
	}
}

// faultyContext panics once, in the solve that first asks whether it has ended.
type faultyContext struct {
	context.Context
	spent atomic.Bool
}

func (c *faultyContext) Err() error {
	if !c.spent.Swap(true) {
		panic("a planted fault")
	}
	return c.Context.Err()
}

func TestCrashInTheBaseSolveIsLoggedAndOutlived(t *testing.T) {
	dir, plan, observer := t.TempDir(), loadFactory(t), new(warnings)
	record, err := solveInto(&faultyContext{Context: t.Context()}, t, dir, plan, Options{}, observer)
	check(t, err)
	path := filepath.Join(dir, "lpsweep-crash.log")
	log, err := os.ReadFile(path)
	check(t, err)
	if record.Counts["error"] > 0 || len(observer.heard) != 1 || !strings.Contains(observer.heard[0], path) {
		t.Errorf("counts %v, warnings %q", record.Counts, observer.heard)
	}
	if text := string(log); !strings.Contains(text, "a planted fault") || !strings.Contains(text, "solver.(*Solver).solve") {
		t.Errorf("the log lacks the cause or the stack:\n%s", text)
	}
}

func TestUpgradeKeepsTheEarlierChunkSize(t *testing.T) {
	const size = 777 // which the engine would not choose
	dir, plan := t.TempDir(), loadFactory(t)
	earlier := open(t, dir, plan, engine.Version-1)
	check(t, earlier.Begin(size, []byte("a start in another form")))
	var b batch.Batch
	check(t, plan.Fill(&b.Input, 2*size, size))
	b.Fail(plan, "a mark of the earlier solver")
	check(t, earlier.Put(2, batch.NewEncoder(plan).Append(nil, &b)))
	check(t, earlier.Close())

	record, err := solveInto(t.Context(), t, dir, plan, Options{}, new(warnings))
	check(t, err)
	if record.ChunkSize != size || record.Counts["error"] != size || !slices.Equal(record.EarlierSolverVersions, []int{engine.Version - 1}) {
		t.Errorf("got %+v", record)
	}
}
