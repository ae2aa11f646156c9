package engine

import (
	"context"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/scenario"
)

// tour orders scattered scenarios so that each is near the last, distance along a parameter
// being the work that moving it causes. Space is halved again and again into cells, the nearer
// half first, and inside a cell the nearest scenario comes next.
type tour struct {
	dimension int
	points    []float32 // by row, then by parameter
	order     []int32
	here      []float32
	cell      int // the most scenarios in a cell
	passes    int // of untangling in a cell
}

func (e *Engine) walkTour(ctx context.Context) error {
	for _, row := range e.tour.plan(e.rows.batch.Input.Values, e.plan.Parameters, e.start) {
		if _, err := e.solveRow(ctx, int(row)); err != nil {
			return err
		}
	}
	return nil
}

// plan returns the rows in the order to visit them.
func (t *tour) plan(values [][]float64, parameters []scenario.Parameter, start *Start) []int32 {
	count := len(values[0])
	t.dimension, t.points, t.order = len(values), t.points[:0], t.order[:0]
	t.here = append(t.here[:0], make([]float32, t.dimension)...)
	for row := range count {
		t.order = append(t.order, int32(row))
		for k, column := range values {
			t.points = append(t.points, float32((finite(column[row], &parameters[k])-start.centre[k])*start.costs.step[k]))
		}
	}
	// Choosing the next in a cell takes cell·dimension operations, and a pass three times as
	// many: spend a few percent on it.
	budget := int(min(start.costs.scenario/24/float64(t.dimension), 1<<14))
	t.cell = max(8, min(budget, 512))
	t.passes = min(budget/t.cell/3, 3)
	t.visit(t.order)
	return t.order
}

func (t *tour) point(row int32) []float32 { return t.points[int(row)*t.dimension:][:t.dimension] }

func (t *tour) visit(rows []int32) {
	if len(rows) <= t.cell {
		t.visitNearest(rows)
		return
	}
	k, middle := t.widest(rows)
	hereIsLow, near := t.here[k] < middle, 0
	for i, row := range rows {
		rows[i], rows[near] = rows[near], row
		if t.points[int(row)*t.dimension+k] < middle == hereIsLow {
			near++
		}
	}
	if near == 0 || near == len(rows) { // the points coincide
		near = len(rows) / 2
	}
	t.visit(rows[:near])
	t.visit(rows[near:])
}

// widest returns the parameter along which a sample of the rows spreads most, and its mean.
func (t *tour) widest(rows []int32) (parameter int, mean float32) {
	step, greatest := 1+len(rows)/16, float32(-1)
	for k := range t.dimension {
		var sum, squares, count float32
		origin := t.point(rows[0])[k]
		for i := 0; i < len(rows); i += step {
			v := t.points[int(rows[i])*t.dimension+k] - origin
			sum, squares, count = sum+v, squares+v*v, count+1
		}
		if spread := squares - sum*sum/count; spread > greatest {
			parameter, mean, greatest = k, origin+sum/count, spread
		}
	}
	return parameter, mean
}

// distance adds up over the parameters, as pivots do.
func distance(a, b []float32) (sum float64) {
	for k, v := range a {
		sum += math.Abs(float64(v - b[k]))
	}
	return sum
}

func (t *tour) visitNearest(rows []int32) {
	from := t.here
	for rest := rows; len(rest) > 0; rest = rest[1:] {
		best, least := 0, math.Inf(1)
		for i, row := range rest {
			if d := distance(from, t.point(row)); d < least {
				best, least = i, d
			}
		}
		rest[0], rest[best] = rest[best], rest[0]
		from = t.point(rest[0])
	}
	for pass := 0; pass < t.passes && t.untangle(rows); pass++ {
	}
	copy(t.here, t.point(rows[len(rows)-1]))
}

// untangle reverses each stretch of a path whose reversal shortens it (2-opt), and reports
// whether there was any.
func (t *tour) untangle(rows []int32) (shorter bool) {
	for i, from := 0, t.here; i < len(rows); i, from = i+1, t.point(rows[i]) {
		into := distance(from, t.point(rows[i]))
		for j := i + 1; j < len(rows); j++ {
			last := t.point(rows[j])
			gain := into - distance(from, last)
			if j+1 < len(rows) {
				next := t.point(rows[j+1])
				gain += distance(last, next) - distance(t.point(rows[i]), next)
			}
			if gain > 1e-3*into {
				slices.Reverse(rows[i : j+1])
				into, shorter = distance(from, last), true
			}
		}
	}
	return shorter
}
