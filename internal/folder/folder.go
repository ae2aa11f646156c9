package folder

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/gofrs/flock"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/outfile"
	"github.com/lpsweep/lpsweep/internal/stored"
	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/store"
)

const (
	lockName    = "lpsweep.lock"
	partialName = "lpsweep.partial"
	journalName = "lpsweep.journal"
	startName   = "lpsweep.start"
	draftName   = "lpsweep.draft" // run.json before it is renamed
	spillPrefix = "lpsweep.spill-"
)

// folder is a locked results folder.
type folder struct {
	dir     string
	lock    *flock.Flock
	created bool // by this run
}

func (f *folder) path(name string) string { return filepath.Join(f.dir, name) }

// lockFolder takes a lock that the system drops when the process ends, however it ends.
func lockFolder(dir string) (*folder, error) {
	info, err := os.Stat(dir)
	if err == nil && !info.IsDir() {
		return nil, userinput.Errorf("%s is a file, not a folder; choose another with --out", dir)
	}
	f := &folder{dir: dir, created: err != nil}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		if outfile.IsDiskFull(err) {
			return nil, f.explain(err)
		}
		return nil, userinput.Errorf("cannot create the results folder: %w; choose another with --out", err)
	}
	path := f.path(lockName)
	for {
		if info, err := os.Lstat(path); err == nil && (!info.Mode().IsRegular() || info.Size() > 0) {
			return nil, inTheWay(path)
		}
		f.lock = flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
		if locked, err := f.lock.TryLock(); err != nil {
			return nil, f.explain(err)
		} else if !locked {
			return nil, userinput.Errorf("another run is using %s; wait for it to end, or choose another folder with --out", dir)
		}
		// The last holder removes the file, so the one just locked may no longer have the name.
		held, err := f.lock.Stat()
		if err != nil {
			return nil, errors.Join(err, f.lock.Unlock())
		}
		if named, err := os.Lstat(path); err == nil && os.SameFile(held, named) {
			return f, nil
		}
		if err := f.lock.Unlock(); err != nil {
			return nil, err
		}
	}
}

func (f *folder) unlock() error {
	removed := os.Remove(f.lock.Path()) == nil
	err := f.lock.Unlock()
	if !removed && runtime.GOOS == "windows" { // which removes no open file
		_ = os.Remove(f.lock.Path())
	}
	if f.created {
		_ = os.Remove(f.dir) // succeeds only if the run wrote nothing
	}
	return err
}

func inTheWay(path string) error {
	return userinput.Errorf("%s was not written by lpsweep and will not be replaced; move it, or choose another folder with --out", path)
}

// explain says what a failed write means for the run.
func (f *folder) explain(err error) error {
	switch {
	case err == nil:
		return nil
	case outfile.IsDiskFull(err):
		return fmt.Errorf("the disk is full: %w; finished work is kept, so make room and run the same command again", err)
	}
	return fmt.Errorf("cannot store the results in %s: %w", f.dir, err)
}

func spillName(chunk int64) string { return spillPrefix + strconv.FormatInt(chunk, 10) }

func spillNumber(name string) (int64, bool) {
	chunk, err := strconv.ParseInt(strings.TrimPrefix(name, spillPrefix), 10, 64)
	return chunk, err == nil && chunk >= 0 && name == spillName(chunk)
}

func isWorkFile(name string) bool {
	_, spill := spillNumber(name)
	return spill || slices.Contains([]string{partialName, journalName, startName, draftName}, name)
}

// contents is what an earlier run left in a folder.
type contents struct {
	record    *store.Record // nil if run.json is missing or damaged
	hasRecord bool          // run.json is there
	hasArrow  bool          // so is scenarios.arrow
	work      []string      // the files of an unfinished run
	bytes     int64         // in all of these
}

