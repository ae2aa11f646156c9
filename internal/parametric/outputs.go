package parametric

import (
	"context"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/scenario"
)

func isRange(o scenario.Output) bool {
	return o.Kind == scenario.RHSLow || o.Kind == scenario.RHSHigh || o.Kind == scenario.CostLow || o.Kind == scenario.CostHigh
}

// solution is a cell's basic solution at one point, with the limits there.
type solution struct{ values, reduced, lower, upper []float64 }

// outputsAt returns the recorded outputs of an optimal cell's basis at t.
func (w *walker) outputsAt(ctx context.Context, c *cell, t float64) ([]float64, error) {
	if len(w.outputs) == 0 {
		return nil, nil
	}
	if w.wantsRanges {
		if err := w.prepareRanges(ctx, c, t); err != nil {
			return nil, err
		}
	}
	x := w.solutionAt(c, t)
	w.pullOfObjective(c.places, x.values, x.reduced)
	outputs := make([]float64, len(w.outputs))
	for k, o := range w.outputs {
		outputs[k] = tidy(w.output(o, x), 0)
	}
	return outputs, nil
}

// solutionAt puts on its bound a value that only rounding keeps off it, as the solver does.
func (w *walker) solutionAt(c *cell, t float64) solution {
	m, step := w.family.At(w.thetaAt(point{t})), t-c.probe[0]
	x := solution{slices.Clone(c.value.at), slices.Clone(c.reduced.at), slices.Concat(m.Lower, m.RowLower), slices.Concat(m.Upper, m.RowUpper)}
	for j := range x.values {
		valueTolerance, costTolerance := w.solver.Tolerances(j)
		if x.values[j] += step * c.value.rate[0][j]; x.values[j] < x.lower[j]+valueTolerance/100 {
			x.values[j] = x.lower[j]
		} else if x.values[j] > x.upper[j]-valueTolerance/100 {
			x.values[j] = x.upper[j]
		}
		if x.reduced[j] += step * c.reduced.rate[0][j]; math.Abs(x.reduced[j]) < costTolerance/100 {
			x.reduced[j] = 0
		}
	}
	return x
}

func (w *walker) prepareRanges(ctx context.Context, c *cell, t float64) (err error) {
	if w.ranger == nil {
		if w.ranger, err = newProber(w.family, w.thetaAt(point{(w.axis.From + w.axis.To) / 2})); err != nil {
			return err
		}
	}
	if err := w.ranger.solver.SetBasis(c.basis); err != nil {
		return err
	}
	_, err = w.ranger.solveAt(ctx, w.thetaAt(point{t}))
	return err
}

func (w *walker) output(o scenario.Output, x solution) (value float64) {
	row := w.n + o.Index
	switch o.Kind {
	case scenario.Slope:
		value = w.pull.along(&w.family.Directions[o.Index])
	case scenario.Value:
		value = x.values[o.Index]
	case scenario.ReducedCost:
		value = x.reduced[o.Index]
	case scenario.Dual:
		value = x.reduced[row]
	case scenario.Activity:
		value = x.values[row]
	case scenario.Slack:
		value = min(x.values[row]-x.lower[row], x.upper[row]-x.values[row])
	case scenario.RHSLow:
		value, _ = w.ranger.solver.RHSRange(o.Index)
	case scenario.RHSHigh:
		_, value = w.ranger.solver.RHSRange(o.Index)
	case scenario.CostLow:
		value, _ = w.ranger.solver.CostRange(o.Index)
	case scenario.CostHigh:
		_, value = w.ranger.solver.CostRange(o.Index)
	case scenario.Total:
		for _, term := range o.Terms {
			value += term.Weight * x.values[term.Index]
		}
	}
	return value
}
