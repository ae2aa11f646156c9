package parametric

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/lpsweep/lpsweep/internal/polygon"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// Region is a convex polygon with one status, on which the objective is one linear or quadratic function.
type Region struct {
	Status   solver.Status
	Reason   string       // without an optimum: the reason in its largest part
	Vertices [][2]float64 // anticlockwise
	// With an optimum, at each vertex: the objective, and its slopes from inside the region.
	Objectives []float64
	Slopes     [][2]float64
	Share      float64 // of the rectangle's area
}

// Plane returns regions that cover the rectangle of two axes with no gap or overlap, with the
// other parameters at theta. It gives up with ErrLimit after limit cells.
func Plane(ctx context.Context, f *model.Family, theta []float64, axes [2]Axis, limit int) ([]Region, error) {
	s, err := newSurveyor(f, theta, axes[:])
	if err != nil {
		return nil, err
	}
	t := tiler{surveyor: s, random: rand.New(rand.NewPCG(1, 2))}
	t.reopen(polygon.Square())
	for len(t.open) > 0 {
		if len(t.tiles) >= limit {
			return nil, ErrLimit
		}
		if err := t.coverSome(ctx); err != nil {
			return nil, err
		}
	}
	return t.regions(), nil
}

// tiler covers the rectangle, which it maps to the unit square. Cells of degenerate bases overlap,
// so a cell gets only the ground that is still open: open and tiles always partition the square.
type tiler struct {
	*surveyor
	open   []ground
	tiles  []tile
	cell   cell
	random *rand.Rand
}

type ground struct {
	shape polygon.Polygon
	box   polygon.Box
}

// tile is the ground that one cell has covered.
type tile struct {
	status    solver.Status
	reason    string
	probe     point
	objective quadratic // in steps from probe
	parts     []polygon.Polygon
}

func (t *tiler) reopen(shapes ...polygon.Polygon) {
	for _, shape := range shapes {
		if shape.Width() > polygon.Grain/4 {
			t.open = append(t.open, ground{shape, shape.Box()})
		}
	}
}

// attempts is how many probes of one polygon may fail to cover any of it.
const attempts = 30

// coverSome covers part of the newest open polygon, and whatever else the same cell reaches.
func (t *tiler) coverSome(ctx context.Context) (err error) {
	target := t.open[len(t.open)-1].shape
	for range attempts {
		at := t.pointIn(target)
		if err = t.survey(ctx, t.fromUnit(at), &t.cell); ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			continue
		}
		if parts := t.claim(at, target); len(parts) > 0 {
			c := &t.cell
			t.tiles = append(t.tiles, tile{c.status, c.reason, c.probe, c.objective, polygon.Join(parts)})
			return nil
		}
		err = fmt.Errorf("the regions near %v are too small for the solver's precision", t.cell.probe)
	}
	return err
}

// pointIn picks a point well inside a polygon, at random so that it falls on no boundary.
func (t *tiler) pointIn(p polygon.Polygon) (at point) {
	total := 0.0
	for _, v := range p {
		weight := 1 + t.random.Float64()
		at[0], at[1], total = at[0]+weight*v[0], at[1]+weight*v[1], total+weight
	}
	return point{at[0] / total, at[1] / total}
}

func (t *tiler) fromUnit(u point) (at point) {
	for a, axis := range t.axes {
		at[a] = axis.From*(1-u[a]) + axis.To*u[a]
	}
	return at
}

// claim takes from the open ground what lies in t.cell, whose probe is at a point of target.
func (t *tiler) claim(at point, target polygon.Polygon) (parts []polygon.Polygon) {
	shape, sides, holdsTarget := polygon.Square(), []polygon.HalfPlane(nil), true
	for _, w := range t.cell.walls {
		h := polygon.HalfPlane{Normal: point{w.rate[0] * t.axes[0].span(), w.rate[1] * t.axes[1].span()}}
		h.Offset = w.gap - h.At(at)
		if holdsTarget {
			least, _ := target.Extent(h)
			holdsTarget = least >= -4*w.tolerance
		}
		if least, _ := shape.Extent(h); least < -w.tolerance {
			shape, sides = shape.Clip(h), append(sides, h.Unit())
		}
	}
	// A sliver between cells that meet only to within the solver's tolerance goes to either.
	if width := target.Width(); holdsTarget && width < 1e-6 || width < 4*polygon.Grain {
		t.open = t.open[:len(t.open)-1]
		return []polygon.Polygon{target}
	}
	if shape.Width() == 0 {
		return nil
	}
	// Walls that later ones have made needless would only fragment the open ground.
	sides = slices.DeleteFunc(sides, func(h polygon.HalfPlane) bool { least, _ := shape.Extent(h); return least > polygon.Grain })
	box := shape.Box()
	var left []polygon.Polygon
	t.open = slices.DeleteFunc(t.open, func(g ground) bool {
		if !g.box.Meets(box) {
			return false
		}
		inside, rest := g.shape.Split(sides)
		if inside != nil {
			parts, left = append(parts, inside), append(left, rest...)
		}
		return inside != nil
	})
	t.reopen(left...)
	return parts
}
