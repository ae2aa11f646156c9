package sweepfile

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"unicode"

	"github.com/lpsweep/lpsweep/internal/names"
)

const backslashHint = `a backslash in "double quotes" starts an escape, so write a Windows path ` +
	`in single quotes, 'data\plan.mps', or with slashes, "data/plan.mps"`

var windowsRoot = regexp.MustCompile(`^([A-Za-z]:[\\/]|\\\\)`)

func hasControl(s string) bool { return strings.ContainsFunc(s, unicode.IsControl) }

// path reads the name of a file that exists, relative to folder. Backslashes separate folders on
// every system, so that a sweep written on Windows runs anywhere.
func (n *node) path(folder string) string {
	written := n.text()
	if hasControl(written) {
		n.failf("%q holds a control character; %s", written, backslashHint)
	} else if strings.TrimSpace(written) == "" {
		n.failf("is empty; give the name of a file")
	}
	var path string
	var err error
	for _, path = range []string{written, strings.ReplaceAll(strings.TrimSpace(written), `\`, "/")} {
		if !filepath.IsAbs(path) {
			path = join(folder, path)
		}
		if _, err = os.Stat(path); err == nil {
			return path
		}
	}
	switch {
	case runtime.GOOS != "windows" && windowsRoot.MatchString(written):
		n.failf(`%s is a path on a Windows machine; write it relative to the sweep file, as in "data/plan.mps"`, written)
	case errors.Is(err, fs.ErrNotExist):
		n.failf("there is no file %s (paths start from the sweep file's folder)%s", path, similarFile(path))
	default:
		n.failf("%w", err)
	}
	return path
}

// folderOf is filepath.Dir without the cleaning, which takes no heed of links.
func folderOf(path string) string {
	folder, _ := filepath.Split(path)
	return cmp.Or(folder, "./")
}

// join is filepath.Join, but where folder is a link, .. leads out of its target, as in a shell's commands.
func join(folder, path string) string {
	tidy, whole := filepath.Join(folder, path), folder+path
	byTidy, _ := os.Stat(tidy)
	if byWhole, err := os.Stat(whole); err == nil && !os.SameFile(byTidy, byWhole) {
		return whole
	}
	return tidy
}

func similarFile(path string) string {
	entries, _ := os.ReadDir(filepath.Dir(path)) // no folder, no suggestion
	files := make([]string, len(entries))
	for i, entry := range entries {
		files[i] = entry.Name()
	}
	return names.Suggest(filepath.Base(path), files)
}

// Stem returns a file's name without its ending, and without a second one that marks compression.
func Stem(name string) string {
	stem := uncompressed(name)
	if stem = strings.TrimSuffix(stem, filepath.Ext(stem)); strings.Trim(stem, ".") == "" {
		return "sweep"
	}
	return stem
}

func uncompressed(name string) string {
	if ending := filepath.Ext(name); strings.EqualFold(ending, ".gz") || strings.EqualFold(ending, ".bz2") {
		return strings.TrimSuffix(name, ending)
	}
	return name
}
