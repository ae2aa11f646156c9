package engine_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/solver"
)

var (
	designs = []scenario.Design{scenario.Grid, scenario.OneAtATime, scenario.Random, scenario.LHS, scenario.Sobol, scenario.Table}
	// effects are every verb and target, and three uses of them that studies have.
	effects = []string{
		"set.rhs", "scale.rhs", "add.rhs", "set.cost", "scale.cost", "add.cost", "add.price",
		"set.lower", "scale.lower", "add.lower", "set.upper", "scale.upper", "add.upper",
		switchOff, crossBounds, liftLimit,
	}
)

const (
	switchOff   = "switch off"
	crossBounds = "cross"
	liftLimit   = "lift" // in a table; elsewhere the limit only moves
)

// smallModel draws a model in integers, or one rescaled so that no sum is exact.
func smallModel(r *rand.Rand) *model.Model {
	size := []int{4, 8, 25, 25, 60, 60, 210}[r.IntN(7)] // the last is presolved
	var m *model.Model
	switch r.IntN(12) {
	case 0:
		m = lptest.Blend(r)
	case 1, 2, 3:
		m = lptest.Network(r, size)
	default:
		m = lptest.Random(r, lptest.Shape{
			Rows: size, Variables: size + r.IntN(size), Density: 3.5 / float64(size), Solvable: r.IntN(8) > 0, Degenerate: r.IntN(3) == 0,
		})
	}
	if r.IntN(4) == 0 {
		m = lptest.Disguise(r, m, 10)
	}
	return m
}

// generator writes a sweep over a model. Values are binary fractions, so that in a model of
// integers many scenarios lie exactly on a kink or an edge.
type generator struct {
	*rand.Rand
	model      *model.Model
	design     scenario.Design
	parameters int
	variables  int             // before any elastic ones
	optimum    []float64       // values, then activities; zero if the model has none
	taken      map[string]bool // entries that are set or scaled
}

// parameter is drawn as its effects and the values that suit them.
type parameter struct {
	effects      string
	base, spread float64
	values       []float64 // if nil, base ± spread
}

// generateSweep draws a sweep over m. Seeds go through every design with every effect.
func generateSweep(t *testing.T, m *model.Model, seed int, r *rand.Rand) sweep {
	t.Helper()
	if r.IntN(12) == 0 {
		if s, ok := generateEdgeSweep(t, m, seed, r); ok {
			return s
		}
	}
	g := generator{Rand: r, design: designs[seed%len(designs)], taken: map[string]bool{}, variables: m.NumVariables()}
	g.parameters = []int{1, 2, 2, 3, 3, 4 + r.IntN(13), 17 + r.IntN(40), 50 + r.IntN(251)}[r.IntN(8)]
	if r.IntN(4+g.parameters/2) > 3 { // else hardly a scenario of many parameters would be feasible
		m = lptest.Elastic(m)
	}
	g.model, g.optimum = m, optimumOf(t, m)
	text := fmt.Sprintf("[sweep]\ndesign = %q\n", g.design)
	switch g.design {
	case scenario.Table:
		text += "table = 'cases.csv'\n"
	case scenario.Random, scenario.LHS, scenario.Sobol:
		text += fmt.Sprintf("samples = %d\nseed = %d\n", 20+r.IntN(250), seed)
	}
	if r.IntN(12) == 0 {
		text += fmt.Sprintf("iteration_limit = %d\n", 1+r.IntN(20))
	}
	first, mixed := seed/len(designs), r.IntN(2) == 0 // most studies repeat one kind of effect
	parameters := make([]parameter, g.parameters)
	for k := range parameters {
		effect := effects[first%len(effects)]
		if mixed && k > 0 {
			effect = effects[r.IntN(len(effects))]
		}
		parameters[k] = g.parameter(effect)
		text += fmt.Sprintf("[parameters.p%d]\nbase = %v\n%s%s", k, parameters[k].base, g.values(&parameters[k], k), parameters[k].effects)
	}
	text += solutionOutputs + []string{"", "", "slacks = '*'\n", "rhs_ranges = '*1'\ncost_ranges = '*1'\n"}[r.IntN(4)]
	if !slices.ContainsFunc(m.RowNames, func(name string) bool {
		return strings.HasSuffix(name, "1") && g.hasSide(slices.Index(m.RowNames, name))
	}) {
		text = strings.NewReplacer("rhs_ranges = '*1'", "", "duals = '*'", "duals = true", "slacks = '*'", "").Replace(text)
	}
	return prepare(t, m, text, g.table(parameters))
}

