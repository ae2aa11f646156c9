package engine

import (
	"math"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/solver"
)

// recorder writes the sweeper's answers into a batch.
type recorder struct {
	batch   *batch.Batch     `restart:"keep"`
	readers []func() float64 // one per output
	// affine says that on one basis every output is affine in a parameter, and can be interpolated.
	affine bool

	reasons    map[string]int32
	lastReason int32
	near, far  []float64 `restart:"keep"` // scratch: the weights of a run's two ends
}

var statuses = [...]batch.Status{
	solver.Optimal: batch.Optimal, solver.Infeasible: batch.Infeasible, solver.Unbounded: batch.Unbounded,
	solver.Limit: batch.Limit, solver.Error: batch.Error,
}

func newRecorder(plan *scenario.Plan, w *guardedSweeper) recorder {
	r := recorder{affine: true, reasons: map[string]int32{}}
	m := plan.Family.Origin
	for _, output := range plan.Outputs {
		r.readers = append(r.readers, reader(w, output))
		switch output.Kind {
		case scenario.RHSLow, scenario.RHSHigh, scenario.CostLow, scenario.CostHigh:
			r.affine = false
		case scenario.Slack:
			if width := m.RowUpper[output.Index] - m.RowLower[output.Index]; width > 0 && !math.IsInf(width, 0) {
				r.affine = false // the nearer side may change
			}
		}
	}
	return r
}

func reader(w *guardedSweeper, output scenario.Output) func() float64 {
	k := output.Index
	switch output.Kind {
	case scenario.Slope:
		return func() float64 { return w.Slope(k) }
	case scenario.Value:
		return func() float64 { return w.Value(k) }
	case scenario.ReducedCost:
		return func() float64 { return w.ReducedCost(k) }
	case scenario.Dual:
		return func() float64 { return w.Dual(k) }
	case scenario.Slack:
		return func() float64 { return w.Slack(k) }
	case scenario.Activity:
		return func() float64 { return w.Activity(k) }
	case scenario.RHSLow:
		return func() float64 { low, _ := w.RHSRange(k); return low }
	case scenario.RHSHigh:
		return func() float64 { _, high := w.RHSRange(k); return high }
	case scenario.CostLow:
		return func() float64 { low, _ := w.CostRange(k); return low }
	case scenario.CostHigh:
		return func() float64 { _, high := w.CostRange(k); return high }
	}
	return func() (total float64) {
		for _, term := range output.Terms {
			total += term.Weight * w.Value(term.Index)
		}
		return total
	}
}

func (r *recorder) begin(b *batch.Batch) {
	r.batch, b.Reasons, r.lastReason = b, b.Reasons[:0], -1
	clear(r.reasons)
}

// record writes one row from the sweeper's current answer.
func (r *recorder) record(row int, result *solver.Result) {
	b := r.batch
	b.Status[row], b.Iterations[row] = statuses[result.Status], int32(result.Iterations)
	b.Objective[row], b.Basis[row], b.Residual[row] = result.Objective, int64(result.Basis), roundUp(result.Residual)
	if result.Status != solver.Optimal {
		b.Reason[row] = r.reasonIndex(result.Reason)
		for _, column := range b.Outputs {
			column[row] = 0
		}
		return
	}
	b.Reason[row] = 0
	for k, column := range b.Outputs {
		column[row] = r.readers[k]()
	}
}

// roundUp narrows a bound so that it stays one.
func roundUp(bound float64) float32 {
	narrow := float32(bound)
	if float64(narrow) < bound {
		return math.Float32frombits(math.Float32bits(narrow) + 1)
	}
	return narrow
}

func (r *recorder) reasonIndex(reason string) int32 {
	b := r.batch
	if r.lastReason < 0 || b.Reasons[r.lastReason] != reason {
		index, known := r.reasons[reason]
		if !known {
			index = int32(len(b.Reasons))
			b.Reasons, r.reasons[reason] = append(b.Reasons, reason), index
		}
		r.lastReason = index
	}
	return r.lastReason
}

// fillBetween writes the rows strictly inside a run on one basis, whose ends are recorded.
// t is the parameter that moves, and curvature half the objective's second derivative by it.
func (r *recorder) fillBetween(run line, t []float64, curvature float64) {
	b := r.batch
	first, last, stride := run.first, run.row(run.count-1), run.stride
	if stride < 0 {
		first, last, stride = last, first, -stride
	}
	// Two weights, not one and its complement, so that each end is exact near itself.
	r.near, r.far = r.near[:0], r.far[:0]
	perSpan := 1 / (t[last] - t[first])
	for row := first + stride; row < last; row += stride {
		r.near, r.far = append(r.near, (t[last]-t[row])*perSpan), append(r.far, (t[row]-t[first])*perSpan)
	}
	from, to := first+stride, last-stride+1
	fill(b.Status[from:to], stride, batch.Optimal)
	fill(b.Reason[from:to], stride, 0)
	fill(b.Iterations[from:to], stride, 0)
	fill(b.Basis[from:to], stride, b.Basis[first])
	fill(b.Residual[from:to], stride, max(b.Residual[first], b.Residual[last]))
	for _, column := range b.Outputs {
		r.interpolate(column[from:to], stride, column[first], column[last])
	}
	r.interpolate(b.Objective[from:to], stride, b.Objective[first], b.Objective[last])
	for row := from; row < to && curvature != 0; row += stride {
		b.Objective[row] += curvature * (t[row] - t[first]) * (t[row] - t[last])
	}
}

func (r *recorder) interpolate(column []float64, stride int, first, last float64) {
	if first == last {
		fill(column, stride, first)
		return
	}
	far := r.far[:len(r.near)]
	for k, near := range r.near {
		column[k*stride] = near*first + far[k]*last
	}
}

func fill[T any](column []T, stride int, value T) {
	if stride > 1 || len(column) < 32 {
		for k := 0; k < len(column); k += stride {
			column[k] = value
		}
		return
	}
	for k := range 16 {
		column[k] = value
	}
	for done := 16; done < len(column); done *= 2 {
		copy(column[done:], column[:done])
	}
}
