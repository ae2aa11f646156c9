package parametric

import (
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

func (t *tiler) groups() [][]*tile {
	var index formulaIndex
	var groups [][]*tile
	for k := range t.tiles {
		member := &t.tiles[k]
		g, isNew := index.find(t.formulaOf(member.status, member.probe, member.objective))
		if isNew {
			groups = append(groups, nil)
		}
		groups[g] = append(groups[g], member)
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
		r.Vertices = append(r.Vertices, at)
	}
	if r.Status != solver.Optimal {
		return r
	}
	var corners []quadratic
	var size quadratic
	for _, at := range r.Vertices {
		q := source.objective.shifted(point{at[0] - source.probe[0], at[1] - source.probe[1]})
		corners, size.value = append(corners, q), max(size.value, math.Abs(q.value))
		size.slope = point{max(size.slope[0], math.Abs(q.slope[0])), max(size.slope[1], math.Abs(q.slope[1]))}
	}
	for _, q := range corners {
		r.Objectives = append(r.Objectives, tidy(q.value, size.value))
		r.Slopes = append(r.Slopes, point{tidy(q.slope[0], size.slope[0]), tidy(q.slope[1], size.slope[1])})
	}
	return r
}
