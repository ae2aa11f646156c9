package textfile

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// missingFile is fs.ErrNotExist with a hint for paths that were written on Windows.
type missingFile struct{ path string }

func (missingFile) Unwrap() error { return fs.ErrNotExist }

func (e missingFile) Error() string {
	if runtime.GOOS != "windows" && strings.Contains(e.path, `\`) {
		return "no such file; on this system, write / between folders, and no drive letter"
	}
	entries, _ := os.ReadDir(filepath.Dir(e.path)) // without a listing there is just no hint
	for _, entry := range entries {
		if name := filepath.Base(e.path); entry.Name() != name && strings.EqualFold(entry.Name(), name) {
			return fmt.Sprintf("no such file; did you mean %q? Letter case counts", entry.Name())
		}
	}
	return "no such file"
}
