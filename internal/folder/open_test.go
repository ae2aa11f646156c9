package folder

import (
	"bytes"
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/batch/batchtest"
	"github.com/lpsweep/lpsweep/internal/outfile"
	"github.com/lpsweep/lpsweep/internal/stored"
	"github.com/lpsweep/lpsweep/store"
)

var (
	otherInputs = Options{Fingerprint: "other", SolverVersion: 1}
	forced      = Options{Fingerprint: "other", SolverVersion: 1, Force: true}
)

func TestSecondRunIsRefused(t *testing.T) {
	dir := t.TempDir()
	w := begin(t, dir, testOptions)
	for _, options := range []Options{testOptions, forced} {
		_, err := Open(dir, testPlan, options)
		refused(t, err, "another run is using")
	}
	finish(t, w)
}

func TestARunThatNeverBeginsChangesNothing(t *testing.T) {
	fresh, finished := filepath.Join(t.TempDir(), "new"), finishedFolder(t)
	for _, dir := range []string{fresh, finished} {
		w, err := Open(dir, testPlan, forced)
		must(t, err)
		must(t, w.Close())
	}
	if _, err := os.Stat(fresh); err == nil {
		t.Error("an empty folder is left")
	}
	sameResults(t, finished, finishedFolder(t))
}

func TestFinishedRunIsRecognizedUnlessDamaged(t *testing.T) {
	finished := finishedFolder(t)
	w, err := Open(finished, testPlan, testOptions)
	must(t, err)
	if record := w.Finished(); record == nil || record.Scenarios != 65 {
		t.Errorf("got %+v", record)
	}
	must(t, w.Close())

	intact := read(t, finished, stored.ArrowName)
	damaged := [][]byte{nil, intact[:len(intact)-1]}
	for at := 0; at < len(intact); at += 397 {
		damaged = append(damaged, slices.Clone(intact))
		damaged[len(damaged)-1][at] ^= 0x40
	}
	for _, data := range damaged {
		dir := copyFolder(t, finished)
		write(t, dir, stored.ArrowName, data)
		_, err := store.OpenResults(dir)
		refused(t, err, "is damaged")
		w := begin(t, dir, testOptions)
		if notes := w.Notes(); len(notes) != 1 || !strings.Contains(notes[0], "running again") {
			t.Errorf("notes %q", notes)
		}
		finish(t, w)
		sameResults(t, dir, finished)
	}
}

func TestEveryByteOfTheFileIsVerified(t *testing.T) {
	results := openResults(t, finishedFolder(t))
	file, err := os.OpenFile(filepath.Join(results.Dir(), stored.ArrowName), os.O_RDWR, 0)
	must(t, err)
	defer func() { _ = file.Close() }()
	data := read(t, results.Dir(), stored.ArrowName)
	for at := range int64(3000) { // the head and the first batch, with all of its metadata
		_, err := file.WriteAt([]byte{^data[at]}, at)
		must(t, err)
		if stored.VerifyArrow(file, results.Record.Bytes, results.Record.Checksum) == nil {
			t.Fatalf("a change at %d passes", at)
		}
		_, err = file.WriteAt(data[at:at+1], at)
		must(t, err)
	}
}

func TestOtherInputsNeedForce(t *testing.T) {
	orphaned := finishedFolder(t)
	must(t, os.Remove(filepath.Join(orphaned, stored.RecordName)))
	for _, dir := range []string{finishedFolder(t), unfinishedFolder(t), orphaned} {
		before := names(t, dir)
		_, err := Open(dir, testPlan, otherInputs)
		refused(t, err, "--force")
		if !slices.Equal(names(t, dir), before) {
			t.Errorf("a refusal turned %v into %v", before, names(t, dir))
		}
		if redone := finish(t, begin(t, dir, forced)); len(redone) != testChunks {
			t.Errorf("force redid only %v", redone)
		}
		sameResults(t, dir, finishedFolder(t))
	}
}

