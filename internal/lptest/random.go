package lptest

import (
	"math"
	"math/rand/v2"

	"github.com/lpsweep/lpsweep/model"
)

// Rand returns the random numbers of a seed.
func Rand(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }

// Shape says what kind of model Random makes.
type Shape struct {
	Rows, Variables int
	Density         float64 // the share of the matrix that is not zero
	Solvable        bool    // the model has an optimum; otherwise any status may come out
	Degenerate      bool    // many rows meet in one point, many costs tie, and some rows repeat
}

// Random returns a model in small integers, so that exact arithmetic on it is cheap. It has either
// sense and every kind of row and bound. A primal point and a set of duals are drawn first, and
// sides and costs are fitted to them: if both are feasible there is an optimum.
func Random(r *rand.Rand, shape Shape) *model.Model {
	d := drawing{r, shape}
	b := model.Builder{Sense: model.Sense(r.IntN(2)), Constant: d.integer(9)}
	point, costs := make([]float64, shape.Variables), make([]float64, shape.Variables)
	for j := range point {
		lower, upper := 0.0, math.Inf(1)
		if point[j] = d.gap(); r.IntN(2) == 0 {
			point[j] = d.integer(5)
			lower, upper = d.limitsAround(point[j])
		}
		b.AddVariable("", 0, lower, upper)
		costs[j] = d.multiplier(lower, upper)
	}
	var terms []model.Term
	for range shape.Rows {
		if !shape.Degenerate || r.IntN(8) > 0 {
			terms = d.terms()
		}
		activity := d.slip()
		for _, term := range terms {
			activity += term.Weight * point[term.Index]
		}
		lower, upper := d.limitsAround(activity)
		b.AddRow("", lower, upper, terms)
		dual := d.multiplier(lower, upper)
		for _, term := range terms {
			costs[term.Index] += dual * term.Weight
		}
	}
	m := must(&b)
	for j, cost := range costs {
		m.Cost[j] = sign(m)*(cost+d.slip()) + 0
	}
	return m
}

type drawing struct {
	*rand.Rand
	Shape
}

func (d drawing) integer(size int) float64 { return float64(d.IntN(2*size+1) - size) }

// gap is a distance from a limit.
func (d drawing) gap() float64 {
	if d.Degenerate && d.IntN(4) > 0 {
		return 0
	}
	return float64(d.IntN(8))
}

// slip now and then spoils the fit, unless the model must be solvable.
func (d drawing) slip() float64 {
	if d.Solvable || d.IntN(3) > 0 {
		return 0
	}
	return d.integer(12)
}

func (d drawing) terms() (terms []model.Term) {
	size := 6
	if d.Degenerate {
		size = 2
	}
	for j := range d.Variables {
		if weight := d.integer(size); weight != 0 && d.Float64() < d.Density {
			terms = append(terms, model.Term{Index: j, Weight: weight})
		}
	}
	return terms
}

func (d drawing) limitsAround(value float64) (lower, upper float64) {
	switch d.IntN(10) {
	case 0:
		return math.Inf(-1), math.Inf(1)
	case 1:
		return value, value
	case 2, 3:
		return value - d.gap(), value + d.gap()
	case 4, 5, 6:
		return math.Inf(-1), value + d.gap()
	}
	return value - d.gap(), math.Inf(1)
}

// multiplier draws a dual or a reduced cost, for minimizing, that leans on no missing limit.
func (d drawing) multiplier(lower, upper float64) (value float64) {
	if !math.IsInf(lower, 0) {
		value += d.gap()
	}
	if !math.IsInf(upper, 0) {
		value -= d.gap()
	}
	return value
}

// Disguise returns the same problem with its rows and variables shuffled, and each rescaled by a
// factor from 1/spread to spread.
func Disguise(r *rand.Rand, m *model.Model, spread float64) *model.Model {
	factor := func() float64 { return math.Pow(spread, 2*r.Float64()-1) }
	b := model.Builder{Sense: m.Sense, Constant: m.Constant}
	rows := make([][]model.Term, m.NumRows())
	for _, j := range r.Perm(m.NumVariables()) {
		unit := factor()
		at := b.AddVariable(m.VariableNames[j], m.Cost[j]*unit, m.Lower[j]/unit, m.Upper[j]/unit)
		index, value := m.A.Column(j)
		for k, i := range index {
			rows[i] = append(rows[i], model.Term{Index: at, Weight: value[k] * unit})
		}
	}
	for _, i := range r.Perm(m.NumRows()) {
		unit := factor()
		for k := range rows[i] {
			rows[i][k].Weight *= unit
		}
		b.AddRow(m.RowNames[i], m.RowLower[i]*unit, m.RowUpper[i]*unit, rows[i])
	}
	return must(&b)
}

