package parametric

import (
	"context"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/internal/polygon"
	"github.com/lpsweep/lpsweep/solver"
)

// ties holds what lets a tiler cover a region without visiting every basis that ties in it. All
// of it rests on the objective being convex in the limits and concave in the costs.
type ties struct {
	formulas formulaIndex
	domains  []polygon.Polygon // where each formula is known to hold
	repeats  int               // cells whose formula was known
	tied     bool              // the last cell was one, and its region may be incomplete
	rife     bool              // repeats have outnumbered the formulas

	tangents []formula           // planes that touch the objective, if it is convex or concave
	fences   []polygon.HalfPlane // each holds all the optimal ground
	corners  map[[2]int64]bool   // confirmed; about three regions share each
	spare    cell                // scratch
}

// widen returns more ground on which the objective of t.cell holds than the cell's own, or nil.
// If only one kind of data moves, a formula holds on the hull of its cells; if each axis moves
// one kind, on the box round them.
func (t *tiler) widen(ctx context.Context, shape polygon.Polygon) polygon.Polygon {
	a, b, c := t.direction(0), t.direction(1), &t.cell
	if t.tied = false; c.status != solver.Optimal || movesBoth(a) || movesBoth(b) {
		return nil
	}
	f, oneKind := t.formulaOf(c.status, c.probe, c.objective), movesLimits(a) == movesLimits(b)
	k, isNew := t.formulas.find(f)
	if isNew {
		t.domains, t.tangents = append(t.domains, nil), append(t.tangents, f)
	} else if t.repeats++; t.repeats > 8+len(t.domains) {
		t.rife = true
	}
	var whole polygon.Polygon
	if oneKind && t.rife {
		whole = t.wholeRegion(ctx, f)
	}
	domain := slices.Concat(t.domains[k], shape, whole)
	if oneKind {
		domain = polygon.Hull(domain)
	} else {
		domain = domain.Box().Polygon()
	}
	if t.domains[k], t.tied = domain, !isNew && whole == nil; isNew && whole == nil {
		return nil
	}
	return domain
}

// maxCorners bounds the solves that wholeRegion makes.
const maxCorners = 300

// wholeRegion returns the polygon on which a convex or concave objective is f, or nil if it cannot
// tell. It takes the ground where no known tangent outdoes f, and solves at each corner. That either
// confirms the corner or gives a tangent or a fence that cuts it off (Eisner and Severance, 1976).
func (t *tiler) wholeRegion(ctx context.Context, f formula) polygon.Polygon {
	shape := polygon.Square()
	cut := func(h polygon.HalfPlane, tolerance float64) bool {
		least, _ := shape.Extent(h)
		deep := least < -tolerance && least < -polygon.Grain*math.Hypot(h.Normal[0], h.Normal[1])
		if deep {
			shape = shape.Clip(h)
		}
		return deep
	}
	noise, _ := f.tolerances()
	cutBy := func(g *formula) bool { return !f.matches(g) && cut(t.lead(&f, g), noise/100) }
	for _, h := range t.fences {
		cut(h, 0)
	}
	for k := range slices.Backward(t.tangents) { // the latest are the nearest
		cutBy(&t.tangents[k])
	}
	if t.corners == nil {
		t.corners = map[[2]int64]bool{}
	}
	for range maxCorners {
		next := slices.IndexFunc(shape, func(v point) bool { return !t.corners[cornerKey(v)] })
		if next < 0 {
			return shape
		}
		corner := shape[next]
		tangent, fence, ok := t.touch(ctx, corner)
		switch {
		case !ok:
			return nil
		case tangent.status == solver.Optimal && cutBy(&tangent):
			t.tangents = append(t.tangents, tangent)
		case tangent.status != solver.Optimal && cut(fence, 0):
			t.fences = append(t.fences, fence)
		case tangent.status == solver.Optimal:
			t.corners[cornerKey(corner)] = true
		default: // on a fence, but for rounding; just inside it is as good
			middle := shape.Middle()
			for a := range corner {
				shape[next][a] += 1e-9 * (middle[a] - corner[a])
			}
		}
	}
	return nil
}

func cornerKey(v point) [2]int64 {
	return [2]int64{int64(math.Round(v[0] * 1e9)), int64(math.Round(v[1] * 1e9))}
}

// lead returns the half-plane in which tangent f is nearer to the objective than tangent g.
func (t *tiler) lead(f, g *formula) polygon.HalfPlane {
	h := polygon.HalfPlane{Offset: f.terms[0] - g.terms[0], Normal: point{f.terms[1] - g.terms[1], f.terms[2] - g.terms[2]}}
	if isConvex := movesLimits(t.direction(0)) == (t.sign > 0); !isConvex {
		return h.Opposite()
	}
	return h
}

// touch solves at a point of the unit square. It gives the status, with the tangent there if that
// is optimal, and otherwise a fence that shuts the point out.
func (t *tiler) touch(ctx context.Context, u point) (tangent formula, fence polygon.HalfPlane, ok bool) {
	at := t.fromUnit(u)
	result, err := t.solveAt(ctx, t.thetaAt(at))
	q := quadratic{value: result.Objective}
	switch {
	case err != nil || result.Status >= solver.Limit:
		return tangent, fence, false
	case result.Status == solver.Infeasible:
		q.value = t.pullOfProof()
	case result.Status == solver.Unbounded:
		q.value = t.pullOfRay()
	default:
		t.readSolution(&t.spare)
		t.pullOfObjective(t.spare.places, t.spare.value.at, t.spare.reduced.at)
	}
	q.slope = point{t.pull.along(t.direction(0)), t.pull.along(t.direction(1))}
	tangent = t.formulaOf(result.Status, at, q)
	return tangent, polygon.HalfPlane{Offset: -tangent.terms[0], Normal: point{-tangent.terms[1], -tangent.terms[2]}}, true
}
