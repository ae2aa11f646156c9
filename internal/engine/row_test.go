package engine_test

import (
	"fmt"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/solver"
)

// row is one scenario's results, beside the model that they should answer.
type row struct {
	model   *model.Model
	outputs map[scenario.OutputKind][]float64 // by the index of the parameter, variable or row
}

func (r row) Value(j int) float64       { return r.outputs[scenario.Value][j] }
func (r row) ReducedCost(j int) float64 { return r.outputs[scenario.ReducedCost][j] }
func (r row) Activity(i int) float64    { return r.outputs[scenario.Activity][i] }
func (r row) Dual(i int) float64        { return r.outputs[scenario.Dual][i] }

func (r row) Slack(i int) float64 {
	slack := min(r.Activity(i)-r.model.RowLower[i], r.model.RowUpper[i]-r.Activity(i))
	if recorded := r.outputs[scenario.Slack]; recorded != nil && !math.IsInf(slack, 0) { // a free row has no column
		return recorded[i]
	}
	return slack
}

// rounding is the error that the largest value may leave in a sum whose terms cancel.
func (r row) rounding() float64 {
	values := r.outputs[scenario.Value]
	return 1e-14 * max(slices.Max(values), -slices.Min(values))
}

// slope is what the envelope theorem makes of the row's values and duals.
func (r row) slope(d model.Direction) (slope float64) {
	sign := float64(1 - 2*r.model.Sense)
	for _, term := range d.Cost {
		slope += term.Weight * r.Value(term.Index)
	}
	for _, term := range d.RHS {
		slope += term.Weight * r.Dual(term.Index)
	}
	for _, term := range d.Lower {
		slope += term.Weight * sign * max(0, sign*r.ReducedCost(term.Index))
	}
	for _, term := range d.Upper {
		slope += term.Weight * sign * min(0, sign*r.ReducedCost(term.Index))
	}
	return slope
}

func thetaOf(b *batch.Batch, at int) (theta []float64) {
	for _, column := range b.Input.Values {
		theta = append(theta, column[at])
	}
	return theta
}

func (s sweep) row(b *batch.Batch, at int) row {
	theta := thetaOf(b, at)
	r := row{s.plan.Family.At(theta), map[scenario.OutputKind][]float64{}}
	for k, output := range s.plan.Outputs {
		if r.outputs[output.Kind] == nil {
			r.outputs[output.Kind] = make([]float64, r.model.NumRows()+r.model.NumVariables()+len(theta))
		}
		r.outputs[output.Kind][output.Index] = b.Outputs[k][at]
	}
	return r
}

func reason(b *batch.Batch, at int) string {
	if b.Status[at] == batch.Optimal {
		return ""
	}
	return b.Reasons[b.Reason[at]]
}

// fault compares a row of a sweep that records solutionOutputs with a cold solve. Solutions need
// not be unique, so the row's own must prove itself.
func (s sweep) fault(b *batch.Batch, at int, tolerance float64) error {
	r := s.row(b, at)
	if s.onEdge != nil && s.onEdge(b, at) && b.Status[at] <= batch.Infeasible {
		if b.Status[at] == batch.Infeasible {
			return nil
		}
		return lptest.CheckOptimum(r.model, r, b.Objective[at], 1e-6)
	}
	cold, want := solve(s.t, r.model)
	if b.Status[at] == batch.Optimal {
		tolerance += r.rounding()
	}
	switch status := solver.Status(b.Status[at]); {
	case status == solver.Limit && s.plan.IterationLimit > 0 && int(b.Iterations[at]) == s.plan.IterationLimit:
		return nil
	case status != want.Status || status > solver.Unbounded:
		return fmt.Errorf("%v (%s), but a cold solve gives %+v", status, reason(b, at), want)
	case status != solver.Optimal && reason(b, at) == "":
		return fmt.Errorf("%v without a reason", status)
	case status != solver.Optimal:
		return nil
	case !lptest.Near(b.Objective[at], want.Objective, tolerance) || !(b.Residual[at] <= 1.01e-7):
		return fmt.Errorf("objective %v with residual %v, but a cold solve gives %+v", b.Objective[at], b.Residual[at], want)
	}
	sameBasis := b.Basis[at] == int64(want.Basis)
	for k, output := range s.plan.Outputs {
		got := b.Outputs[k][at]
		if right, known := s.derived(r, output, cold, sameBasis); known && !lptest.Near(got, right, 10*tolerance) {
			return fmt.Errorf("%s is %v, want %v", output.Column, got, right)
		}
	}
	return lptest.CheckOptimum(r.model, r, b.Objective[at], tolerance)
}

// derived returns the value of an output that follows from the solution or from the basis.
func (s sweep) derived(r row, output scenario.Output, cold *solver.Solver, sameBasis bool) (value float64, known bool) {
	var low, high float64
	switch output.Kind {
	case scenario.Slope:
		return r.slope(s.plan.Family.Directions[output.Index]), true
	case scenario.Total:
		for _, term := range output.Terms {
			value += term.Weight * r.Value(term.Index)
		}
		return value, true
	case scenario.RHSLow, scenario.RHSHigh:
		low, high = cold.RHSRange(output.Index)
		// A cold solve cannot tell a lifted side from none.
		if i, base := output.Index, s.plan.Family.Origin; !finite(r.model.RowUpper[i]) && finite(base.RowUpper[i]) {
			low, high = r.Activity(i), math.Inf(1)
		} else if !finite(r.model.RowLower[i]) && finite(base.RowLower[i]) {
			low, high = math.Inf(-1), r.Activity(i)
		}
	case scenario.CostLow, scenario.CostHigh:
		low, high = cold.CostRange(output.Index)
	default:
		return 0, false
	}
	if output.Kind == scenario.RHSLow || output.Kind == scenario.CostLow {
		return low, sameBasis
	}
	return high, sameBasis
}

// verify demands that every step-th row is right, and counts all rows by status.
func (s sweep) verify(b *batch.Batch, step int, tolerance float64) (counts [batch.Statuses]int) {
	s.t.Helper()
	for at, status := range b.Status {
		if counts[status]++; (b.Input.First+int64(at))%int64(step) != 0 && status != batch.Error {
			continue
		}
		if err := s.fault(b, at, tolerance); err != nil {
			s.t.Fatalf("scenario %d: %v\nat %v\n%.3000s", b.Input.First+int64(at), err, thetaOf(b, at), lptest.Text(s.row(b, at).model))
		}
	}
	return counts
}
