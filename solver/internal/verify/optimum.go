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
// reports. Successive candidates differ in few entries, so A x and Aᵀy are updated where that is cheaper.
type Checker struct {
	lp *standard.LP

	Values  []float64 // x, then A x
	Reduced []float64 // c - Aᵀy, then y

	primal, dual product
	costFloor    float64     // what a cost near zero is measured against
	changed      []int32     `restart:"keep"`
	sum          accumulator `restart:"keep"`
}

// New returns a Checker that reads lp's bounds as they are at each check. Costs change through SetCosts.
func New(lp *standard.LP) *Checker {
	size := lp.N + lp.M
	c := &Checker{
		lp: lp, Values: make([]float64, size), Reduced: make([]float64, size), changed: make([]int32, size),
		primal: newProduct(&lp.Columns, &lp.Rows, nil), dual: newProduct(&lp.Rows, &lp.Columns, lp.Cost[:lp.N]), sum: newAccumulator(size),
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

// Forget makes the next checks start afresh, so that no bit of theirs depends on earlier ones.
func (c *Checker) Forget() {
	c.primal.churn, c.dual.churn = math.Inf(1), math.Inf(1)
	clear(c.Values)
	clear(c.Reduced)
}

// SetCosts changes costs of the linear program.
func (c *Checker) SetCosts(costs []sparse.Entry) {
	cost, reduced, total := c.lp.Cost, c.Reduced, 0.0
	for _, e := range costs {
		old := sparse.At(cost, e.Index)
		change := e.Value - *old
		*old = e.Value
		*sparse.At(reduced, e.Index) += change
		total += change * change
	}
	c.dual.churn += math.Sqrt(total)
}

// Primal takes the values scaled[j]·unit[j] of the model's variables, and returns their greatest
// relative violation of the rows, the bounds, and the states' claims to be on a bound.
func (c *Checker) Primal(scaled, unit []float64, states []standard.State) float64 {
	lp := c.lp
	x, activity := c.Values[:lp.N], c.Values[lp.N:]
	if !c.primal.update(activity, x, scaled[:lp.N], unit, c.changed) {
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
	if !c.dual.update(d, y, scaled, unit, c.changed) {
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
