package starter

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/testenv"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/modelfile"
	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/solver"
)

// planFor loads the starter of a model, as it stands or with its commented example in force.
func planFor(t *testing.T, m *model.Model, path string, uncomment bool) *scenario.Plan {
	t.Helper()
	text, err := Sweep(t.Context(), m, Source{File: path, Relax: true})
	if err != nil {
		t.Fatal(err)
	}
	if uncomment {
		text = []byte(strings.NewReplacer("# [", "[", "# values", "values", "# add.", "add.").Replace(string(text)))
	}
	sweep := filepath.Join(t.TempDir(), "starter.toml")
	if err := os.WriteFile(sweep, text, 0o600); err != nil {
		t.Fatal(err)
	}
	plan, err := scenario.Load(sweep)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return plan
}

func fromText(t *testing.T, name, text string) (*model.Model, string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	m, _, err := modelfile.Read(path, modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m, path
}

func statusAt(t *testing.T, plan *scenario.Plan, value float64) solver.Status {
	theta := make([]float64, len(plan.Parameters))
	for k := range theta {
		theta[k] = value
	}
	_, result, err := solve(t.Context(), plan.Family.At(theta))
	if err != nil {
		t.Fatal(err)
	}
	return result.Status
}

func TestParametersOfOddModels(t *testing.T) {
	for text, want := range map[string]string{
		"max\n 3 a + b + 2 c\nst\n w: a + b + 3 c <= 30\n l: 2 a + 2 b + 5 c <= 24\n m: 4 a + b + 2 c <= 36\nend": "rhs_m rhs_l cost_a cost_b",

		"min\n x\nend":                                 "cost_x",
		"min\n 0 x\nst\n c: x >= 0\nend":               "rhs_c cost_x",
		"min\n x\nst\n c: x >= 9e19\nend":              "rhs_c cost_x",
		"min\n x\nbounds\n 2 <= x <= 1\nend":           "bound_relief",
		"min\n x + X\nst\n a: x >= 1\n A: X >= 1\nend": "rhs_a rhs_A_2 cost_x cost_X_2",
	} {
		m, path := fromText(t, "m.lp", text)
		var names []string
		for _, p := range planFor(t, m, path, false).Parameters {
			if names = append(names, p.Name); p.Low >= p.High || p.Base < p.Low || p.Base > p.High {
				t.Errorf("%q: %+v", text, p)
			}
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
		if plan := planFor(t, m, path, true); len(plan.Parameters) != len(names)+1 {
			t.Errorf("%q: the commented example adds no parameter", text)
		}
	}
}

func TestOddNamesStayExact(t *testing.T) {
	const text = "NAME\nROWS\n N o\n G *\n G \"\\'#é\u202e\nCOLUMNS\n * o 1 * 1\n a.b]=* o 2 \"\\'#é\u202e 1\nRHS\n r * 1 \"\\'#é\u202e 1\nENDATA\n"
	m, path := fromText(t, "it's #1.mps", text)
	plan := planFor(t, m, path, false)
	for k, d := range plan.Family.Directions {
		if len(d.RHS)+len(d.Cost) != 1 {
			t.Errorf("%s moves %v", plan.Parameters[k].Name, d)
		}
	}
	if len(plan.Parameters) != 4 || len(plan.Outputs) != 8 {
		t.Errorf("got %v and %v", plan.Parameters, plan.Outputs)
	}
}

func TestReliefLeadsToAnOptimum(t *testing.T) {
	for _, text := range []string{
		"min\n x\nst\n a: x + y >= 5\n b: x + y <= 2\n c: y = -1\nend",
		"min\n x\nst\n a: x <= 1\nbounds\n 3 <= x <= 2\nend",
		"max\n x + 2 y\nst\n a: x - y <= 1\nend",
		"min\n 3 x - y\nst\n a: x + y <= 1\nbounds\n x free\nend",
		"min\n - x\nst\n a: y <= -1\nend", // infeasible, and unbounded once it is not
	} {
		m, path := fromText(t, "m.lp", text)
		if plan := planFor(t, m, path, false); statusAt(t, plan, 0.95) == solver.Optimal || statusAt(t, plan, 1) != solver.Optimal {
			t.Errorf("%q: an optimum does not begin at 1", text)
		}
	}
}

func TestEverySmallCorpusModelGetsAStarter(t *testing.T) {
	count := 0
	err := filepath.WalkDir(testenv.Corpus(t), func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if info, err := entry.Info(); err != nil || info.Size() > 8000 {
			return err
		}
		if m, _, err := modelfile.Read(path, modelfile.Options{Relax: true}); err == nil && m.NumVariables() > 0 {
			if count++; planFor(t, m, path, false).Count < 9 {
				t.Errorf("%s: too few scenarios", path)
			}
		}
		return nil
	})
	if err != nil || count < 20 {
		t.Errorf("%d models, %v", count, err)
	}
}
