// Package propagate seeks a proof of infeasibility with no pivot: each row tightens the bounds of
// its variables, until some row cannot be met. It needs no factors, so it is not hindered by the
// nearly singular bases that the simplex method can meet on its way to the same proof.
package propagate

import (
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

const (
	// mostPasses bounds the work, as bounds can creep for ever.
	mostPasses = 30
	// leastGain is the relative change of a bound that is worth a step.
	leastGain = 1e-3
	// leastMiss is by how much a row must be missed, relative to its terms.
	leastMiss = 1e-7
)

// inequality is one side of a row: sign·(activity - side) ≥ 0.
type inequality struct {
	row  int32
	sign float64
}

// step is a bound that an inequality gave to one of its variables.
type step struct {
	inequality
	variable int32
	weight   float64 // the variable's, in the inequality
	previous int     // the step that gave the bound before, or -1
}

// propagation keeps variable j's lower bound at 2j, and its upper at 2j+1.
type propagation struct {
	lp     *standard.LP
	bound  []float64
	source []int // the step that gave each bound, or -1 for the model's own
	steps  []step
}

// Farkas returns multipliers y for the rows such that yᵀ(A x - r) is negative at every point
// within the bounds, or nil if it finds none.
func Farkas(lp *standard.LP) []sparse.Entry {
	p := propagation{lp: lp, source: slices.Repeat([]int{-1}, 2*lp.N)}
	for j := range lp.N {
		p.bound = append(p.bound, lp.Lower[j], lp.Upper[j])
	}
	for pass, before := 0, -1; pass < mostPasses && len(p.steps) > before; pass++ {
		before = len(p.steps)
		for i := range int32(lp.M) {
			for _, q := range [...]inequality{{i, 1}, {i, -1}} {
				if !p.tighten(q) {
					return p.explain(q)
				}
			}
		}
	}
	return nil
}

// favoured returns the place of the bound at which weight·x[j] is greatest.
func favoured(j int32, weight float64) int { return 2*int(j) + sparse.Count(weight > 0) }

// tighten draws the bounds that q implies, and reports whether q can be met.
func (p *propagation) tighten(q inequality) bool {
	side := p.lp.Lower[p.lp.N+int(q.row)]
	if q.sign < 0 {
		side = p.lp.Upper[p.lp.N+int(q.row)]
	}
	terms := p.lp.Rows.Line(q.row)
	room, size, infinite := -q.sign*side, 1+math.Abs(side), 0 // room leaves out the infinite terms
	for _, e := range terms {
		weight := q.sign * e.Value
		if term := weight * p.bound[favoured(e.Index, weight)]; math.IsInf(term, 0) {
			infinite++
		} else {
			room, size = room+term, size+math.Abs(term)
		}
	}
	if math.IsInf(side, 0) || infinite > 1 {
		return true
	}
	if infinite == 0 && room < 0 {
		return room > -leastMiss*size
	}
	for _, e := range terms {
		weight := q.sign * e.Value
		at := favoured(e.Index, weight)
		from := p.bound[at]
		if math.IsInf(from, 0) {
			from = 0
		} else if infinite > 0 {
			continue
		}
		implied, other := from-room/weight, at^1
		if math.Copysign(1, weight)*(implied-p.bound[other]) > leastGain*(1e-3+math.Abs(implied)) {
			p.steps = append(p.steps, step{q, e.Index, weight, p.source[other]})
			p.bound[other], p.source[other] = implied, len(p.steps)-1
		}
	}
	return true
}

// explain undoes the steps, last first. It replaces each bound that the failed inequality leans
// on by the inequality that gave it, until only the model's own bounds are left.
func (p *propagation) explain(failed inequality) (proof []sparse.Entry) {
	y, need := make([]float64, p.lp.M), make([]float64, len(p.steps))
	use := func(q inequality, factor float64, except int32) {
		y[q.row] += q.sign * factor
		for _, e := range p.lp.Rows.Line(q.row) {
			if t := p.source[favoured(e.Index, q.sign*e.Value)]; t >= 0 && e.Index != except {
				need[t] += factor * math.Abs(e.Value)
			}
		}
	}
	use(failed, 1, -1)
	for t, s := range slices.Backward(p.steps) {
		p.source[favoured(s.variable, s.weight)^1] = s.previous
		if need[t] > 0 {
			use(s.inequality, need[t]/math.Abs(s.weight), s.variable)
		}
	}
	for i, value := range y {
		if value != 0 {
			proof = append(proof, sparse.Entry{Index: int32(i), Value: value})
		}
	}
	return proof
}
