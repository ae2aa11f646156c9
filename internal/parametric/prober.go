// Package parametric follows the optimum of a family of linear programs exactly, with no grid.
//
// A solve at one point settles a whole convex cell round it. An optimal basis holds while its
// values, which are affine in the parameters, keep their bounds and its reduced costs their signs.
// A proof of infeasibility holds on a half-space. A ray holds on a half-space too, wherever some
// basis is feasible. So each search here solves at a point not yet covered, and covers its cell.
// It chooses no pivot itself, so degeneracy is left to the solver, and every cell grows from a
// checked answer.
package parametric

import (
	"context"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// prober solves members of a family, each from the last one's basis. Its vectors are by variable,
// and the activity of row i is variable n+i.
type prober struct {
	family *model.Family
	solver *solver.Solver
	n      int
	sign   float64 // turns the objective into one to minimize

	member       *model.Model // the one that the solver holds
	lower, upper []float64    // its limits
	pull         pull         // scratch
}

func newProber(f *model.Family, theta []float64) (*prober, error) {
	m := f.At(theta)
	s, err := solver.New(m, solver.Options{})
	if err != nil {
		return nil, err
	}
	size := m.NumVariables() + m.NumRows()
	p := &prober{
		family: f, solver: s, n: m.NumVariables(), sign: 1, member: m,
		lower: slices.Concat(m.Lower, m.RowLower), upper: slices.Concat(m.Upper, m.RowUpper),
		pull: pull{make([]float64, size), make([]float64, size), make([]float64, m.NumVariables())},
	}
	if m.Sense == model.Maximize {
		p.sign = -1
	}
	return p, nil
}

func (p *prober) solveAt(ctx context.Context, theta []float64) (solver.Result, error) {
	m := p.family.At(theta)
	for j, cost := range m.Cost {
		if cost != p.member.Cost[j] {
			p.solver.SetCost(j, cost)
		}
		if p.setLimits(j, m.Lower[j], m.Upper[j]) {
			p.solver.SetBounds(j, m.Lower[j], m.Upper[j])
		}
	}
	for i, lower := range m.RowLower {
		if p.setLimits(p.n+i, lower, m.RowUpper[i]) {
			p.solver.SetRowBounds(i, lower, m.RowUpper[i])
		}
	}
	p.member = m
	return p.solver.Solve(ctx)
}

func (p *prober) setLimits(j int, lower, upper float64) (changed bool) {
	changed = lower != p.lower[j] || upper != p.upper[j]
	p.lower[j], p.upper[j] = lower, upper
	return changed
}

// pull holds the derivatives of some quantity by each limit and each cost.
type pull struct{ lower, upper, cost []float64 }

func (w *pull) reset() {
	clear(w.lower)
	clear(w.upper)
	clear(w.cost)
}

// along returns the quantity's derivative by a parameter. Terms that cancel give exactly 0.
func (w *pull) along(d *model.Direction) float64 {
	n, sum, size := len(w.cost), 0.0, 0.0
	add := func(terms []model.Term, weights []float64) {
		for _, t := range terms {
			sum += t.Weight * weights[t.Index]
			size += math.Abs(t.Weight * weights[t.Index])
		}
	}
	add(d.Lower, w.lower)
	add(d.Upper, w.upper)
	add(d.RHS, w.lower[n:])
	add(d.RHS, w.upper[n:])
	add(d.Cost, w.cost)
	if math.Abs(sum) <= cancellation*size {
		return 0
	}
	return sum
}

// pullOfProof returns the margin by which the last solve is infeasible, and sets p.pull for it.
func (p *prober) pullOfProof() (margin float64) {
	p.pull.reset()
	for _, t := range p.solver.Proof() {
		limits, weights := p.upper, p.pull.upper
		if t.Weight < 0 {
			limits, weights = p.lower, p.pull.lower
		}
		margin -= t.Weight * limits[t.Index]
		weights[t.Index] = -t.Weight
	}
	return max(margin, 0)
}

// pullOfRay returns the rate at which the last solve's ray improves the objective, and sets p.pull for it.
func (p *prober) pullOfRay() (gain float64) {
	p.pull.reset()
	for _, t := range p.solver.Ray() {
		p.pull.cost[t.Index] = -p.sign * t.Weight
		gain += p.pull.cost[t.Index] * p.member.Cost[t.Index]
	}
	return max(gain, 0)
}

// pullOfObjective sets p.pull for the objective of a basic solution.
func (p *prober) pullOfObjective(places []solver.Place, values, reduced []float64) {
	copy(p.pull.cost, values)
	for j, place := range places {
		if p.pull.lower[j], p.pull.upper[j] = reduced[j], 0; place == solver.AtUpper || place == solver.Fixed && p.sign*reduced[j] < 0 {
			p.pull.lower[j], p.pull.upper[j] = 0, reduced[j]
		}
	}
}

// withoutCosts returns the family that has an optimum wherever f is feasible.
func withoutCosts(f *model.Family) *model.Family {
	plain := &model.Family{Origin: f.Origin.Clone(), Directions: slices.Clone(f.Directions)}
	clear(plain.Origin.Cost)
	for k := range plain.Directions {
		plain.Directions[k].Cost = nil
	}
	return plain
}
