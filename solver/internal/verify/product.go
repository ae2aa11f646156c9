package verify

import (
	"math"

	"github.com/lpsweep/lpsweep/solver/internal/kernel"
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
)

// product keeps M v, or base - M v if there is a base, current for a changing v.
type product struct {
	columns, rows *sparse.Matrix // of M
	sliced        *sparse.Sliced `restart:"keep"` // of rows; made when first wanted
	base          []float64
	largest       []float64 // size of each column's largest entry
	churn         float64   // the updates' rounding errors add up to about churn·ε
	mostUpdates   int       // changed entries of v from which it is faster to start afresh
}

// maxChurn keeps the rounding of updates under about a hundredth of Tolerance.
const maxChurn = 4e6

func newProduct(columns, rows *sparse.Matrix, base []float64) product {
	p := product{columns: columns, rows: rows, base: base, largest: make([]float64, columns.Lines())}
	for k := range p.largest {
		for _, e := range columns.Line(int32(k)) {
			p.largest[k] = max(p.largest[k], math.Abs(e.Value))
		}
	}
	// In thirds of an operation: reaching a column is mostly a mispredicted branch.
	entries := len(columns.Entries)
	p.mostUpdates = (entries + 2*rows.Lines() + columns.Lines()) / (25 + 2*entries/max(columns.Lines(), 1))
	return p
}

// update sets v to scaled·unit and brings result up to date. It reports false if v is not finite.
func (p *product) update(result, v, scaled, unit []float64, found []int32) bool {
	if p.churn < maxChurn {
		if changed := kernel.Changed(found, scaled, unit, v); len(changed) <= p.mostUpdates {
			p.apply(result, v, scaled, unit, changed)
		} else {
			p.churn = math.Inf(1)
		}
	}
	// The values just replaced may have been so large that their rounding could hide a violation.
	if p.churn < maxChurn {
		return true
	}
	return p.compute(result, v, scaled, unit)
}

// apply leaves churn not below maxChurn if a change is not finite.
func (p *product) apply(result, v, scaled, unit []float64, changed []int32) {
	sign, squares := 1.0, 0.0
	if p.base != nil {
		sign = -1
	}
	for _, k := range changed {
		value := scaled[k] * unit[k]
		change, size := value-v[k], v[k]*p.largest[k]
		v[k] = value
		squares += size*size + (change - change)
		sparse.Axpy(result, sign*change, p.columns.Line(k))
	}
	p.churn += math.Sqrt(squares) + maxChurn/256
}

func (p *product) compute(result, v, scaled, unit []float64) (finite bool) {
	if p.sliced == nil {
		p.sliced = p.rows.Slice()
	}
	if !kernel.Scale(v, scaled, unit) {
		return false
	}
	p.sliced.Multiply(result, v)
	if p.churn = 0; p.base != nil {
		kernel.SubtractFrom(result, p.base)
	}
	return true
}