// edgeWidth is the relative miss within which a scenario may be called optimal or infeasible.
const edgeWidth = 1e-5

// generateEdgeSweep caps m's objective at its optimum, and sweeps the cap across that by steps of
// every size. It reports false if there is no optimum.
func generateEdgeSweep(t *testing.T, m *model.Model, seed int, r *rand.Rand) (sweep, bool) {
	t.Helper()
	_, result := solve(t, m)
	if result.Status != solver.Optimal {
		return sweep{}, false
	}
	optimum, values := result.Objective-m.Constant, []string{"0", "1e-3", "-1e-3"}
	for range 30 {
		values = append(values, fmt.Sprintf("%.1e", math.Pow(10, -16+10*r.Float64())*float64(1-2*r.IntN(2))))
	}
	design, list := designs[seed%len(designs)], fmt.Sprintf("values = [%s]\n", strings.Join(values, ", "))
	text := fmt.Sprintf("[sweep]\ndesign = %q\n", design)
	switch design {
	case scenario.Table:
		text, list = text+"table = 'cases.csv'\n", ""
	case scenario.Random, scenario.LHS, scenario.Sobol:
		text += "samples = 40\n"
	}
	text += fmt.Sprintf("[parameters.miss]\n%sadd.rhs = { objective_cap = %v }\n", list, 1+math.Abs(optimum))
	s := prepare(t, lptest.WithCap(r, m, optimum), text+solutionOutputs, "miss\n"+strings.Join(values, "\n"))
	s.onEdge = func(b *batch.Batch, at int) bool { return math.Abs(b.Input.Values[0][at]) < edgeWidth }
	return s, true
}

func solve(t *testing.T, m *model.Model) (*solver.Solver, solver.Result) {
	s, err := solver.New(m, solver.Options{})
	check(t, err)
	result, err := s.Solve(t.Context())
	check(t, err)
	return s, result
}

func optimumOf(t *testing.T, m *model.Model) []float64 {
	s, result := solve(t, m)
	values := make([]float64, m.NumVariables()+m.NumRows())
	for j := 0; j < len(values) && result.Status == solver.Optimal; j++ {
		values[j] = float64(float32(s.Value(j))) // so that the sweep outlasts a change in the solver's rounding
	}
	return values
}

func (g *generator) values(p *parameter, k int) string {
	points := 0
	switch g.design {
	case scenario.Table:
		return ""
	case scenario.OneAtATime:
		points = 1 + 1<<g.IntN(7)/g.parameters
	case scenario.Grid:
		if points = []int{257, 17, 5}[min(g.parameters, 3)-1]; g.parameters > 3 {
			points = 2
		}
		if k%(g.parameters/8+1) != 0 { // a grid has room for few axes
			return fmt.Sprintf("values = [%v]\n", g.draw(p))
		}
	}
	switch {
	case p.values != nil:
		values := slices.DeleteFunc(slices.Clone(p.values), func(v float64) bool { return math.IsInf(v, 0) })
		if g.parameters > 3 && points > 0 {
			values = values[:min(len(values), points)]
		}
		return fmt.Sprintf("values = %s\n", strings.ReplaceAll(fmt.Sprint(values), " ", ", "))
	case points == 1:
		return fmt.Sprintf("values = [%v]\n", g.draw(p))
	case points > 1:
		return fmt.Sprintf("range = [%v, %v]\npoints = %d\n", p.base-p.spread, p.base+p.spread, points)
	}
	return fmt.Sprintf("range = [%v, %v]\n", p.base-p.spread, p.base+p.spread)
}

