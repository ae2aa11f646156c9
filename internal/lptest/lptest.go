// Package lptest makes linear programs for tests, and judges answers to them without a solver.
package lptest

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/modelfile"
)

// Slow reports whether LPSWEEP_SLOW asks for the slowest models and for many more random cases.
func Slow() bool { return os.Getenv("LPSWEEP_SLOW") != "" }

// Seeds returns how many random cases a test should try, given its usual number.
func Seeds(usual int) int {
	if Slow() {
		return 30 * usual
	}
	return usual
}

// Near reports whether got is within a relative tolerance of want, or an absolute one below 1.
func Near(got, want, tolerance float64) bool {
	return got == want || !math.IsInf(want, 0) && math.Abs(got-want) <= tolerance*max(1, math.Abs(want))
}

// Parse reads the text of an LP file, in which a semicolon ends a line and "end" is left out.
func Parse(t testing.TB, text string) *model.Model {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model.lp")
	if err := os.WriteFile(path, []byte(strings.ReplaceAll(text, ";", "\n")+"\nend\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	return read(t, path)
}

func read(t testing.TB, path string) *model.Model {
	t.Helper()
	m, _, err := modelfile.Read(path, modelfile.Options{Relax: true})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// Text spells a model out, for the message of a failed test.
func Text(m *model.Model) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%v %v + %v\n", m.Sense, m.Cost, m.Constant)
	rows := m.A.Transpose(m.NumRows())
	for i, name := range m.RowNames {
		fmt.Fprintf(&text, "%s: %v <=", name, m.RowLower[i])
		index, value := rows.Column(i)
		for k, j := range index {
			fmt.Fprintf(&text, " %+g %s", value[k], m.VariableNames[j])
		}
		fmt.Fprintf(&text, " <= %v\n", m.RowUpper[i])
	}
	fmt.Fprintf(&text, "lower %v\nupper %v", m.Lower, m.Upper)
	return text.String()
}

// must returns the model of a builder whose input is known to be valid.
func must(b *model.Builder) *model.Model {
	m, err := b.Model()
	if err != nil {
		panic(err)
	}
	return m
}
