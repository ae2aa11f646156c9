package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/lpsweep/lpsweep/scenario"
)

// box is a range of scenario numbers that is a grid in its own right.
type box struct {
	first int64
	axes  []axis // those with more than one value
	size  int64
}

type axis struct {
	parameter      int
	stride, length int64
}

// boxAt returns the largest box that starts at scenario first and has at most limit scenarios.
func boxAt(parameters []scenario.Parameter, first, limit int64) box {
	b := box{first: first, size: 1}
	for k := len(parameters) - 1; k >= 0; k-- {
		points := parameters[k].Points
		length := min(points-first/b.size%points, limit/b.size)
		if length > 1 {
			b.axes = append(b.axes, axis{k, b.size, length})
		}
		if b.size *= length; length < points {
			break
		}
	}
	return b
}

// arrange puts the axis to walk along first and the others by rising cost of a step, and returns
// the estimated work of the walk.
func (b *box) arrange(costs *costModel) float64 {
	slices.SortStableFunc(b.axes, func(p, q axis) int { return cmp.Compare(costs.step[p.parameter], costs.step[q.parameter]) })
	sorted, best := slices.Clone(b.axes), b.walkWork(b.axes, costs)
	for k := 1; k < len(sorted); k++ {
		order := slices.Concat(sorted[k:k+1], sorted[:k], sorted[k+1:])
		if work := b.walkWork(order, costs); work < best {
			b.axes, best = order, work
		}
	}
	return best
}

// walkWork estimates the work of a snake through the box with the axes nested in the given order.
func (b *box) walkWork(order []axis, costs *costModel) float64 {
	work, visits := costs.solve, float64(b.size)
	for k, a := range order {
		step := costs.step[a.parameter] + 2*costs.solve
		if k == 0 {
			step = costs.step[a.parameter] + costs.solve*costs.pivotShare[a.parameter] + costs.fill
			if a.stride > 1 {
				step += 2 * costs.fill
			}
		}
		lines := visits / float64(a.length)
		work += (visits - lines) * step
		visits = lines
	}
	return work
}

// walkGrid solves a chunk of a grid, box by box.
func (e *Engine) walkGrid(ctx context.Context) error {
	input := &e.rows.batch.Input
	for row := 0; row < input.Len; {
		b := boxAt(e.plan.Parameters, input.First+int64(row), int64(input.Len-row))
		b.arrange(&e.start.costs)
		if err := e.walkBox(ctx, &b, row); err != nil {
			return err
		}
		row += int(b.size)
	}
	return nil
}

// walkBox goes through a box as a snake, so that each scenario is one step from the last.
// It sets out from the corner nearest to where the sweeper is.
func (e *Engine) walkBox(ctx context.Context, b *box, row int) error {
	if len(b.axes) == 0 {
		_, err := e.solveRow(ctx, row)
		return err
	}
	here := e.theta
	strides, left := make([]int, len(b.axes)), make([]int64, len(b.axes))
	for k, a := range b.axes {
		strides[k], left[k] = int(a.stride), a.length-1
		t, far := e.rows.batch.Input.Values[a.parameter], row+int(a.stride*(a.length-1))
		if toNear, toFar := t[row]-here[a.parameter], t[far]-here[a.parameter]; toFar*toFar < toNear*toNear {
			row, strides[k] = far, -strides[k]
		}
	}
	inner := b.axes[0]
	e.sweeper.follow(inner.parameter)
	for {
		l := line{row, strides[0], int(inner.length)}
		if err := e.walkLine(ctx, l, inner.parameter); err != nil {
			return err
		}
		row, strides[0] = l.row(l.count-1), -strides[0]
		k := 1
		for ; k < len(b.axes) && left[k] == 0; k++ {
			strides[k], left[k] = -strides[k], b.axes[k].length-1
		}
		if k == len(b.axes) {
			return nil
		}
		row += strides[k]
		left[k]--
	}
}
