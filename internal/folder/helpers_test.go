package folder

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/batch/batchtest"
	"github.com/lpsweep/lpsweep/internal/stored"
	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/store"
)

// The run of most tests, and of the fixtures: 7 chunks, the last one short.
const (
	testChunkSize = 10
	testChunks    = 7
)

var (
	testPlan    = batchtest.Plan(65)
	testOptions = Options{Fingerprint: "sample", SolverVersion: 1}
	testStart   = []byte("start")
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func begin(t *testing.T, dir string, options Options) *Writer {
	t.Helper()
	w, err := Open(dir, testPlan, options)
	must(t, err)
	t.Cleanup(func() { _ = w.Close() })
	must(t, w.Begin(testChunkSize, testStart))
	return w
}

func put(t *testing.T, w *Writer, chunks ...int64) {
	t.Helper()
	for _, chunk := range chunks {
		payload := batchtest.Payload(testPlan, testChunkSize, chunk)
		must(t, w.Put(chunk, payload))
		clear(payload) // the caller may reuse it
	}
}

func missing(w *Writer) (chunks []int64) {
	for chunk := range int64(testChunks) {
		if !w.Has(chunk) {
			chunks = append(chunks, chunk)
		}
	}
	return chunks
}

// finish completes the run, and returns the chunks that this took.
func finish(t *testing.T, w *Writer) []int64 {
	t.Helper()
	chunks := missing(w)
	put(t, w, chunks...)
	_, err := w.Finish(2)
	must(t, err)
	must(t, w.Close())
	return chunks
}

func finishedFolder(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	finish(t, begin(t, dir, testOptions))
	return dir
}

// unfinishedFolder has chunks 0 to 2 in its partial file, and chunk 5 spilled.
func unfinishedFolder(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	w := begin(t, dir, testOptions)
	put(t, w, 0, 5, 2, 1)
	must(t, w.Close())
	return dir
}

func copyFolder(t *testing.T, from string) string {
	t.Helper()
	dir := t.TempDir()
	for _, name := range names(t, from) {
		if name != lockName { // which Windows does not let others read
			write(t, dir, name, read(t, from, name))
		}
	}
	return dir
}

func read(t *testing.T, dir, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, name))
	must(t, err)
	return data
}

func write(t *testing.T, dir, name string, data []byte) {
	t.Helper()
	must(t, os.WriteFile(filepath.Join(dir, name), data, 0o666))
}

func names(t *testing.T, dir string) (names []string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

// sameResults demands that dir is as an undisturbed run leaves it.
func sameResults(t *testing.T, dir, undisturbed string) {
	t.Helper()
	if got := names(t, dir); !slices.Equal(got, []string{stored.RecordName, stored.ArrowName}) {
		t.Errorf("the folder holds %v", got)
	}
	if !bytes.Equal(read(t, dir, stored.ArrowName), read(t, undisturbed, stored.ArrowName)) {
		t.Fatal("scenarios.arrow differs from an undisturbed run's")
	}
	got, want := openResults(t, dir).Record, openResults(t, undisturbed).Record
	if got.Iterations != want.Iterations || *got.Best != *want.Best || got.Counts["optimal"] != want.Counts["optimal"] {
		t.Errorf("run.json has %+v, not %+v", got, want)
	}
}

func openResults(t *testing.T, dir string) *store.Results {
	t.Helper()
	results, err := store.OpenResults(dir)
	must(t, err)
	t.Cleanup(func() { _ = results.Close() })
	return results
}

func refused(t *testing.T, err error, want string) {
	t.Helper()
	if !userinput.IsBad(err) || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want a refusal that says %q", err, want)
	}
}

func exportedCSV(t *testing.T, dir string) []byte {
	t.Helper()
	to := t.TempDir()
	must(t, openResults(t, dir).Export(t.Context(), filepath.Join(to, "x.csv"), store.ExportOptions{}))
	return read(t, to, "x.csv")
}