func TestForceRemovesOnlyOurFiles(t *testing.T) {
	ours := finishedFolder(t)
	_, err := WriteParquet(t.Context(), ours)
	must(t, err)
	write(t, ours, outfile.ReportName, []byte("<!doctype html>"+outfile.ReportMark))
	finish(t, begin(t, ours, forced))
	sameResults(t, ours, finishedFolder(t))

	mixed := finishedFolder(t)
	theirs := []string{"notes.txt", outfile.ReportName, stored.ParquetName, "lpsweep.spill-notes"}
	for _, name := range theirs {
		write(t, mixed, name, []byte("PAR1 mine"))
	}
	finish(t, begin(t, mixed, forced))
	_, err = WriteParquet(t.Context(), mixed)
	refused(t, err, "not written by lpsweep")
	_, err = Open(mixed, testPlan, Options{Fingerprint: "other", Parquet: true})
	refused(t, err, "not written by lpsweep")
	for _, name := range theirs {
		if got := read(t, mixed, name); string(got) != "PAR1 mine" {
			t.Errorf("%s holds %q", name, got)
		}
	}
}

func TestAUsersFileIsNeverReplaced(t *testing.T) {
	for _, file := range [][2]string{{stored.ArrowName, "ARROW1\x00\x00mine"}, {stored.RecordName, `{"format": 1}`}, {stored.RecordName, "mine"}, {lockName, "mine"}} {
		dir := t.TempDir()
		write(t, dir, file[0], []byte(file[1]))
		_, err := Open(dir, testPlan, forced)
		refused(t, err, "not written by lpsweep")
		if got := read(t, dir, file[0]); string(got) != file[1] || len(names(t, dir)) != 1 {
			t.Errorf("%s holds %q among %v", file[0], got, names(t, dir))
		}
	}
}

func TestLinksAreNotFollowed(t *testing.T) {
	for _, name := range []string{stored.ArrowName, stored.RecordName, lockName, partialName, journalName, startName, draftName, spillName(4)} {
		dir, elsewhere := unfinishedFolder(t), t.TempDir()
		_ = os.Remove(filepath.Join(dir, name))
		if err := os.Symlink(filepath.Join(elsewhere, "target"), filepath.Join(dir, name)); err != nil {
			t.Skip(err)
		}
		_, err := Open(dir, testPlan, forced)
		refused(t, err, name+" was not written by lpsweep")
		if got := names(t, elsewhere); got != nil {
			t.Errorf("%s: wrote %v", name, got)
		}
	}
}

func TestResultsLargerThanTheDiskAreRefused(t *testing.T) {
	parent := t.TempDir()
	for _, dir := range []string{parent, filepath.Join(parent, "a", "b")} {
		_, err := Open(dir, batchtest.Plan(1<<62), testOptions)
		refused(t, err, "has room for")
	}
	if got := names(t, parent); got != nil {
		t.Errorf("wrote %v", got)
	}
}

func TestNewerFormatIsRefused(t *testing.T) {
	dir := finishedFolder(t)
	write(t, dir, stored.RecordName, []byte(`{"program": "lpsweep", "format": 2, "scenarios": "many"}`))
	_, err := Open(dir, testPlan, forced)
	refused(t, err, "use a newer lpsweep")
	_, err = store.OpenResults(dir)
	refused(t, err, "use a newer lpsweep")
}

var writeFixtures = flag.Bool("fixtures", false, "write the folders of the current format, if testdata lacks them")

// Every release must read these folders, and resume the unfinished one.
func TestFormat1(t *testing.T) {
	const finished, unfinished = "../../store/testdata/format1/finished", "../../store/testdata/format1/unfinished"
	if *writeFixtures {
		must(t, os.CopyFS(finished, os.DirFS(finishedFolder(t))))
		must(t, os.CopyFS(unfinished, os.DirFS(unfinishedFolder(t))))
	}
	resumed := copyFolder(t, unfinished)
	if redone := finish(t, begin(t, resumed, testOptions)); !slices.Equal(redone, []int64{3, 4, 6}) {
		t.Errorf("redid %v", redone)
	}
	want := exportedCSV(t, finishedFolder(t))
	for _, dir := range []string{finished, resumed} {
		if !bytes.Equal(exportedCSV(t, dir), want) {
			t.Errorf("%s holds other rows", dir)
		}
	}
}