// Network returns a model of flows through balanced nodes, as in a metabolism: every row is an
// equation, every variable is boxed, few have a cost, and nearly every basis is degenerate.
func Network(r *rand.Rand, nodes int) *model.Model {
	b := model.Builder{Sense: model.Maximize}
	rows := make([][]model.Term, nodes)
	for j := range 2*nodes + r.IntN(nodes) {
		cost, lower, upper := 0.0, -100*float64(r.IntN(3)/2), 100.0
		ends := r.Perm(nodes)[:2+r.IntN(4)/3]
		if j < 2 || r.IntN(6) == 0 { // an exchange with the outside
			cost, upper, ends = float64(r.IntN(4)), float64(1+r.IntN(20)), ends[:1]
		}
		b.AddVariable("", cost, lower, upper)
		for k, i := range ends {
			rows[i] = append(rows[i], model.Term{Index: j, Weight: float64((1 - 2*((j+k)%2)) * (1 + r.IntN(5)/4))})
		}
	}
	for _, terms := range rows {
		b.AddRow("", 0, 0, terms)
	}
	return must(&b)
}

// Blend returns a recipe in short decimals: a quantity to make from feeds in fixed shares, and
// utilities that follow from the feeds. Its objective is the utilities' sum.
func Blend(r *rand.Rand) *model.Model {
	var b model.Builder
	feeds := 3 + r.IntN(8)
	mix := func(weight func(j int) float64) (terms []model.Term) {
		for j := range feeds {
			terms = append(terms, model.Term{Index: j, Weight: weight(j)})
		}
		return terms
	}
	for range feeds {
		b.AddVariable("", 0, 0, math.Inf(1))
	}
	quantity := float64(1+r.IntN(99)) * math.Pow10(r.IntN(8)-1)
	b.AddRow("", quantity, quantity, mix(func(int) float64 { return float64(1+r.IntN(300)) / 1000 }))
	for k := range 1 + r.IntN(feeds-1) {
		percent := 1 + r.IntN(100/feeds)
		b.AddRow("", 0, 0, mix(func(j int) float64 {
			if j == k {
				return float64(100-percent) / 100
			}
			return -float64(percent) / 100
		}))
	}
	for range 1 + r.IntN(3) {
		utility := model.Term{Index: b.AddVariable("", 1, 0, math.Inf(1)), Weight: -1}
		b.AddRow("", math.Inf(-1), 0, append(mix(func(int) float64 { return float64(r.IntN(90)-25) / 100 }), utility))
	}
	return must(&b)
}

// WithCap returns m with its objective, less the constant, as a last row that must be no worse than
// limit. The new objective is to minimize a few variables that have a lower bound.
func WithCap(r *rand.Rand, m *model.Model, limit float64) *model.Model {
	var b model.Builder
	var objective []model.Term
	for j, name := range m.VariableNames {
		cost := 0.0
		if !math.IsInf(m.Lower[j], 0) && r.IntN(3) == 0 {
			cost = 1
		}
		b.AddVariable(name, cost, m.Lower[j], m.Upper[j])
		objective = append(objective, model.Term{Index: j, Weight: m.Cost[j]})
	}
	rows := m.A.Transpose(m.NumRows())
	for i, name := range m.RowNames {
		var terms []model.Term
		index, value := rows.Column(i)
		for k, j := range index {
			terms = append(terms, model.Term{Index: int(j), Weight: value[k]})
		}
		b.AddRow(name, m.RowLower[i], m.RowUpper[i], terms)
	}
	if m.Sense == model.Maximize {
		b.AddRow("objective_cap", limit, math.Inf(1), objective)
	} else {
		b.AddRow("objective_cap", math.Inf(-1), limit, objective)
	}
	return must(&b)
}