// survey looks at the files that a run would write, and refuses if one is not lpsweep's.
func (f *folder) survey() (*contents, error) {
	entries, err := os.ReadDir(f.dir)
	if err != nil {
		return nil, err
	}
	c := new(contents)
	for _, entry := range entries {
		name := entry.Name()
		if name != stored.ArrowName && name != stored.RecordName && !isWorkFile(name) {
			continue
		}
		info, err := entry.Info()
		if err != nil {
			return nil, err
		}
		if !info.Mode().IsRegular() {
			return nil, inTheWay(f.path(name))
		}
		c.bytes += info.Size()
		c.hasArrow, c.hasRecord = c.hasArrow || name == stored.ArrowName, c.hasRecord || name == stored.RecordName
		if isWorkFile(name) {
			c.work = append(c.work, name)
		}
	}
	return c, f.identify(c)
}

// identify reads run.json. Where that cannot vouch for the other files, they must speak for themselves.
func (f *folder) identify(c *contents) (err error) {
	c.record, err = stored.ReadRecord[store.Record](f.path(stored.RecordName))
	damaged := errors.Is(err, stored.ErrDamaged)
	switch {
	case errors.Is(err, stored.ErrForeign):
		return inTheWay(f.path(stored.RecordName))
	case err != nil && !damaged && !errors.Is(err, fs.ErrNotExist):
		return err
	case c.hasArrow && (c.record == nil || !c.record.Finished) && !isOurArrow(f.path(stored.ArrowName)) && !isEmpty(f.path(stored.ArrowName)):
		return inTheWay(f.path(stored.ArrowName))
	case damaged && !c.hasArrow && len(c.work) == 0 && !isEmpty(f.path(stored.RecordName)):
		return inTheWay(f.path(stored.RecordName))
	}
	return nil
}

// isEmpty reports a file with nothing to lose, such as a power cut leaves.
func isEmpty(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.Size() == 0
}

// isOurArrow looks for lpsweep's schema metadata, which the footer repeats.
func isOurArrow(path string) bool {
	head, tail := outfile.Ends(path)
	return bytes.HasPrefix(head, []byte(stored.ArrowStart)) && (bytes.Contains(head, []byte(batch.SenseKey)) || bytes.Contains(tail, []byte(batch.SenseKey)))
}

func (f *folder) remove(names ...string) error {
	for _, name := range names {
		if err := os.Remove(f.path(name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// removeDerived removes the Parquet file and the report of earlier results, if lpsweep wrote them.
func (f *folder) removeDerived() error {
	var names []string
	if isOurParquet(f.path(stored.ParquetName)) {
		names = append(names, stored.ParquetName)
	}
	if outfile.IsReport(f.path(outfile.ReportName)) {
		names = append(names, outfile.ReportName)
	}
	return f.remove(names...)
}

// write makes a new work file out of the parts.
func (f *folder) write(name string, durable bool, parts ...[]byte) error {
	if err := f.remove(name); err != nil {
		return err
	}
	file, err := os.OpenFile(f.path(name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	for _, part := range parts {
		if err == nil {
			_, err = file.Write(part)
		}
	}
	if err == nil && durable {
		err = file.Sync()
	}
	if err = errors.Join(err, file.Close()); err != nil {
		_ = f.remove(name)
	}
	return err
}

func (f *folder) writeRecord(record *store.Record, durable bool) error {
	text, err := encodeRecord(record)
	if err != nil {
		return err
	}
	if err := f.write(draftName, durable, text); err != nil {
		return err
	}
	return os.Rename(f.path(draftName), f.path(stored.RecordName))
}

// sync makes the named files durable, those that are still there, and the folder's list of files.
func (f *folder) sync(names ...string) error {
	for _, name := range names {
		file, err := os.OpenFile(f.path(name), os.O_RDWR, 0)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return err
		}
		if err := errors.Join(file.Sync(), file.Close()); err != nil {
			return err
		}
	}
	if dir, err := os.Open(f.dir); err == nil {
		_ = dir.Sync() // not every system can
		_ = dir.Close()
	}
	return nil
}
