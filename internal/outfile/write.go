package outfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/lpsweep/lpsweep/internal/userinput"
)

const draftSuffix = ".lpsweep-draft"

// Write makes path hold what fill writes, or on any failure leaves it as it was.
// A link at path is replaced, not followed, unless it leads to a pipe or a device.
func Write(path string, fill func(io.Writer) error) error {
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		return userinput.Errorf("%s is a folder; give the name of a file", path)
	case err == nil && !info.Mode().IsRegular():
		device, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return explain(path, errors.Join(fillFile(device, fill), device.Close()))
	}
	name := filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+"."+rand.Text()[:8]+draftSuffix)
	draft, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		return userinput.Errorf("cannot write %s: there is no folder %s", path, filepath.Dir(path))
	} else if err != nil {
		return explain(path, err)
	}
	if info != nil {
		_ = draft.Chmod(info.Mode().Perm()) // a private file stays private, where the system has modes
	}
	if err = fillFile(draft, fill); err == nil {
		err = draft.Sync()
	}
	if err = errors.Join(err, draft.Close()); err == nil {
		err = os.Rename(name, path)
	}
	if err != nil {
		_ = os.Remove(name)
	}
	return explain(path, err)
}

// RemoveDrafts removes what a killed Write of path left behind.
func RemoveDrafts(path string) {
	entries, _ := os.ReadDir(filepath.Dir(path))
	for _, entry := range entries {
		if name := entry.Name(); strings.HasPrefix(name, "."+filepath.Base(path)+".") && strings.HasSuffix(name, draftSuffix) {
			_ = os.Remove(filepath.Join(filepath.Dir(path), name))
		}
	}
}

// fillFile reports a failed write even if fill does not: the buffer keeps its first error.
func fillFile(file *os.File, fill func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, 256<<10)
	if err := fill(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// explain names the file that the user asked for, not its draft.
func explain(path string, err error) error {
	var failed *fs.PathError
	switch {
	case IsDiskFull(err) && errors.As(err, &failed):
		return fmt.Errorf("cannot write %s: the disk is full (%w)", path, failed.Err)
	case errors.As(err, &failed) && strings.HasSuffix(failed.Path, draftSuffix):
		return fmt.Errorf("cannot write %s: %w", path, failed.Err)
	}
	return err
}
