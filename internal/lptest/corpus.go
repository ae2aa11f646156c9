package lptest

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/testenv"
	"github.com/lpsweep/lpsweep/model"
)

// Known is a public model with its right answer.
type Known struct {
	Name      string // such as netlib/afiro
	Path      string
	Status    string
	Objective float64
}

// Read reads the model.
func (k Known) Read(t testing.TB) *model.Model { return read(t, k.Path) }

// EachKnown runs a parallel subtest for each model in the given folders of the corpus, so that
// one failure hides no other. The models named in slow are left out unless Slow.
func EachKnown(t *testing.T, folders, slow []string, test func(*testing.T, Known)) {
	t.Helper()
	dir := testenv.Corpus(t)
	table, err := os.ReadFile(filepath.Join(dir, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	found := 0
	for line := range strings.Lines(string(table)) {
		cells := strings.Split(strings.TrimRight(line, "\r\n"), "\t") // file, rows, columns, status, objective
		if !slices.Contains(folders, path.Dir(cells[0])) {
			continue
		}
		found++
		known := Known{Path: filepath.Join(dir, cells[0]), Status: cells[3]}
		known.Name, _, _ = strings.Cut(cells[0], ".")
		if known.Status == "optimal" {
			if known.Objective, err = strconv.ParseFloat(cells[4], 64); err != nil {
				t.Fatal(err)
			}
		}
		t.Run(known.Name, func(t *testing.T) {
			if slices.Contains(slow, known.Name) && !Slow() {
				t.Skip("a slow model; set LPSWEEP_SLOW=1")
			}
			t.Parallel()
			test(t, known)
		})
	}
	if found == 0 {
		t.Fatalf("%s lists no model in %v", dir, folders)
	}
}
