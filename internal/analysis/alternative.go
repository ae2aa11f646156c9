package analysis

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/lpsweep/lpsweep/solver"
)

// hasAlternative reports whether another point is optimal, or nil if the solver cannot tell.
// A reduced cost of zero is not enough, for a degenerate basic variable may block every move.
func (o *optimum) hasAlternative(ctx context.Context) (*bool, error) {
	face := newOptimalFace(o)
	var idle []int // nonbasic, and could move at no cost
	for j, place := range o.places {
		if place != solver.Basic && (face.mayRise[j] || face.mayFall[j]) {
			idle = append(idle, j)
		}
	}
	const glances = 16
	rates := make([]float64, len(o.places))
	for k := 0; k < len(idle); k += len(idle)/glances + 1 {
		if o.movesFreely(face, idle[k], rates) {
			return new(true), nil
		}
	}
	if len(idle) == 0 {
		return new(false), nil
	}
	return o.searchOptimalFace(ctx, face, idle)
}

// movesFreely reports whether nonbasic j can leave its place with no pivot.
func (o *optimum) movesFreely(face *optimalFace, j int, rates []float64) bool {
	clear(rates)
	rates[j] = -1
	if face.mayRise[j] {
		rates[j] = 1
	}
	o.solver.ValueRates(rates)
	for k, rate := range rates {
		if !face.allows(k, rate) {
			return false
		}
	}
	return face.contains(rates[:o.n])
}

// searchOptimalFace pushes the idle variables off their places, within the face. That is unbounded
// if any can move. Free variables are pushed one way and then the other, with weights at random so
// that no move is level with them.
func (o *optimum) searchOptimalFace(ctx context.Context, face *optimalFace, idle []int) (*bool, error) {
	o.basis = o.solver.Basis()
	for j := range o.places {
		lower, upper := 0.0, 0.0
		if face.mayFall[j] {
			lower = math.Inf(-1)
		}
		if face.mayRise[j] {
			upper = math.Inf(1)
		}
		setLimits(o.solver, o.n, j, lower, upper)
	}
	for _, freeWay := range []float64{1, -1} {
		hasFree := o.reward(face, idle, freeWay)
		result, err := o.solver.Solve(ctx)
		switch {
		case err != nil:
			return nil, err
		case result.Status == solver.Unbounded && face.contains(o.denseRay()):
			return new(true), nil
		case result.Status != solver.Optimal:
			return nil, nil
		case !hasFree:
			return new(false), nil
		}
	}
	return new(false), nil
}

func (o *optimum) denseRay() []float64 {
	ray := make([]float64, o.n)
	for _, term := range o.solver.Ray() {
		ray[term.Index] = term.Weight
	}
	return ray
}

// reward sets costs that pay for moves of the idle variables, and reports whether any is free.
func (o *optimum) reward(face *optimalFace, idle []int, freeWay float64) (hasFree bool) {
	random, weights := rand.New(rand.NewPCG(1, 2)), make([]float64, len(o.places))
	for _, j := range idle {
		_, tolerance := o.solver.Tolerances(j)
		weights[j] = 1e8 * tolerance * (1 + random.Float64())
		if !face.mayRise[j] {
			weights[j] *= -1
		} else if face.mayFall[j] {
			weights[j], hasFree = freeWay*weights[j], true
		}
	}
	for j, weight := range weights[:o.n] {
		rows, coefficients := o.model.A.Column(j)
		for k, i := range rows { // a row has no cost of its own
			weight += weights[o.n+int(i)] * coefficients[k]
		}
		o.solver.SetCost(j, -signOf(o.model)*weight)
	}
	return hasFree
}
