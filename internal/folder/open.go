package folder

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/outfile"
	"github.com/lpsweep/lpsweep/internal/stored"
	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/internal/words"
	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/store"
)

// Options are the facts of a run that its plan does not hold.
type Options struct {
	Fingerprint   string    // of the plan, by which a folder is known to hold the same inputs; required
	Force         bool      // start afresh, whatever run the folder holds
	Parquet       bool      // [WriteParquet] will follow, so refuse now if it would
	SolverVersion int       // of the chunks to come
	Inputs        []string  // the files that the plan came from, for run.json
	Started       time.Time // when the run began; now, if zero
}

// Open locks the folder, creating it if need be, and sees what it holds. It refuses a folder that
// is in use, holds a run of other inputs, has a user's file in the way or has too little room.
// Nothing is stored or removed until [Writer.Begin].
func Open(dir string, plan *scenario.Plan, options Options) (*Writer, error) {
	if options.Fingerprint == "" {
		return nil, errors.New("folder: Options.Fingerprint is empty")
	}
	if options.Started.IsZero() {
		options.Started = time.Now()
	}
	if _, err := os.Stat(dir); err != nil {
		if err := checkRoom(dir, plan, 0); err != nil {
			return nil, err
		}
	}
	folder, err := lockFolder(dir)
	if err != nil {
		return nil, err
	}
	w := &Writer{folder: folder, plan: plan, options: options, record: newRecord(plan, &options)}
	if err := w.inspect(); err != nil {
		return nil, errors.Join(err, folder.unlock())
	}
	return w, nil
}

// Finished returns the folder's record if it holds the intact results of the same inputs, else nil.
func (w *Writer) Finished() *store.Record {
	if !w.record.Finished {
		return nil
	}
	return w.record
}

// Notes returns what the user should hear about earlier work.
func (w *Writer) Notes() []string { return w.notes }

// SavedStart returns the start that an unfinished run of the same inputs and solver gave to
// [Writer.Begin], or nil.
func (w *Writer) SavedStart() []byte {
	if w.options.Force {
		return nil
	}
	sealed, _ := os.ReadFile(w.folder.path(startName))
	return newStartSealer(w.record).open(sealed)
}

// KeptChunkSize returns the size that [Writer.Begin] needs to keep the chunks of another version
// of the solver, which may have chosen otherwise. It is 0 if there are none.
func (w *Writer) KeptChunkSize() int { return w.keptChunkSize }

func (w *Writer) inspect() (err error) {
	if w.found, err = w.folder.survey(); err != nil {
		return err
	}
	if w.options.Parquet {
		if err := checkParquetName(w.folder.dir); err != nil {
			return err
		}
	}
	if !w.options.Force {
		if err := w.adopt(w.found.record); err != nil || w.record.Finished {
			return err
		}
	}
	return checkRoom(w.folder.dir, w.plan, w.found.bytes)
}

// adopt continues the run that the folder holds, or refuses to.
func (w *Writer) adopt(earlier *store.Record) error {
	const advice = "replace it with --force, or choose another folder with --out"
	switch {
	case earlier == nil && w.found.hasArrow && !isEmpty(w.folder.path(stored.ArrowName)):
		return userinput.Errorf("%s holds a run whose %s is missing or damaged; %s", w.folder.dir, stored.RecordName, advice)
	case earlier == nil:
		return nil
	case earlier.Fingerprint != w.record.Fingerprint:
		return userinput.Errorf("%s holds a run of other inputs; %s", w.folder.dir, advice)
	case earlier.Finished:
		return w.adoptFinished(earlier)
	}
	w.resume(earlier)
	return nil
}

// resume goes on with an unfinished run, whichever versions of the solver stored its chunks.
func (w *Writer) resume(earlier *store.Record) {
	w.record.Started = earlier.Started
	others := slices.DeleteFunc(append(earlier.EarlierSolverVersions, earlier.SolverVersion), func(version int) bool {
		return version == w.record.SolverVersion
	})
	if len(others) == 0 || earlier.ChunkSize < 1 || !w.holdsChunks() {
		return
	}
	w.record.EarlierSolverVersions, w.keptChunkSize = others, earlier.ChunkSize
	w.notes = append(w.notes, fmt.Sprintf("the run in %s began with another version of the solver; its finished work is kept, "+
		"so the results may differ from a fresh run's in rounding and among tied optima (--force starts over)", w.folder.dir))
}

func (w *Writer) holdsChunks() bool {
	return slices.ContainsFunc(w.found.work, func(name string) bool {
		_, spill := spillNumber(name)
		return spill || name == journalName && !isEmpty(w.folder.path(name))
	})
}

func (w *Writer) adoptFinished(earlier *store.Record) error {
	if !w.found.hasArrow {
		if len(w.found.work) == 0 {
			w.notes = append(w.notes, w.folder.path(stored.ArrowName)+" is missing; running again")
		} else { // the run ended between its last two renames
			w.resume(earlier)
		}
		return nil
	}
	file, err := os.Open(w.folder.path(stored.ArrowName))
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	if err := stored.VerifyArrow(file, earlier.Bytes, earlier.Checksum); errors.Is(err, stored.ErrDamaged) {
		w.notes = append(w.notes, err.Error()+"; running again")
		return nil
	} else if err != nil {
		return err
	}
	w.record = earlier
	return w.folder.remove(w.found.work...)
}

// checkRoom refuses results that cannot fit on the disk of dir, of which they already hold some bytes.
func checkRoom(dir string, plan *scenario.Plan, held int64) error {
	existing := dir
	free, known := outfile.FreeBytes(existing)
	for !known && filepath.Dir(existing) != existing {
		if _, err := os.Stat(existing); err == nil {
			break
		}
		existing = filepath.Dir(existing)
		free, known = outfile.FreeBytes(existing)
	}
	need, room := float64(plan.Count)*float64(batch.RowBytes(plan)), float64(free)+float64(held)
	if known && need > room {
		return userinput.Errorf("the results need %s, but the disk of %s has room for %s; "+
			"ask for fewer scenarios or outputs, make room, or choose another disk with --out", words.Bytes(need), dir, words.Bytes(room))
	}
	return nil
}