// draw returns a finite value of p.
func (g *generator) draw(p *parameter) float64 {
	if p.values == nil {
		return p.base + p.spread*float64(g.IntN(17)-8)/8
	}
	if value := p.values[g.IntN(len(p.values))]; !math.IsInf(value, 0) {
		return value
	}
	return p.base
}

// table moves every parameter in each row, or only a few.
func (g *generator) table(parameters []parameter) string {
	if g.design != scenario.Table {
		return ""
	}
	var text strings.Builder
	text.WriteString("label")
	for k := range parameters {
		fmt.Fprintf(&text, ",p%d", k)
	}
	moved := []int{2, len(parameters)}[g.IntN(2)]
	for row := range 20 + g.IntN(200) {
		fmt.Fprintf(&text, "\ncase %d", row)
		for _, p := range parameters {
			switch {
			case g.IntN(len(parameters)) >= moved:
				fmt.Fprintf(&text, ",%v", p.base)
			case p.values != nil:
				fmt.Fprintf(&text, ",%v", p.values[g.IntN(len(p.values))])
			default:
				fmt.Fprintf(&text, ",%v", g.draw(&p))
			}
		}
	}
	return text.String()
}

func (g *generator) parameter(effect string) parameter {
	p := parameter{base: 1, spread: math.Ldexp(1, 2-g.IntN(7))}
	if g.parameters > 3 {
		p.spread /= 8
	}
	switch effect {
	case switchOff:
		p.effects, p.values = g.switchOff(), append([]float64{0}, slices.Repeat([]float64{1}, 1+g.parameters/4)...)
	case crossBounds:
		p.effects, p.values = g.cross(), []float64{1, 2.5, 2, 2 + 1e-12, 0, 1.5}
		g.Shuffle(len(p.values), func(a, b int) { p.values[a], p.values[b] = p.values[b], p.values[a] })
		p.values = append(p.values, slices.Repeat([]float64{1}, 3*g.parameters)...)
	case liftLimit:
		p.effects, p.values = g.lift(), []float64{2, math.Inf(1), 0, 1, math.Inf(1), -0.25}
	default:
		p.effects = g.effect(effect)
		if strings.HasPrefix(effect, "add") {
			p.base = 0
		}
		if second := effects[g.IntN(slices.Index(effects, switchOff))]; g.IntN(3) == 0 && second != effect && (second[0] == 'a') == (p.base == 0) {
			p.effects += g.effect(second)
		}
		if g.IntN(4+g.parameters) == 0 {
			p.values = []float64{p.base, 0.25, 1.25, 1.5, 4, 0.5, 0, -2}
		}
	}
	if p.effects == "" {
		return parameter{effects: fmt.Sprintf("add.cost = 'x%d'\n", 1+g.IntN(g.variables)), spread: p.spread}
	}
	return p
}

func finite(v float64) bool { return !math.IsInf(v, 0) }

func (g *generator) hasSide(i int) bool {
	return finite(g.model.RowLower[i]) || finite(g.model.RowUpper[i])
}

// pick finds a variable or row that suits, one in use if it can, and takes the given targets of it.
func (g *generator) pick(target string, suits func(int) bool, take ...string) (k int, name string, found bool) {
	names, optimum := g.model.VariableNames[:g.variables], g.optimum
	if target == "rhs" || target == "price" {
		names, optimum = g.model.RowNames, optimum[g.model.NumVariables():]
	}
	for try := range 40 {
		k = g.IntN(len(names))
		if suits(k) && (optimum[k] != 0 || try > 2) && !slices.ContainsFunc(take, func(t string) bool { return g.taken[t+names[k]] }) {
			for _, t := range take {
				g.taken[t+names[k]] = true
			}
			return k, names[k], true
		}
	}
	return 0, "", false
}

