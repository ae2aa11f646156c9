package scenario

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/userinput"
)

// shop has a row of every kind, and bounds that are finite and infinite.
const shop = `
[model]
sense = "maximize"
objective = "3 a1 + 2 a2 + 5 b + 7"
[model.constraints]
cap_1 = "a1 + a2 <= 10"
cap_2 = "a1 + 2 b >= 4"
fix = "a2 - b = 1"
band = "2 <= a1 + b <= 8"
co2 = "0.5 a1 + 4 b <= inf"
[model.bounds]
a1 = [1, 6]
b = [-inf, inf]
`

// write saves a sweep as plan.toml, and a table beside it as cases.csv.
func write(t testing.TB, sweep string, table ...string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range map[string]string{"plan.toml": sweep, "cases.csv": strings.Join(table, "\n")} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, "plan.toml")
}

func loadFile(t testing.TB, path string) *Plan {
	t.Helper()
	p, err := Load(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = p.Close() })
	return p
}

func load(t testing.TB, sweep string, table ...string) *Plan {
	t.Helper()
	return loadFile(t, write(t, sweep, table...))
}

// refused demands bad input whose message begins with the path and holds want.
func refused(t *testing.T, want, sweep string, table ...string) {
	t.Helper()
	path := write(t, sweep, table...)
	_, err := Load(path)
	if !userinput.IsBad(err) || !strings.HasPrefix(err.Error(), path+": ") || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v\nwant bad input with: %s", err, want)
	}
}

func noted(t *testing.T, p *Plan, want string) {
	t.Helper()
	if !strings.Contains(strings.Join(p.Notes, "\n"), want) {
		t.Errorf("the notes %q lack %q", p.Notes, want)
	}
}

func fill(t testing.TB, p *Plan, first int64, n int) *Block {
	t.Helper()
	b := new(Block)
	if err := p.Fill(b, first, n); err != nil {
		t.Fatal(err)
	}
	return b
}

func whole(t testing.TB, p *Plan) *Block { return fill(t, p, 0, int(p.Count)) }

// prints compares by the shortest decimals that read back the same, and so exactly.
func prints(t *testing.T, what string, got any, want string) {
	t.Helper()
	if text := fmt.Sprint(got); text != want {
		t.Errorf("%s:\n got %s\nwant %s", what, text, want)
	}
}

// adding returns a parameter that takes the given values and has some effect.
func adding(name, values string) string {
	return fmt.Sprintf("[parameters.%s]\nadd.cost = 'b'\n%s\n", name, values)
}
