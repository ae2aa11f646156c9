package html

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep"
	"github.com/lpsweep/lpsweep/store"
)

// joinery's objective has kinks at 18 and 60 hours, and at a table profit of 13/6 and 7.5.
// With fewer than 0 hours it is infeasible.
const joinery = `
[model]
sense = "maximize"
objective = "3 chairs + stools + 2 tables"
[model.constraints]
wood = "chairs + stools + 3 tables <= 30"
labour = "2 chairs + 2 stools + 5 tables <= 24"
machine = "4 chairs + stools + 2 tables <= 36"
`

// joinerySweep moves the hours and the profit, with the given [sweep] keys and more keys for each.
func joinerySweep(sweep, hours, profit string) string {
	return fmt.Sprintf(`%s
[sweep]
%s
[parameters.hours]
range = [-11, 80]
unit = "h"
set.rhs = "labour"
%s
[parameters.profit]
range = [0, 10]
set.cost = "tables"
%s
`, joinery, sweep, hours, profit)
}

// boxSweep has n parameters, of which the one numbered k moves the objective by k.
func boxSweep(n int, sweep, keys string) string {
	var terms, parameters []string
	for k := 1; k <= n; k++ {
		terms = append(terms, fmt.Sprintf("%d v%d", k, k))
		parameters = append(parameters, fmt.Sprintf("[parameters.p%d]\nrange = [1, 2]\nbase = 1\nset.lower = 'v%d'\n%s", k, k, keys))
	}
	return fmt.Sprintf("[model]\nobjective = '%s'\n[sweep]\n%s\n%s\n[output]\nvariables = '*'\n",
		strings.Join(terms, " + "), sweep, strings.Join(parameters, "\n"))
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// solve runs a sweep, given with the names and contents of the files that it needs.
func solve(t testing.TB, sweep string, files ...string) *store.Results {
	t.Helper()
	dir := t.TempDir()
	for files = append(files, "sweep.toml", sweep); len(files) > 0; files = files[2:] {
		must(t, os.WriteFile(filepath.Join(dir, files[0]), []byte(files[1]), 0o666))
	}
	return solveFile(t, filepath.Join(dir, "sweep.toml"))
}

func solveFile(t testing.TB, path string) *store.Results {
	t.Helper()
	dir := t.TempDir()
	_, err := lpsweep.Run(t.Context(), path, lpsweep.Options{Out: dir})
	must(t, err)
	results, err := store.OpenResults(dir)
	must(t, err)
	t.Cleanup(func() { _ = results.Close() })
	return results
}

func pageOf(t testing.TB, results *store.Results) []byte {
	t.Helper()
	var page bytes.Buffer
	must(t, Write(t.Context(), &page, results))
	return page.Bytes()
}
