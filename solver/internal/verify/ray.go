package verify

import (
	"math"

	"github.com/lpsweep/lpsweep/solver/internal/sparse"
)

// accumulator sums sparse lines, and keeps the size of the terms of each sum.
type accumulator struct {
	total, size []float64
	touched     sparse.Set
}

func newAccumulator(size int) accumulator {
	return accumulator{make([]float64, size), make([]float64, size), sparse.NewSet(size)}
}

func (a *accumulator) reset() {
	for _, k := range a.touched.List {
		a.total[k], a.size[k] = 0, 0
	}
	a.touched.Clear()
}

func (a *accumulator) add(factor float64, line []sparse.Entry) {
	for _, e := range line {
		a.touched.Add(e.Index)
		a.total[e.Index] += factor * e.Value
		a.size[e.Index] += math.Abs(factor * e.Value)
	}
}

// vanishes reports whether sum k is zero but for rounding: in its own terms, or in a ray whose
// largest term is scale.
func (a *accumulator) vanishes(k int32, scale float64) bool {
	return math.Abs(a.total[k]) <= 1e-9*a.size[k]+1e-11*scale
}

// Proof shows that a linear program has no feasible point. Every solution z of its equations has
// Σ Terms[j]·z[j] = 0, yet within the bounds that sum is at most -Margin.
type Proof struct {
	Terms  []sparse.Entry // by variable: a positive term meets the upper bound, a negative the lower
	Margin float64
	Size   float64 // Σ|term·bound|
}

// Infeasible builds the proof that the row multipliers y give, and reports whether it holds.
func (c *Checker) Infeasible(y []sparse.Entry, proof *Proof) bool {
	lp, scale := c.lp, 0.0
	*proof = Proof{Terms: proof.Terms[:0]}
	take := func(j int32, weight float64) bool {
		limit := lp.Upper[j]
		if weight < 0 {
			limit = lp.Lower[j]
		}
		if math.IsInf(limit, 0) {
			return false
		}
		proof.Terms = append(proof.Terms, sparse.Entry{Index: j, Value: weight})
		proof.Margin -= weight * limit
		proof.Size += math.Abs(weight * limit)
		return true
	}
	c.sum.reset()
	for _, e := range y {
		// A multiplier that would lean on a missing side is left out: the rest must do without it.
		if take(int32(lp.N)+e.Index, -e.Value) {
			c.sum.add(e.Value, lp.Rows.Line(e.Index))
			scale = max(scale, math.Abs(e.Value)*c.dual.largest[e.Index])
		}
	}
	for _, j := range c.sum.touched.List {
		if weight := c.sum.total[j]; math.Abs(weight) > 1e-14*c.sum.size[j] && !take(j, weight) && !c.sum.vanishes(j, scale) {
			return false
		}
	}
	return proof.Margin > 1e-13*proof.Size
}

// Unbounded reports whether the objective falls for ever along the ray, of which it reads the
// model's own variables, without meeting a bound or a row's side. It returns the ray as checked.
func (c *Checker) Unbounded(ray []sparse.Entry) ([]sparse.Entry, bool) {
	lp := c.lp
	open := func(j int32, rate float64) bool {
		return rate > 0 && math.IsInf(lp.Upper[j], 1) || rate < 0 && math.IsInf(lp.Lower[j], -1)
	}
	c.sum.reset()
	kept, slope, size, scale := ray[:0], 0.0, 0.0, 0.0
	for _, e := range ray {
		if int(e.Index) < lp.N && open(e.Index, e.Value) {
			kept = append(kept, e)
			c.sum.add(e.Value, lp.Columns.Line(e.Index))
			slope += e.Value * lp.Cost[e.Index]
			size += math.Abs(e.Value * lp.Cost[e.Index])
			scale = max(scale, math.Abs(e.Value)*c.primal.largest[e.Index])
		}
	}
	for _, i := range c.sum.touched.List {
		if !open(int32(lp.N)+i, c.sum.total[i]) && !c.sum.vanishes(i, scale) {
			return nil, false
		}
	}
	return kept, slope < -1e-13*size
}
