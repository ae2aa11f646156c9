package engine

import (
	"context"
	"math"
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
}

func (e *Engine) walkTour(ctx context.Context) error {
	for _, row := range e.tour.plan(e.rows.batch.Input.Values, e.start) {
		if _, err := e.solveRow(ctx, int(row)); err != nil {
			return err
		}
	}
	return nil
}

// plan returns the rows in the order to visit them.
func (t *tour) plan(values [][]float64, start *Start) []int32 {
	count := len(values[0])
	t.dimension, t.points, t.order = len(values), t.points[:0], t.order[:0]
	t.here = append(t.here[:0], make([]float32, t.dimension)...)
	for row := range count {
		t.order = append(t.order, int32(row))
		for k, column := range values {
			t.points = append(t.points, float32((column[row]-start.centre[k])*start.costs.step[k]))
		}
	}
	// Choosing the next in a cell takes cell·dimension/2 operations: spend a few percent on it.
	t.cell = max(8, int(min(start.costs.scenario/16/float64(t.dimension), 1<<12)))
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

func (t *tour) visitNearest(rows []int32) {
	for ; len(rows) > 0; rows = rows[1:] {
		best, least := 0, float32(math.MaxFloat32)
		for i, row := range rows {
			distance := float32(0)
			for k, v := range t.point(row) {
				distance += (v - t.here[k]) * (v - t.here[k])
			}
			if distance < least {
				best, least = i, distance
			}
		}
		rows[0], rows[best] = rows[best], rows[0]
		copy(t.here, t.point(rows[0]))
	}
}
