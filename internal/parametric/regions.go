package parametric

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/internal/polygon"
	"github.com/lpsweep/lpsweep/solver"
)

// regions joins the tiles that have one status and one objective, so that the result does not
// depend on which of several optimal bases the solver met.
func (t *tiler) regions() []Region {
	var regions []Region
	for _, group := range t.groups() {
		var parts []polygon.Polygon
		for _, member := range group {
			parts = append(parts, member.parts...)
		}
		for _, shape := range polygon.Join(parts) {
			regions = append(regions, t.region(shape, largestIn(shape, group)))
		}
	}
	slices.SortStableFunc(regions, func(a, b Region) int { return slices.Compare(a.Vertices[0][:], b.Vertices[0][:]) })
	return regions
}

// formula is a tile's objective on the unit square, comparable with those of other tiles.
type formula struct {
	*tile
	terms [6]float64 // the constant first
	key   float64    // a blend of the terms, by which like formulas sort together
}

// sameTerms is the relative difference within which two formulas are one.
const sameTerms = 1e-10

func (t *tiler) formulaOf(member *tile) formula {
	q := member.objective.shifted(point{t.axes[0].From - member.probe[0], t.axes[1].From - member.probe[1]})
	w, h := t.axes[0].span(), t.axes[1].span()
	f := formula{tile: member, terms: [6]float64{
		q.value, q.slope[0] * w, q.slope[1] * h, q.curve[0][0] * w * w, q.curve[0][1] * w * h, q.curve[1][1] * h * h,
	}}
	for k, term := range f.terms {
		f.key += term / math.Sqrt(float64(k+2))
	}
	return f
}

// tolerances allow the constant more, for it may be far larger than all that varies.
func (f *formula) tolerances() (constant, other float64) {
	for _, term := range f.terms[1:] {
		other += sameTerms * math.Abs(term)
	}
	return other + sameTerms*math.Abs(f.terms[0]) + 1e-13, other + cancellation*math.Abs(f.terms[0]) + 1e-13
}

func (f *formula) matches(g *formula) bool {
	constant, other := f.tolerances()
	return f.status == g.status && math.Abs(f.terms[0]-g.terms[0]) <= constant &&
		slices.EqualFunc(f.terms[1:], g.terms[1:], func(a, b float64) bool { return math.Abs(a-b) <= other })
}

func (t *tiler) groups() (groups [][]*tile) {
	formulas := make([]formula, len(t.tiles))
	for k := range t.tiles {
		formulas[k] = t.formulaOf(&t.tiles[k])
	}
	slices.SortStableFunc(formulas, func(a, b formula) int { return cmp.Compare(a.key, b.key) })
	var leaders []*formula // one for each group, in order of key
	for k := range formulas {
		f, home := &formulas[k], len(leaders)
		window, _ := f.tolerances()
		for g := len(leaders) - 1; g >= 0 && f.key-leaders[g].key <= 4*window; g-- {
			if f.matches(leaders[g]) {
				home = g
				break
			}
		}
		if home == len(leaders) {
			leaders, groups = append(leaders, f), append(groups, nil)
		}
		groups[home] = append(groups[home], f.tile)
	}
	return groups
}

// largestIn returns the tile with the largest part inside shape.
func largestIn(shape polygon.Polygon, group []*tile) *tile {
	best, most := group[0], 0.0
	for _, member := range group {
		for _, part := range member.parts {
			if area := part.Area(); area > most && shape.Holds(part.Middle()) {
				best, most = member, area
			}
		}
	}
	return best
}

func (t *tiler) region(shape polygon.Polygon, source *tile) Region {
	r := Region{Status: source.status, Reason: source.reason, Share: shape.Area()}
	for _, u := range shape {
		at := t.fromUnit(u)
		for a, axis := range t.axes {
			switch at[a] = tidy(at[a], axis.span()); {
			case u[a] < polygon.Grain/100:
				at[a] = axis.From
			case u[a] > 1-polygon.Grain/100:
				at[a] = axis.To
			}
		}
		if r.Vertices = append(r.Vertices, at); r.Status == solver.Optimal {
			q := source.objective.shifted(point{at[0] - source.probe[0], at[1] - source.probe[1]})
			r.Objectives = append(r.Objectives, tidy(q.value, source.objective.value))
			r.Slopes = append(r.Slopes, point{tidy(q.slope[0], 0), tidy(q.slope[1], 0)})
		}
	}
	return r
}
