package presolve

import (
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// dualBounds holds for every dual feasible y: a variable with no upper bound has a reduced cost
// of at least zero, and one with no lower bound at most zero.
type dualBounds struct {
	lower, upper []float64 // by row
	isSource     []bool    // by variable: some bound rests on it
	narrowed     bool      // by the current pass
}

// fixDominated fixes each variable whose reduced cost has one sign for all duals within bounds.
// A reduced cost that may be zero counts too, unless the bounds rest on that very variable.
func (p *problem) fixDominated() {
	b := dualBounds{
		lower: slices.Repeat([]float64{-infinity}, len(p.rows)), upper: slices.Repeat([]float64{infinity}, len(p.rows)),
		isSource: make([]bool, len(p.columns)),
	}
	for j, column := range slices.Backward(p.columns) {
		if len(column) == 1 {
			p.boundDuals(&b, int32(j), b.priceOf(column))
		}
	}
	for pass := 0; pass == 0 || pass == 1 && b.narrowed; pass++ {
		b.narrowed = false
		for k, column := range p.columns {
			if len(column) == 0 {
				continue
			}
			j, price := int32(k), b.priceOf(column)
			if p.work += len(column); !p.fixIfDominated(j, price, b.isSource[j]) && len(column) > 1 {
				p.boundDuals(&b, j, price)
			}
		}
	}
}

// priceOf returns the range of column·y.
func (b *dualBounds) priceOf(column []cell) (price activity) {
	for _, c := range column {
		price.add(c.value, b.lower[c.index], b.upper[c.index], 1)
	}
	return price
}

func (p *problem) fixIfDominated(j int32, price activity, isSource bool) bool {
	cost := p.cost[j]
	needed := -cancellation * math.Abs(cost)
	if isSource {
		needed = 1e3 * margin(cost)
	}
	switch {
	case cost-price.greatest.or(infinity) >= needed && isFinite(p.lower[j]):
		p.fix(j, standard.AtLower)
	case price.least.or(-infinity)-cost >= needed && isFinite(p.upper[j]):
		p.fix(j, standard.AtUpper)
	}
	return p.columnGone[j]
}

// boundDuals narrows the bounds by what the sign of variable j's reduced cost says of each dual.
func (p *problem) boundDuals(b *dualBounds, j int32, price activity) {
	// The reduced cost is one more term: column·y + d = cost.
	switch hasLower, hasUpper := isFinite(p.lower[j]), isFinite(p.upper[j]); {
	case hasLower && hasUpper:
		return
	case hasLower:
		price.add(1, 0, infinity, 1)
	case hasUpper:
		price.add(1, -infinity, 0, 1)
	}
	if price.least.infinite > 1 && price.greatest.infinite > 1 {
		return
	}
	for _, c := range p.columns[j] {
		lower, upper := &b.lower[c.index], &b.upper[c.index]
		least, greatest := price.solveFor(c.value, *lower, *upper, p.cost[j])
		if least-1e3*margin(least) > *lower {
			*lower, b.isSource[j], b.narrowed = least, true, true
		}
		if greatest+1e3*margin(greatest) < *upper {
			*upper, b.isSource[j], b.narrowed = greatest, true, true
		}
	}
}
