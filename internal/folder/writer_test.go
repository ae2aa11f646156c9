package folder

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/apache/arrow-go/v18/arrow/ipc"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/batch/batchtest"
	"github.com/lpsweep/lpsweep/internal/stored"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/store"
)

func TestFinishedFolder(t *testing.T) {
	dir := finishedFolder(t)
	data := read(t, dir, stored.ArrowName)
	file, err := ipc.NewFileReader(bytes.NewReader(data))
	must(t, err)
	last, err := file.RecordBatch(testChunks - 1)
	must(t, err)
	if file.NumRecords() != testChunks || last.Column(0).ValueStr(4) != "64" || !file.Schema().Equal(batch.Schema(testPlan)) {
		t.Errorf("by its footer the file has %d batches, the last being %v", file.NumRecords(), last)
	}
	footerAt := len(data) - 10 - int(littleEndian.Uint32(data[len(data)-10:]))
	if !bytes.HasSuffix(data[:footerAt], []byte("\xFF\xFF\xFF\xFF\x00\x00\x00\x00")) {
		t.Error("no end-of-stream marker before the footer")
	}
	r := openResults(t, dir).Record
	if *r.Best != (store.Extreme{Scenario: 16, Objective: 11.75}) || *r.Worst != (store.Extreme{Scenario: 0, Objective: -4.25}) || r.Counts["optimal"] != 29 ||
		r.Counts["limit"] != 4 || r.Workers != 2 || r.Parameters[0].Unit != "EUR/t" {
		t.Errorf("run.json has %+v", r)
	}
}

func TestChunksInAnyOrderAndTwice(t *testing.T) {
	undisturbed := finishedFolder(t)
	for seed := range uint64(10) {
		dir := t.TempDir()
		w := begin(t, dir, testOptions)
		var group sync.WaitGroup
		for _, n := range rand.New(rand.NewPCG(seed, 0)).Perm(2 * testChunks) {
			chunk := int64(n / 2)
			group.Go(func() {
				if err := w.Put(chunk, batchtest.Payload(testPlan, testChunkSize, chunk)); err != nil {
					t.Error(err)
				}
			})
		}
		group.Wait()
		if redone := finish(t, w); redone != nil {
			t.Errorf("seed %d: chunks %v were lost", seed, redone)
		}
		sameResults(t, dir, undisturbed)
	}
}

func TestMalformedPayloadsDoNotEndTheRun(t *testing.T) {
	dir := t.TempDir()
	w := begin(t, dir, testOptions)
	good := batchtest.Payload(testPlan, testChunkSize, 0)
	for chunk, payload := range map[int64][]byte{0: good[:len(good)-8], 1: good, 2: nil, -1: good, testChunks: good, 1 << 62: good} {
		if err := w.Put(chunk, payload); !errors.Is(err, batch.ErrMalformed) {
			t.Errorf("chunk %d: got %v", chunk, err)
		}
	}
	if _, err := w.Finish(1); err == nil {
		t.Error("finished with no chunk")
	}
	finish(t, w)
	sameResults(t, dir, finishedFolder(t))
}

func TestResumeRedoesOnlyWhatIsMissing(t *testing.T) {
	dir := unfinishedFolder(t)
	_, err := store.OpenResults(dir)
	refused(t, err, "not finished")
	w, err := Open(dir, testPlan, testOptions)
	must(t, err)
	if got := w.SavedStart(); !bytes.Equal(got, testStart) {
		t.Errorf("saved start %q", got)
	}
	must(t, w.Begin(testChunkSize, testStart))
	if w.Stored() != 40 {
		t.Errorf("%d scenarios stored", w.Stored())
	}
	if redone := finish(t, w); !slices.Equal(redone, []int64{3, 4, 6}) {
		t.Errorf("redid %v", redone)
	}
	sameResults(t, dir, finishedFolder(t))
}

func TestResumeAfterDamageToAnyFile(t *testing.T) {
	undisturbed, unfinished := finishedFolder(t), unfinishedFolder(t)
	flip := func(share float64) func([]byte) []byte {
		return func(data []byte) []byte { data[int(share*float64(len(data)-1))] ^= 0xFF; return data }
	}
	damages := map[string]func([]byte) []byte{
		"emptied": func([]byte) []byte { return nil },
		"zeroed":  func(data []byte) []byte { return make([]byte, len(data)) },
		"torn":    func(data []byte) []byte { return data[:len(data)-3] },
		"grown":   func(data []byte) []byte { return append(data, bytes.Repeat(data, 4)...) },
		"start":   flip(0), "middle": flip(0.6), "end": flip(1),
	}
	wantRedone := map[string][]int64{
		"lpsweep.partial start": {3, 4, 6}, "lpsweep.partial torn": {2, 3, 4, 6}, "lpsweep.partial grown": {3, 4, 6},
		"lpsweep.journal middle": {1, 2, 3, 4, 6}, "lpsweep.journal torn": {2, 3, 4, 6}, "lpsweep.journal grown": {3, 4, 6},
		"lpsweep.spill-5 end": {3, 4, 5, 6}, "lpsweep.start zeroed": {3, 4, 6}, "run.json zeroed": {3, 4, 6},
	}
	for _, name := range names(t, unfinished) {
		for how, damage := range damages {
			t.Run(name+" "+how, func(t *testing.T) {
				dir := copyFolder(t, unfinished)
				write(t, dir, name, damage(read(t, dir, name)))
				redone := finish(t, begin(t, dir, testOptions))
				if want, ok := wantRedone[name+" "+how]; ok && !slices.Equal(redone, want) {
					t.Errorf("redid %v, want %v", redone, want)
				}
				sameResults(t, dir, undisturbed)
			})
		}
	}
}

