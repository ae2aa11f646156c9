package lpsweep

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/engine"
	"github.com/lpsweep/lpsweep/internal/lptest"
)

const releasedSweep = "testdata/solver1/joinery.toml"

func releasedFolder(t *testing.T, name string) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(filepath.Join(filepath.Dir(releasedSweep), name))); err != nil {
		t.Fatal(err)
	}
	return dir
}

func readFile(t *testing.T, dir, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestFinishedFolderOfAnEarlierSolverIsLeftAsItIs(t *testing.T) {
	dir := releasedFolder(t, "finished")
	before := readFile(t, dir, "run.json")
	record, err := Run(t.Context(), releasedSweep, Options{Out: dir})
	if err != nil || record.SolverVersion != 1 || !bytes.Equal(readFile(t, dir, "run.json"), before) {
		t.Errorf("got %+v, %v", record, err)
	}
}

func TestUnfinishedRunOfAnEarlierSolverGoesOn(t *testing.T) {
	dir := releasedFolder(t, "unfinished")
	kept := readFile(t, dir, "lpsweep.partial")
	var notes []string
	record, err := Run(t.Context(), releasedSweep, Options{Out: dir, Note: func(note string) { notes = append(notes, note) }})
	if err != nil {
		t.Fatal(err)
	}
	if record.Resumed != 24 || !bytes.HasPrefix(readFile(t, dir, "scenarios.arrow"), kept) {
		t.Errorf("%d scenarios were kept, want the first 24 as they were", record.Resumed)
	}
	if record.SolverVersion != engine.Version || !slices.Equal(record.EarlierSolverVersions, []int{1}) ||
		len(notes) != 1 || !strings.Contains(notes[0], "another version") {
		t.Errorf("solver %d after %v, with the notes %q", record.SolverVersion, record.EarlierSolverVersions, notes)
	}
	whole, err := Run(t.Context(), releasedSweep, Options{Out: releasedFolder(t, "finished")})
	if err != nil {
		t.Fatal(err)
	}
	if record.Counts["optimal"] != whole.Counts["optimal"] || !lptest.Near(record.Best.Objective, whole.Best.Objective, 1e-12) {
		t.Errorf("got %+v, want %+v", record, whole)
	}
}
