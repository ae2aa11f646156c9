package engine_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/engine"
	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/modelfile"
	"github.com/lpsweep/lpsweep/scenario"
)

// sweep is a plan, with the Start that a worker would receive.
type sweep struct {
	t     *testing.T
	text  string
	plan  *scenario.Plan
	start *engine.Start
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// prepare loads a sweep file over the model. table is the text of cases.csv.
func prepare(t *testing.T, m *model.Model, text, table string) sweep {
	t.Helper()
	dir := t.TempDir()
	_, err := modelfile.Write(filepath.Join(dir, "model.mps"), m)
	check(t, err)
	check(t, os.WriteFile(filepath.Join(dir, "cases.csv"), []byte(table), 0o600))
	check(t, os.WriteFile(filepath.Join(dir, "sweep.toml"), []byte("model.file = 'model.mps'\n"+text), 0o600))
	plan, err := scenario.Load(filepath.Join(dir, "sweep.toml"))
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return newSweep(t, plan, text)
}

func newSweep(t *testing.T, plan *scenario.Plan, text string) sweep {
	t.Helper()
	t.Cleanup(func() { check(t, plan.Close()) })
	s := sweep{t, text, plan, new(engine.Start)}
	check(t, s.start.UnmarshalBinary(s.encodedStart()))
	return s
}

func (s sweep) encodedStart() []byte {
	s.t.Helper()
	start, err := engine.Prepare(s.t.Context(), s.plan)
	check(s.t, err)
	data, err := start.MarshalBinary()
	check(s.t, err)
	return data
}

func (s sweep) newEngine() *engine.Engine {
	s.t.Helper()
	e, err := engine.New(s.plan, s.start)
	check(s.t, err)
	return e
}

// solve solves into b the chunk from first on, or what the plan has left of it.
func (s sweep) solve(e *engine.Engine, b *batch.Batch, first int64, size int) *batch.Batch {
	s.t.Helper()
	check(s.t, s.plan.Fill(&b.Input, first, int(min(int64(size), s.plan.Count-first))))
	check(s.t, e.Solve(s.t.Context(), b))
	return b
}

func (s sweep) solveWhole() *batch.Batch {
	s.t.Helper()
	return s.solve(s.newEngine(), new(batch.Batch), 0, int(s.plan.Count))
}

var (
	designs = []scenario.Design{scenario.Grid, scenario.OneAtATime, scenario.Random, scenario.LHS, scenario.Sobol, scenario.Table}
	effects = []string{
		"set.rhs", "scale.rhs", "add.rhs", "set.cost", "scale.cost", "add.cost", "add.price",
		"set.lower", "scale.lower", "add.lower", "set.upper", "scale.upper", "add.upper",
	}
)

const solutionOutputs = "[output]\nslopes = '*'\nvariables = '*'\nreduced_costs = '*'\nduals = '*'\nactivities = '*'\n" +
	"totals = { mix = { x1 = 2, x2 = -0.5 } }\n"

// randomSweep draws a model and a sweep over it. Seeds go through every design with every effect.
func randomSweep(t *testing.T, seed int) sweep {
	t.Helper()
	r, design := lptest.Rand(seed), designs[seed%len(designs)]
	size := []int{4, 8, 25}[r.IntN(3)]
	m := lptest.Random(r, lptest.Shape{
		Rows: size, Variables: size + r.IntN(size), Density: 3.5 / float64(size), Solvable: r.IntN(8) > 0, Degenerate: r.IntN(3) == 0,
	})
	count := 1 + r.IntN(3)
	text, table := fmt.Sprintf("[sweep]\ndesign = %q\n", design), ""
	switch design {
	case scenario.Grid:
	case scenario.OneAtATime:
		count++
	case scenario.Table:
		text, table = text+"table = 'cases.csv'\n", randomTable(r, count)
	default:
		text += fmt.Sprintf("samples = 150\nseed = %d\n", seed)
		count += 20 * (r.IntN(4) / 3) // with many parameters no scenario is near another
	}
	taken := map[string]bool{}
	for k := range count {
		text += fmt.Sprintf("[parameters.p%d]\n", k) + randomValues(r, design, count)
		moves := randomEffect(r, m, effects[(seed/len(designs)+5*k)%len(effects)], taken)
		if second := randomEffect(r, m, effects[r.IntN(len(effects))], taken); r.IntN(2) == 0 && second[:9] != moves[:9] {
			moves += second
		}
		text += moves
	}
	text += solutionOutputs + []string{"", "", "slacks = '*'\n", "rhs_ranges = '*'\ncost_ranges = '*'\n"}[r.IntN(4)]
	return prepare(t, m, text, table)
}

// randomValues keeps to binary fractions, so that many scenarios lie exactly on a kink or an edge.
func randomValues(r *rand.Rand, design scenario.Design, parameters int) string {
	low, span := -float64(r.IntN(3)), float64(int(1)<<r.IntN(4))
	switch {
	case design == scenario.Table:
		return ""
	case r.IntN(5) == 0:
		return "values = [1, 1.25, 1.5, 4, 0.5, 0.25, 0, -2]\n"
	case design == scenario.Grid:
		return fmt.Sprintf("range = [%v, %v]\npoints = %d\n", low, low+span, 1+[]int{256, 16, 4 << r.IntN(2)}[parameters-1])
	case design == scenario.OneAtATime:
		return fmt.Sprintf("range = [%v, %v]\npoints = 65\n", low, low+span)
	}
	return fmt.Sprintf("range = [%v, %v]\n", low/float64(parameters), (low+span)/float64(parameters))
}

func randomTable(r *rand.Rand, parameters int) string {
	lines := []string{"label,cost:x1"}
	for k := range parameters {
		lines[0] += fmt.Sprintf(",p%d", k)
	}
	for row := range 150 {
		line := fmt.Sprintf("case %d", row)
		for range 1 + parameters {
			line += fmt.Sprintf(",%v", float64(r.IntN(17)-6)/4)
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

// randomEffect writes an effect on a few entries that can take it. An entry is set or scaled once.
func randomEffect(r *rand.Rand, m *model.Model, effect string, taken map[string]bool) string {
	verb, target, _ := strings.Cut(effect, ".")
	names, able := m.VariableNames, func(int) bool { return true }
	switch target {
	case "price":
		names = m.RowNames
	case "rhs":
		names, able = m.RowNames, func(i int) bool { return !math.IsInf(m.RowLower[i], 0) || !math.IsInf(m.RowUpper[i], 0) }
	case "cost":
		able = func(j int) bool { return j > 0 } // x1's belongs to the table
	case "lower":
		able = func(j int) bool { return verb == "set" || !math.IsInf(m.Lower[j], 0) }
	case "upper":
		able = func(j int) bool { return verb == "set" || !math.IsInf(m.Upper[j], 0) }
	}
	var items []string
	for _, k := range r.Perm(len(names)) {
		key := target + " " + names[k]
		if !able(k) || taken[key] || len(items) > r.IntN(3) {
			continue
		}
		taken[key] = verb != "add"
		if verb == "scale" {
			items = append(items, fmt.Sprintf("%q", names[k]))
		} else {
			items = append(items, fmt.Sprintf("%s = %v", names[k], []float64{1, -1, 2, 0.5}[r.IntN(4)]))
		}
	}
	switch {
	case len(items) == 0:
		return "add.cost = 'x2'\n"
	case verb == "scale":
		return fmt.Sprintf("%s = [%s]\n", effect, strings.Join(items, ", "))
	}
	return fmt.Sprintf("%s = { %s }\n", effect, strings.Join(items, ", "))
}
