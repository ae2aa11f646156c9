package polygon

import (
	"cmp"
	"math"
	"slices"
)

// Hull returns the convex hull of some points, from its lowest leftmost vertex on. It leaves out
// vertices that stand less than Grain clear of the line between their neighbours.
func Hull(points []Point) Polygon {
	points = slices.Clone(points)
	slices.SortFunc(points, func(a, b Point) int { return slices.Compare(a[:], b[:]) })
	var hull Polygon
	for range 2 { // Andrew's monotone chains: the lower, then the upper
		start := len(hull)
		for _, v := range points {
			for len(hull) >= start+2 && turn(hull[len(hull)-2], hull[len(hull)-1], v) <= 0 {
				hull = hull[:len(hull)-1]
			}
			hull = append(hull, v)
		}
		hull = hull[:len(hull)-1]
		slices.Reverse(points)
	}
	hull = hull.withoutFlatVertices()
	first := 0
	for k, v := range hull {
		if gap := v[0] - hull[first][0]; gap < -Grain || gap <= Grain && v[1] < hull[first][1] {
			first = k
		}
	}
	return slices.Concat(hull[first:], hull[:first])
}

// withoutFlatVertices drops the vertex that holds the least area first, so that of two that
// nearly coincide a true corner stays.
func (p Polygon) withoutFlatVertices() Polygon {
	for len(p) > 3 {
		flattest, least := -1, math.Inf(1)
		for k, v := range p {
			before, after := p[(k+len(p)-1)%len(p)], p[(k+1)%len(p)]
			if area := turn(before, v, after); area < least && area <= Grain*distance(before, after) {
				flattest, least = k, area
			}
		}
		if flattest < 0 {
			break
		}
		p = slices.Delete(p, flattest, flattest+1)
	}
	return p
}

// seam is the mean thickness of gap that a union may bridge.
const seam = 10 * Grain

// union returns the union of polygons that do not overlap, if it is convex.
func union(parts ...Polygon) (Polygon, bool) {
	hull, area := Hull(slices.Concat(parts...)), 0.0
	for _, p := range parts {
		area += p.Area()
	}
	return hull, hull.Area()-area <= min(seam*hull.perimeter(), 1e-3*area)
}

// Join covers the same ground as parts, which do not overlap, with as few convex polygons as it
// readily finds: one, if their union is convex.
func Join(parts []Polygon) []Polygon {
	if len(parts) == 0 {
		return nil
	}
	if whole, ok := union(parts...); ok || len(parts) == 1 {
		return []Polygon{whole}
	}
	parts = slices.Clone(parts)
	slices.SortStableFunc(parts, func(a, b Polygon) int { return cmp.Compare(b.Area(), a.Area()) })
	var joined []Polygon
	var boxes []Box
	for _, p := range parts {
		p = Hull(p)
		box := p.Box()
		for k := 0; k < len(joined); k++ {
			if !box.Meets(boxes[k]) {
				continue
			}
			if whole, ok := union(p, joined[k]); ok {
				joined, boxes = slices.Delete(joined, k, k+1), slices.Delete(boxes, k, k+1)
				p, box, k = whole, whole.Box(), -1 // the larger polygon may fit one passed over
			}
		}
		joined, boxes = append(joined, p), append(boxes, box)
	}
	return joined
}