// effect writes a verb on a few entries, with weights of the size of what they move.
func (g *generator) effect(effect string) string {
	verb, target, _ := strings.Cut(effect, ".")
	m, optimum := g.model, g.optimum
	entry := map[string]func(int) float64{
		"rhs": m.RHS, "price": func(int) float64 { return 1 }, "cost": func(j int) float64 { return m.Cost[j] },
		"lower": func(j int) float64 { return m.Lower[j] }, "upper": func(j int) float64 { return m.Upper[j] },
	}[target]
	suits := func(k int) bool { return finite(entry(k)) || verb == "set" }
	if target == "rhs" {
		suits, optimum = g.hasSide, optimum[m.NumVariables():]
	}
	take := []string{target}
	switch {
	case g.parameters > 3 && (target == "lower" || target == "upper"): // so that few bounds cross
		take, suits = []string{"lower", "upper"}, func(j int) bool {
			return finite(entry(j)) && m.Upper[j]-m.Lower[j] > 1+math.Abs(entry(j))/2+math.Abs(optimum[j])/2
		}
	case verb == "add":
		take = nil
	}
	items := map[int]string{}
	for range []int{1, 1, 2, 3, 20}[g.IntN(5)] {
		k, name, found := g.pick(target, suits, take...)
		if !found {
			break
		}
		weight := entry(k)
		if !finite(weight) || weight == 0 && target != "cost" && (verb == "add" || g.parameters <= 3) {
			weight = optimum[k]
		}
		if verb == "add" || weight == 0 && g.parameters <= 3 {
			weight = cmp.Or(weight, 1) * []float64{1, -1, 2, 0.5}[g.IntN(4)]
		}
		if items[k] = fmt.Sprintf("%s = %v", name, weight); verb == "scale" {
			items[k] = fmt.Sprintf("%q", name)
		}
		if g.parameters > 16 {
			break
		}
	}
	var list []string
	for _, item := range items {
		list = append(list, item)
	}
	slices.Sort(list)
	switch {
	case len(list) == 0:
		return ""
	case verb == "scale":
		return fmt.Sprintf("%s = [%s]\n", effect, strings.Join(list, ", "))
	}
	return fmt.Sprintf("%s = { %s }\n", effect, strings.Join(list, ", "))
}

// switchOff fixes a variable at 0 where the parameter is 0.
func (g *generator) switchOff() string {
	j, name, found := g.pick("upper", func(int) bool { return true }, "lower", "upper")
	if !found {
		return ""
	}
	far := 1 + 4*math.Abs(g.optimum[j])
	lower, upper := g.model.Lower[j], g.model.Upper[j]
	if finite(lower) && finite(upper) {
		return fmt.Sprintf("scale.lower = %q\nscale.upper = %[1]q\n", name)
	}
	if !finite(lower) {
		lower = min(upper, 0) - far
	}
	if !finite(upper) {
		upper = max(lower, 0) + far
	}
	return fmt.Sprintf("set.lower = { %s = %v }\nset.upper = { %[1]s = %[3]v }\n", name, lower, upper)
}

// cross moves a bound by the variable's range for each unit, so that it meets the other at 2.
func (g *generator) cross() string {
	m := g.model
	j, name, found := g.pick("upper", func(j int) bool { return finite(m.Upper[j] - m.Lower[j]) }, "lower", "upper")
	if !found {
		return ""
	}
	half := cmp.Or(m.Upper[j]-m.Lower[j], 1) / 2
	if g.IntN(2) == 0 {
		return fmt.Sprintf("add.lower = { %s = %v }\n", name, half)
	}
	return fmt.Sprintf("add.upper = { %s = %v }\n", name, -half)
}

// lift loosens a bound or the one side of a row as the parameter rises.
func (g *generator) lift() string {
	m := g.model
	target, lower, upper := []string{"rhs", "lower", "upper"}[g.IntN(3)], m.Lower, m.Upper
	suits := func(k int) bool {
		return target == "lower" && finite(lower[k]) || target == "upper" && finite(upper[k])
	}
	if target == "rhs" {
		lower, upper = m.RowLower, m.RowUpper
		suits = func(k int) bool { return finite(lower[k]) != finite(upper[k]) }
	}
	k, name, found := g.pick(target, suits, "lift")
	switch {
	case !found:
		return ""
	case target == "lower" || !finite(upper[k]):
		return fmt.Sprintf("add.%s = { %s = -1 }\n", target, name)
	}
	return fmt.Sprintf("add.%s = %q\n", target, name)
}
