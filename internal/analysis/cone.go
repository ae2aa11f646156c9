package analysis

import (
	"context"
	"math"

	"github.com/lpsweep/lpsweep/solver"
)

// The questions here are about moves too small to meet a new limit, so they are put exactly, with
// no small step to choose, as linear programs over the cone of feasible directions: each limit
// that the optimum is on becomes 0, and the others go.

// setCone gives j its limits in the cone, moved by shift.
func (o *optimum) setCone(j int, shift float64) {
	lower, upper := math.Inf(-1), math.Inf(1)
	if o.onLower[j] {
		lower = shift
	}
	if o.onUpper[j] {
		upper = shift
	}
	setLimits(o.solver, o.n, j, lower, upper)
}

func setLimits(s *solver.Solver, n, j int, lower, upper float64) {
	if j < n {
		s.SetBounds(j, lower, upper)
	} else {
		s.SetRowBounds(j-n, lower, upper)
	}
}

// priceWork bounds the search for one-sided prices: solves and pivots, times the model's size.
// It counts no seconds, so that a report is the same on every run.
const priceWork int64 = 1 << 31

// addOneSidedPrices sets DualLeft and DualRight where they differ, and returns how many rows it
// left undecided. Where a row's range has room on one side, the price on that side is its dual.
func (o *optimum) addOneSidedPrices(ctx context.Context, rows []Constraint, unlimited bool) (undecided int, err error) {
	for j := range o.places {
		if o.setCone(j, 0); j < o.n {
			o.solver.SetCost(j, o.model.Cost[j])
		}
	}
	if o.basis != nil {
		if err := o.solver.SetBasis(o.basis); err != nil {
			return 0, err
		}
	}
	work := int64(0)
	for i := range rows {
		row, j := &rows[i], o.n+i
		valueTolerance, costTolerance := o.solver.Tolerances(j)
		prices := [2]float64{float64(row.Dual), float64(row.Dual)}
		for side, room := range [2]Number{row.RHS - row.RHSLow, row.RHSHigh - row.RHS} {
			if !o.onLower[j] && !o.onUpper[j] || float64(room) > 1e4*valueTolerance {
				continue
			}
			if prices[side] = math.NaN(); unlimited || work < priceWork {
				var pivots int
				if prices[side], pivots, err = o.priceOfMove(ctx, i, float64(2*side-1)*5e8*valueTolerance); err != nil {
					return 0, err
				}
				work += int64(1+pivots) * int64(len(o.places)+len(o.model.A.Index))
			}
		}
		left, right := prices[0], prices[1]
		if math.IsNaN(left) || math.IsNaN(right) {
			undecided++
		} else if math.Abs(left-right) > 10*costTolerance+1e-9*math.Abs(float64(row.Dual)) {
			row.DualLeft, row.DualRight = new(denoised(left, costTolerance)), new(denoised(right, costTolerance))
		}
	}
	return undecided, nil
}

// priceOfMove returns the objective's slope as row i's right-hand side moves the way of step, or
// NaN if the solver cannot tell.
func (o *optimum) priceOfMove(ctx context.Context, i int, step float64) (price float64, pivots int, err error) {
	o.setCone(o.n+i, step)
	result, err := o.solver.Solve(ctx)
	if price = o.solver.Dual(i); result.Status == solver.Infeasible {
		price = math.Copysign(math.Inf(1), signOf(o.model)*step)
	}
	o.setCone(o.n+i, 0)
	return price, result.Iterations, err
}
