package table

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/lpsweep/lpsweep/internal/testenv"
)

func TestSavedByLibraries(t *testing.T) {
	dir := t.TempDir()
	python := testenv.Python(t, "pandas", "polars", "pyarrow", "duckdb", "openpyxl")
	if out, err := exec.Command(python, "testdata/save.py", dir).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	good, _ := filepath.Glob(filepath.Join(dir, "good_*"))
	if len(good) == 0 {
		t.Fatal("nothing was saved")
	}
	for _, path := range good {
		name := filepath.Base(path)
		reads(t, name, path, cases)
		refuses(t, filepath.Join(dir, "gap"+name[len("good"):]), `column "b": the cell is empty`)
		content, err := os.ReadFile(path)
		must(t, err)
		for _, kept := range []int{len(content) / 4, len(content) - 20} {
			refuses(t, save(t, string(content[:kept])), "")
		}
	}
	refuses(t, filepath.Join(dir, "nested.parquet"), "holds lists or records")
	refuses(t, filepath.Join(dir, "nan.parquet"), `row 2, column "a": NaN is not a number`)
	refuses(t, filepath.Join(dir, "null_row.parquet"), `row 2, column "a": the cell is empty`)
}
