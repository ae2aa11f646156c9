package parametric

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lpsweep/lpsweep/internal/polygon"
	"github.com/lpsweep/lpsweep/solver"
)

// tiler covers the rectangle, which it maps to the unit square. Cells of degenerate bases overlap,
// so a cell gets only the ground that is still open: open and tiles always partition the square.
type tiler struct {
	*surveyor
	open   []ground
	tiles  []tile
	cell   cell
	random *rand.Rand
	budget *Budget
	last   point // probed, on the unit square
	ties
}

func newTiler(s *surveyor, budget *Budget, shapes ...polygon.Polygon) *tiler {
	t := &tiler{surveyor: s, budget: budget, random: rand.New(rand.NewPCG(1, 2))}
	t.reopen(shapes...)
	return t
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

// cover goes on until no ground is open, or there are that many tiles.
func (t *tiler) cover(ctx context.Context, tiles int) error {
	for len(t.open) > 0 && len(t.tiles) < tiles {
		if err := t.coverSome(ctx); err != nil {
			return err
		}
		covered := 0.0
		for _, part := range t.tiles[len(t.tiles)-1].parts {
			covered += part.Area()
		}
		if err := t.budget.spend(covered); err != nil {
			return err
		}
	}
	return nil
}

// coverSome adds one tile. It probes just inside the open corner nearest to the last probe, which
// takes few pivots and cuts the ground into few parts, and further in if that covers nothing.
// Among ties it leaps to the middle, for widen then covers the ground between.
func (t *tiler) coverSome(ctx context.Context) (err error) {
	corner := t.bringNearestLast()
	target := t.open[len(t.open)-1].shape
	for attempt := range attempts {
		at := t.pointIn(target)
		if attempt == 0 && !t.tied {
			share := min(1, nearCorner/math.Hypot(at[0]-corner[0], at[1]-corner[1]))
			share = max(share, min(1, nearSide/target.Width()))
			at = point{corner[0] + share*(at[0]-corner[0]), corner[1] + share*(at[1]-corner[1])}
		}
		if err = t.survey(ctx, t.fromUnit(at), &t.cell); ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			continue
		}
		if parts := t.claim(ctx, at, target); len(parts) > 0 {
			c := &t.cell
			t.tiles, t.last = append(t.tiles, tile{c.status, c.reason, c.probe, c.objective, polygon.Join(parts)}), at
			return nil
		}
		err = fmt.Errorf("the regions near %v are too small for the solver's precision", t.cell.probe)
	}
	return err
}

// A first probe is about this far from its corner, and from the sides that meet there.
const (
	nearCorner = 1e-3
	nearSide   = 1e-6
)

// bringNearestLast finds the open corner nearest to the last probe, and moves its polygon to the end.
func (t *tiler) bringNearestLast() (corner point) {
	nearest, least := 0, math.Inf(1)
	for k, g := range t.open {
		for _, v := range g.shape {
			if dx, dy := v[0]-t.last[0], v[1]-t.last[1]; dx*dx+dy*dy < least {
				nearest, least, corner = k, dx*dx+dy*dy, v
			}
		}
	}
	end := len(t.open) - 1
	t.open[nearest], t.open[end] = t.open[end], t.open[nearest]
	return corner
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
func (t *tiler) claim(ctx context.Context, at point, target polygon.Polygon) (parts []polygon.Polygon) {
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
	if wider := t.widen(ctx, shape); wider != nil {
		shape, sides = wider, wider.Sides()
	}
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
