package model

import (
	"math"

	"github.com/lpsweep/lpsweep/model/internal/naming"
	"github.com/lpsweep/lpsweep/model/internal/sparse"
)

// Dual returns the dual of a valid model. It has the other sense and the same optimum.
//
// Each variable becomes a row of that name. Each row becomes a variable of that name, whose
// optimal value is the row's shadow price; a two-sided row adds NAME_low for its lower side, and
// a free row has no variable. Each finite bound other than 0 adds a variable too: NAME_lower,
// NAME_upper or NAME_fixed. An added name that is taken gets a number.
func (m *Model) Dual() *Model {
	b := dualBuilder{dual: &Model{Name: m.Name, ObjectiveName: m.ObjectiveName, Constant: m.Constant}}
	if m.Sense == Minimize {
		b.dual.Sense = Maximize
	}
	b.names = naming.NewUniquer(m.RowNames)
	rows := m.A.Transpose(m.NumRows())
	for i, name := range m.RowNames {
		index, value := rows.Column(i)
		b.priceRow(name, m.RowLower[i], m.RowUpper[i], index, value)
	}
	for j, name := range m.VariableNames {
		b.addRow(name, m.Cost[j], m.Lower[j], m.Upper[j])
	}
	d := b.dual
	d.A.Start, d.A.Index, d.A.Value = sparse.ByColumn(b.entries, d.NumRows(), d.NumVariables())
	return d
}

type dualBuilder struct {
	dual    *Model
	entries []sparse.Entry
	names   *naming.Uniquer
}

// side says which limits a price belongs to.
type side int8

const (
	lowerSide side = 1 << iota
	upperSide
	bothSides = lowerSide | upperSide
)

// signs says which signs the price of a side may take: raising a lower limit can only worsen
// the primal objective, and raising an upper one can only improve it.
func (b *dualBuilder) signs(s side) (negative, positive bool) {
	if b.dual.Sense == Maximize { // the primal minimizes
		return s&upperSide != 0, s&lowerSide != 0
	}
	return s&lowerSide != 0, s&upperSide != 0
}

// addPrice adds the variable that prices a limit on the given sum of primal variables.
func (b *dualBuilder) addPrice(name string, s side, limit float64, index []int32, value []float64) {
	d := b.dual
	for k, j := range index {
		b.entries = append(b.entries, sparse.Entry{Row: j, Column: int32(d.NumVariables()), Value: value[k]})
	}
	negative, positive := b.signs(s)
	lower, upper := openFrom(0, negative, positive)
	d.VariableNames, d.Cost = append(d.VariableNames, name), append(d.Cost, limit)
	d.Lower, d.Upper = append(d.Lower, lower), append(d.Upper, upper)
}

func (b *dualBuilder) priceRow(name string, lower, upper float64, index []int32, value []float64) {
	switch {
	case lower == upper:
		b.addPrice(name, bothSides, upper, index, value)
	case isFinite(upper):
		b.addPrice(name, upperSide, upper, index, value)
		if isFinite(lower) {
			b.addPrice(b.names.Take(name+"_low"), lowerSide, lower, index, value)
		}
	case isFinite(lower):
		b.addPrice(name, lowerSide, lower, index, value)
	}
}

// addRow adds "column·y + prices of the bounds = cost". The price of a bound of 0 costs nothing,
// so it is left out as the row's slack.
func (b *dualBuilder) addRow(name string, cost, lower, upper float64) {
	d := b.dual
	var slack side
	price := func(suffix string, s side, bound float64) {
		if bound == 0 {
			slack |= s
		} else if isFinite(bound) {
			b.addPrice(b.names.Take(name+suffix), s, bound, []int32{int32(d.NumRows())}, []float64{1})
		}
	}
	if lower == upper {
		price("_fixed", bothSides, lower)
	} else {
		price("_lower", lowerSide, lower)
		price("_upper", upperSide, upper)
	}
	above, below := b.signs(slack) // a negative slack lets the row rise above the cost
	rowLower, rowUpper := openFrom(cost, below, above)
	d.RowNames = append(d.RowNames, name)
	d.RowLower, d.RowUpper = append(d.RowLower, rowLower), append(d.RowUpper, rowUpper)
}

// openFrom returns the interval that is point alone, extended without end in the chosen directions.
func openFrom(point float64, down, up bool) (lower, upper float64) {
	lower, upper = point, point
	if down {
		lower = math.Inf(-1)
	}
	if up {
		upper = math.Inf(1)
	}
	return lower, upper
}
