package folder

import (
	"slices"
	"testing"
)

func withSolver(version int) Options {
	options := testOptions
	options.SolverVersion = version
	return options
}

func TestChunksOutlastUpgrades(t *testing.T) {
	dir := unfinishedFolder(t)
	w, err := Open(dir, testPlan, withSolver(2))
	must(t, err)
	if w.SavedStart() != nil || w.KeptChunkSize() != testChunkSize || len(w.Notes()) != 1 {
		t.Errorf("the start %q, chunks of %d, and the notes %q", w.SavedStart(), w.KeptChunkSize(), w.Notes())
	}
	must(t, w.Begin(testChunkSize, testStart))
	put(t, w, 3, 6)
	must(t, w.Close())

	for _, c := range []struct {
		version int
		earlier []int
	}{{2, []int{1}}, {3, []int{1, 2}}, {1, []int{2}}} {
		resumed := copyFolder(t, dir)
		if redone := finish(t, begin(t, resumed, withSolver(c.version))); !slices.Equal(redone, []int64{4}) {
			t.Errorf("solver %d redid %v", c.version, redone)
		}
		sameResults(t, resumed, finishedFolder(t))
		if r := openResults(t, resumed).Record; r.SolverVersion != c.version || !slices.Equal(r.EarlierSolverVersions, c.earlier) {
			t.Errorf("run.json has solver %d after %v, want %d after %v", r.SolverVersion, r.EarlierSolverVersions, c.version, c.earlier)
		}
	}
}

func TestUpgradeLeavesNoMarkIfNothingIsKept(t *testing.T) {
	empty := t.TempDir()
	must(t, begin(t, empty, testOptions).Close())
	force := withSolver(2)
	force.Force = true
	for dir, options := range map[string]Options{empty: withSolver(2), unfinishedFolder(t): force} {
		w := begin(t, dir, options)
		if w.KeptChunkSize() != 0 || len(finish(t, w)) != testChunks || openResults(t, dir).Record.EarlierSolverVersions != nil {
			t.Errorf("with %+v: chunks of %d, and %+v", options, w.KeptChunkSize(), openResults(t, dir).Record)
		}
	}
}
