package engine

import (
	"context"
	"math"

	"github.com/lpsweep/lpsweep/solver"
)

// line is a sequence of a batch's rows in which only one parameter moves.
type line struct{ first, stride, count int }

func (l line) row(k int) int { return l.first + k*l.stride }

// walkLine solves a line along the followed parameter. After a solve it asks how far the basis
// holds, checks it there, and interpolates the scenarios in between.
func (e *Engine) walkLine(ctx context.Context, l line, parameter int) error {
	t := e.rows.batch.Input.Values[parameter]
	runsAreLong := true // asking costs a pass over the model, wasted where every step pivots
	for k := 0; k < l.count; k++ {
		result, err := e.solveRow(ctx, l.row(k))
		if err != nil {
			return err
		}
		if result.Status != solver.Optimal || !e.rows.affine || l.count-k < 3 || !runsAreLong && result.Iterations > 0 {
			continue
		}
		e.sweeper.try(e.scenarioAt(l.row(k)), func() { // after a crash the rows are solved one by one
			run := e.runFrom(line{l.row(k), l.stride, l.count - k}, t)
			runsAreLong = run.count > 2
			if runsAreLong && e.slideOver(run, parameter) {
				k += run.count - 1
			}
		})
	}
	return nil
}

// runFrom returns the front of a line that goes one way and that the current basis should cover.
func (e *Engine) runFrom(rest line, t []float64) line {
	sign := math.Copysign(1, t[rest.row(1)]-t[rest.first])
	limit, previous := sign*e.sweeper.Reach(sign*math.Inf(1)), sign*t[rest.first]
	run := line{rest.first, rest.stride, 1}
	for ; run.count < rest.count; run.count++ {
		next := sign * t[rest.row(run.count)]
		if !(next > previous && next <= limit) {
			break
		}
		previous = next
	}
	return run
}

// slideOver answers a run, whose first row is solved, from its basis. It reports false, and
// leaves the rows to be solved, if the check at the far end fails.
func (e *Engine) slideOver(run line, parameter int) bool {
	t, last := e.rows.batch.Input.Values[parameter], run.row(run.count-1)
	direction := &e.plan.Family.Directions[parameter]
	quadratic := len(direction.Cost) > 0 && len(direction.RHS)+len(direction.Lower)+len(direction.Upper) > 0
	curvature := 0.0
	if quadratic {
		curvature = -e.sweeper.Slope(parameter)
	}
	result, ok := e.sweeper.Slide(t[last])
	if !ok {
		return false
	}
	if quadratic {
		curvature = (curvature + e.sweeper.Slope(parameter)) / (2 * (t[last] - t[run.first]))
	}
	e.rows.record(last, &result)
	e.rows.fillBetween(run, t, curvature)
	return true
}

// walkSpokes solves a one-at-a-time design: each parameter's line, from the base basis.
func (e *Engine) walkSpokes(ctx context.Context) error {
	input := &e.rows.batch.Input
	for row := 0; row < input.Len; {
		parameter, count := spokeAt(input.Values, row)
		e.sweeper.goHome(e.scenarioAt(row))
		e.sweeper.follow(parameter)
		if err := e.walkLine(ctx, line{row, 1, count}, parameter); err != nil {
			return err
		}
		row += count
	}
	return nil
}

// spokeAt finds how many rows from first on differ in one parameter only, and in which.
func spokeAt(values [][]float64, first int) (parameter, count int) {
	parameter = -1
	for count = 1; first+count < len(values[0]); count++ {
		moving := parameter
		for k, column := range values {
			if column[first+count] == column[first] || k == moving {
				continue
			}
			if moving >= 0 {
				return max(parameter, 0), count
			}
			moving = k
		}
		parameter = moving
	}
	return max(parameter, 0), count
}
