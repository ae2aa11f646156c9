package lptest

import (
	"math"
	"math/rand/v2"

	"github.com/lpsweep/lpsweep/model"
)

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

// WithCap returns m with its objective, less the constant, as a last row that must be no worse than
// limit. The new objective is to minimize a few variables that have a lower bound.
func WithCap(r *rand.Rand, m *model.Model, limit float64) *model.Model {
	b := builderOf(m)
	for i, terms := range termsByRow(m) {
		b.AddRow(m.RowNames[i], m.RowLower[i], m.RowUpper[i], terms)
	}
	var objective []model.Term
	for j, cost := range m.Cost {
		objective = append(objective, model.Term{Index: j, Weight: cost})
	}
	if m.Sense == model.Maximize {
		b.AddRow("objective_cap", limit, math.Inf(1), objective)
	} else {
		b.AddRow("objective_cap", math.Inf(-1), limit, objective)
	}
	capped := must(b)
	capped.Sense, capped.Constant = model.Minimize, 0
	for j, lower := range m.Lower {
		capped.Cost[j] = 0
		if !math.IsInf(lower, 0) && r.IntN(3) == 0 {
			capped.Cost[j] = 1
		}
	}
	return capped
}

// Elastic returns m with two more variables for each row, by which it may be missed either way at
// a price, as with load shedding. Only bounds that cross can then make it infeasible.
func Elastic(m *model.Model) *model.Model {
	b, rows, price := builderOf(m), termsByRow(m), 1.0
	for _, cost := range m.Cost {
		price = max(price, math.Abs(cost))
	}
	for i, name := range m.RowNames {
		for _, way := range []float64{1, -1} {
			rows[i] = append(rows[i], model.Term{Index: b.AddVariable("", sign(m)*16*price, 0, math.Inf(1)), Weight: way})
		}
		b.AddRow(name, m.RowLower[i], m.RowUpper[i], rows[i])
	}
	return must(b)
}

// builderOf returns a builder with m's objective and variables, and no rows.
func builderOf(m *model.Model) *model.Builder {
	b := &model.Builder{Sense: m.Sense, Constant: m.Constant}
	for j, name := range m.VariableNames {
		b.AddVariable(name, m.Cost[j], m.Lower[j], m.Upper[j])
	}
	return b
}

func termsByRow(m *model.Model) [][]model.Term {
	rows := make([][]model.Term, m.NumRows())
	for j := range m.NumVariables() {
		index, value := m.A.Column(j)
		for k, i := range index {
			rows[i] = append(rows[i], model.Term{Index: j, Weight: value[k]})
		}
	}
	return rows
}
