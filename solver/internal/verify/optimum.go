// Package verify checks a solver's answers against the original, unscaled data. It shares no
// state with the simplex: it is given values, duals, multipliers or a ray, and does its own sums.
package verify

import (
	"math"

	"github.com/lpsweep/lpsweep/solver/internal/kernel"
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// Tolerance is the greatest relative violation that an answer may have.
const Tolerance = 1e-7

// Checker checks one candidate optimum after another, and holds the last: it is what the solver
// reports. Successive candidates differ in few entries, so A x and Aᵀy are updated, not recomputed.
type Checker struct {
	lp *standard.LP

	Values  []float64 // x, then A x
	Reduced []float64 // c - Aᵀy, then y

	primal, dual product
	costFloor    float64 // what a cost near zero is measured against
	changed      []int32
	sum          accumulator
}

// product keeps base + sign·M v current for a changing v.
type product struct {
	lines   *sparse.Matrix // line k is what v[k] multiplies
	largest []float64      // size of each line's largest entry
	sign    float64
	churn   float64 // the updates' rounding errors add up to about churn·ε
}

// maxChurn keeps the rounding of updates under about a thousandth of Tolerance.
const maxChurn = 5e5

// New returns a Checker that reads lp's bounds as they are at each check. Costs change through SetCost.
func New(lp *standard.LP) *Checker {
	size := lp.N + lp.M
	c := &Checker{
		lp: lp, Values: make([]float64, size), Reduced: make([]float64, size), changed: make([]int32, size),
		primal: newProduct(&lp.Columns, 1), dual: newProduct(&lp.Rows, -1), sum: newAccumulator(size),
	}
	for _, cost := range lp.Cost {
		c.costFloor = max(c.costFloor, math.Abs(cost))
	}
	if c.costFloor == 0 || c.costFloor > 1 {
		c.costFloor = 1
	}
	c.Forget()
	return c
}

func newProduct(lines *sparse.Matrix, sign float64) product {
	p := product{lines: lines, largest: make([]float64, lines.Lines()), sign: sign}
	for k := range p.largest {
		for _, e := range lines.Line(int32(k)) {
			p.largest[k] = max(p.largest[k], math.Abs(e.Value))
		}
	}
	return p
}

// Forget makes the next checks start afresh, so that no bit of theirs depends on earlier ones.
func (c *Checker) Forget() { c.primal.churn, c.dual.churn = math.Inf(1), math.Inf(1) }

// SetCost changes a cost of the linear program.
func (c *Checker) SetCost(j int32, cost float64) {
	change := cost - c.lp.Cost[j]
	c.lp.Cost[j] = cost
	c.Reduced[j] += change
	if size := math.Abs(change); size > maxChurn/1000 {
		c.dual.churn += size
	}
}

// update sets v to scaled·unit and keeps result current; base may be nil for zeros.
// It reports false if v is not finite.
func (p *product) update(result, base, v, scaled, unit []float64, found []int32) bool {
	if !(p.churn < maxChurn) {
		clear(result)
		copy(result, base)
		clear(v)
		p.churn = 0
	}
	largest, total := 0.0, 0.0
	for _, k := range kernel.Changed(found, scaled, unit, v) {
		value := scaled[k] * unit[k]
		change := value - v[k]
		if size := math.Abs(v[k]) * p.largest[k]; size > largest {
			largest = size
		}
		v[k] = value
		total += change
		sparse.Axpy(result, p.sign*change, p.lines.Line(k))
	}
	if p.churn += largest + maxChurn/256; total-total != 0 {
		p.churn = math.Inf(1)
		return false
	}
	return true
}

// refresh is update, done again from nothing if the values that it replaced were so large that
// their rounding could hide a violation.
func (p *product) refresh(result, base, v, scaled, unit []float64, found []int32) bool {
	finite := p.update(result, base, v, scaled, unit, found)
	if finite && p.churn > 20*maxChurn {
		return p.update(result, base, v, scaled, unit, found)
	}
	return finite
}

// Primal takes the values scaled[j]·unit[j] of the model's variables, and returns their greatest
// relative violation of the rows, the bounds, and the states' claims to be on a bound.
func (c *Checker) Primal(scaled, unit []float64, states []standard.State) float64 {
	lp := c.lp
	x, activity := c.Values[:lp.N], c.Values[lp.N:]
	if !c.primal.refresh(activity, nil, x, scaled[:lp.N], unit, c.changed) {
		return math.Inf(1)
	}
	if worst := kernel.PrimalViolation(c.Values, lp.Lower, lp.Upper, states); worst <= Tolerance {
		return worst
	}
	// Large terms that cancel in a row cannot sum more exactly than their size allows.
	worst := kernel.PrimalViolation(x, lp.Lower, lp.Upper, states)
	for i, value := range activity {
		j := lp.N + i
		distance := kernel.Distance(value, lp.Lower[j], lp.Upper[j], states[j])
		worst = max(worst, distance/(1+max(math.Abs(value), cancelling*termSize(x, lp.Rows.Line(int32(i))))))
	}
	return worst
}

// cancelling discounts the size of a sum's terms, so that it excuses rounding and little else.
const cancelling = 1e-3

// Dual takes the duals scaled[i]·unit[i] of the rows, and returns the greatest relative gain
// that a move allowed by the states would bring.
func (c *Checker) Dual(scaled, unit []float64, states []standard.State) float64 {
	lp := c.lp
	d, y := c.Reduced[:lp.N], c.Reduced[lp.N:]
	if !c.dual.refresh(d, lp.Cost, y, scaled, unit, c.changed) {
		return math.Inf(1)
	}
	if worst := kernel.DualViolation(c.Reduced, lp.Cost, states, c.costFloor); worst <= Tolerance {
		return worst
	}
	size := func(j int32) float64 {
		return c.costFloor + math.Abs(lp.Cost[j]) + cancelling*termSize(y, lp.Columns.Line(j))
	}
	worst := 0.0
	for _, j := range kernel.Attractive(c.changed, c.Reduced, states, Tolerance*c.costFloor) {
		gain := math.Abs(c.Reduced[j])
		if int(j) < lp.N {
			worst = max(worst, gain/size(j))
			continue
		}
		// A dual of the wrong sign is as wrong as what it adds to the reduced costs.
		for _, e := range lp.Rows.Line(j - int32(lp.N)) {
			worst = max(worst, gain*math.Abs(e.Value)/size(e.Index))
		}
	}
	return max(worst, Tolerance)
}

// termSize returns Σ|line[k]·v[k]|.
func termSize(v []float64, line []sparse.Entry) (size float64) {
	for _, e := range line {
		size += math.Abs(e.Value * v[e.Index])
	}
	return size
}

// Objective returns c·x for the last values checked.
func (c *Checker) Objective() float64 { return kernel.Dot(c.lp.Cost[:c.lp.N], c.Values) }

// RowSize returns the size of row i's largest entry.
func (c *Checker) RowSize(i int32) float64 { return c.dual.largest[i] }
