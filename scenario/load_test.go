package scenario

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/testenv"
	"github.com/lpsweep/lpsweep/internal/userinput"
)

func publicSweeps(t testing.TB) []string {
	paths, _ := filepath.Glob(filepath.Join(testenv.Corpus(t), "../sweeps/*.toml"))
	if len(paths) == 0 {
		t.Fatal("there are no sweeps beside the corpus")
	}
	return paths
}

func TestPublicSweepsLoadWithoutNotes(t *testing.T) {
	for _, path := range publicSweeps(t) {
		for _, note := range loadFile(t, path).Notes {
			if !strings.Contains(note, "no variables or duals are recorded") {
				t.Errorf("%s: %s", path, note)
			}
		}
	}
}

func BenchmarkLoad(b *testing.B) {
	for _, path := range publicSweeps(b) {
		b.Run(filepath.Base(path), func(b *testing.B) {
			for b.Loop() {
				loadFile(b, path).Fingerprint()
			}
		})
	}
}

// FuzzLoad demands that a sweep is refused as bad input, or else gives a plan that a worker takes.
func FuzzLoad(f *testing.F) {
	f.Add(shop+adding("t", "range = [0, 1]\nstep = 0.3\nscale.upper = '*'")+"[output]\ntotals.a = { 'a*' = 2 }", "")
	f.Add(sampled("sobol", 9)+adding("t", "values = [1, 2]\nweights = [1, 0]\nadd.price = 'co2'"), "")
	f.Add("[model]\nc = [1]\nA = [[2]]\nb = [3]\nrelations = '>='\n[parameters.t]\nvalues = [1]\nset.rhs = {r1 = 2}", "")
	f.Add(tabled+adding("t", ""), "title\n\nlabel;t;rhs:fix;notes\n\"a;b\";1.234,5;2%;c\n")
	path := write(f, "")
	f.Fuzz(func(t *testing.T, sweep, table string) {
		if strings.Contains(strings.ToLower(sweep), "file") || strings.ContainsAny(sweep, `/\`) {
			return // it could name any file on this machine
		}
		for name, text := range map[string]string{path: sweep, filepath.Join(filepath.Dir(path), "cases.csv"): table} {
			if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		p, err := Load(path)
		if err != nil {
			if !userinput.IsBad(err) {
				t.Fatalf("not marked as bad input: %v", err)
			}
			return
		}
		defer func() { _ = p.Close() }()
		if err := new(Plan).UnmarshalBinary(encoded(t, p)); err != nil {
			t.Fatal(err)
		}
		for _, n := range []int64{0, p.Count / 2, p.Count - 1} {
			for k, column := range fill(t, p, n, 1).Values {
				if q := p.Parameters[k]; !(column[0] >= q.Low && column[0] <= q.High) {
					t.Fatalf("scenario %d has %g for %+v", n, column[0], q)
				}
			}
		}
	})
}

func ExampleLoad() {
	plan, err := Load("../configs/factory.toml")
	if err != nil {
		fmt.Println(err)
		return
	}
	defer func() { _ = plan.Close() }()
	theta, _ := plan.Scenario(4065)
	m := plan.Family.At(theta)
	fmt.Println(plan.Count, theta, m.RowUpper, m.Cost)
	// Output: 8181 [40 2.5] [30 40 36] [3 1 2.5]
}