// A kill can fall between any two steps of Finish.
func TestResumeDuringFinish(t *testing.T) {
	finished := finishedFolder(t)
	w := begin(t, t.TempDir(), testOptions)
	put(t, w, missing(w)...)
	for _, replaced := range []map[string]string{
		{partialName: stored.ArrowName},
		{partialName: stored.ArrowName, draftName: stored.RecordName},
		{partialName: stored.ArrowName, stored.RecordName: stored.RecordName},
	} {
		dir := copyFolder(t, w.folder.dir)
		for name, source := range replaced {
			write(t, dir, name, read(t, finished, source))
		}
		if redone := finish(t, begin(t, dir, testOptions)); redone != nil {
			t.Errorf("%v: redid %v", replaced, redone)
		}
		sameResults(t, dir, finished)
	}
	dir := copyFolder(t, finished)
	write(t, dir, journalName, read(t, w.folder.dir, journalName))
	again, err := Open(dir, testPlan, testOptions)
	must(t, err)
	must(t, again.Close())
	sameResults(t, dir, finished)
}

func TestChunksOfAnotherSizeAreNotMixedIn(t *testing.T) {
	w, err := Open(unfinishedFolder(t), testPlan, testOptions)
	must(t, err)
	must(t, w.Begin(testChunkSize+1, nil))
	if w.Stored() != 0 {
		t.Errorf("another chunk size: %d scenarios kept", w.Stored())
	}
	must(t, w.Close())
}

func TestAWaitingChunkSoonSurvivesAKill(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	w := begin(t, dir, testOptions)
	put(t, w, 4)
	spilled := func() bool {
		w.mu.Lock()
		defer w.mu.Unlock()
		return w.waiting.inMemory == 0
	}
	for deadline := time.Now().Add(time.Minute); !spilled(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("the chunk stays in memory")
		}
	}
	if !begin(t, copyFolder(t, dir), testOptions).Has(4) {
		t.Error("the chunk is lost")
	}
	w.sync()
	finish(t, w)
	sameResults(t, dir, finishedFolder(t))
}

// plainBatch returns a plan with rows of 125 bytes or so, and a chunk of it that is all optimal.
func plainBatch(count int64, rows int) (*scenario.Plan, *batch.Batch) {
	plan := &scenario.Plan{
		Family: model.Family{Origin: &model.Model{}}, Count: count,
		Parameters: []scenario.Parameter{{Name: "a"}, {Name: "b"}},
	}
	for k := range 8 {
		plan.Outputs = append(plan.Outputs, scenario.Output{Column: fmt.Sprint("x_", k)})
	}
	b := &batch.Batch{Input: scenario.Block{Len: rows, Values: [][]float64{make([]float64, rows), make([]float64, rows)}}}
	b.Reset(plan)
	return plan, b
}

func TestWaitingChunksTakeBoundedMemory(t *testing.T) {
	const rows, chunks = 40_000, 10 // 5 MB each
	plan, b := plainBatch(rows*chunks, rows)
	dir := t.TempDir()
	w, err := Open(dir, plan, testOptions)
	must(t, err)
	must(t, w.Begin(rows, nil))
	encoder, payload := batch.NewEncoder(plan), []byte(nil)
	for chunk := int64(chunks - 1); chunk >= 0; chunk-- {
		b.Input.First = chunk * rows
		payload = encoder.Append(payload[:0], b)
		must(t, w.Put(chunk, payload))
		w.mu.Lock()
		if w.waiting.inMemory > waitingBytes {
			t.Errorf("%d bytes wait in memory", w.waiting.inMemory)
		}
		w.mu.Unlock()
	}
	_, err = w.Finish(1)
	must(t, errors.Join(err, w.Close()))
	if got := openResults(t, dir).Record.Counts["optimal"]; got != plan.Count || len(names(t, dir)) != 2 {
		t.Errorf("%d rows in %v", got, names(t, dir))
	}
}

// BenchmarkMillionRows measures all that storing adds to a run: encoding, checking and writing.
func BenchmarkMillionRows(bench *testing.B) {
	const rows, chunks = 4000, 250
	plan, b := plainBatch(rows*chunks, rows)
	encoder, payload := batch.NewEncoder(plan), []byte(nil)
	dir := filepath.Join(bench.TempDir(), "results")
	bench.SetBytes(plan.Count * int64(batch.RowBytes(plan)))
	for bench.Loop() {
		w, err := Open(dir, plan, testOptions)
		must(bench, err)
		must(bench, w.Begin(rows, nil))
		for chunk := range int64(chunks) {
			b.Input.First = chunk * rows
			payload = encoder.Append(payload[:0], b)
			must(bench, w.Put(chunk, payload))
		}
		_, err = w.Finish(1)
		must(bench, errors.Join(err, w.Close()))
		bench.StopTimer()
		must(bench, os.RemoveAll(dir))
		bench.StartTimer()
	}
}
