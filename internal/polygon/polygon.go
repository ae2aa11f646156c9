// Package polygon cuts and joins convex polygons that lie in about the unit square.
package polygon

import "math"

// Grain is the distance below which two points, or a point and a line, are not told apart.
const Grain = 1e-10

// Point is a point of the plane.
type Point = [2]float64

// Polygon is a convex polygon, anticlockwise. One with no vertices is empty.
type Polygon []Point

// HalfPlane holds the points p with Offset + Normal·p ≥ 0.
type HalfPlane struct {
	Offset float64
	Normal Point
}

// At returns Offset + Normal·p.
func (h HalfPlane) At(p Point) float64 { return h.Offset + h.Normal[0]*p[0] + h.Normal[1]*p[1] }

// Opposite returns the other side of h.
func (h HalfPlane) Opposite() HalfPlane {
	return HalfPlane{-h.Offset, Point{-h.Normal[0], -h.Normal[1]}}
}

// Unit scales h so that At gives a distance.
func (h HalfPlane) Unit() HalfPlane {
	length := math.Hypot(h.Normal[0], h.Normal[1])
	return HalfPlane{h.Offset / length, Point{h.Normal[0] / length, h.Normal[1] / length}}
}

// Square returns the unit square.
func Square() Polygon { return Polygon{{0, 0}, {1, 0}, {1, 1}, {0, 1}} }

// Extent returns the least and greatest value of h on p.
func (p Polygon) Extent(h HalfPlane) (least, greatest float64) {
	least, greatest = math.Inf(1), math.Inf(-1)
	for _, v := range p {
		at := h.At(v)
		least, greatest = min(least, at), max(greatest, at)
	}
	return least, greatest
}

// Clip returns the part of p in h.
func (p Polygon) Clip(h HalfPlane) Polygon {
	part := make(Polygon, 0, len(p)+1)
	for k, a := range p {
		b := p[(k+1)%len(p)]
		atA, atB := h.At(a), h.At(b)
		if atA >= 0 {
			part = append(part, a)
		}
		if atA > 0 && atB < 0 || atA < 0 && atB > 0 {
			share := atA / (atA - atB)
			part = append(part, Point{a[0] + share*(b[0]-a[0]), a[1] + share*(b[1]-a[1])})
		}
	}
	if len(part) < 3 {
		return nil
	}
	return part
}

// Sides returns the half-planes that meet in p, with normals of length 1.
func (p Polygon) Sides() []HalfPlane {
	sides := make([]HalfPlane, len(p))
	for k, a := range p {
		b := p[(k+1)%len(p)]
		sides[k] = HalfPlane{Normal: Point{a[1] - b[1], b[0] - a[0]}}.Unit()
		sides[k].Offset = -sides[k].At(a)
	}
	return sides
}

// Split returns the part of p inside all the half-planes, whose normals have length 1, and convex
// parts that make up the rest. It cuts off nothing thinner than Grain, and leaves p whole if no
// part is inside.
func (p Polygon) Split(sides []HalfPlane) (inside Polygon, rest []Polygon) {
	inside = p
	for _, h := range sides {
		switch least, greatest := inside.Extent(h); {
		case least >= -Grain:
		case greatest <= Grain:
			return nil, []Polygon{p}
		default:
			inside, rest = inside.Clip(h), append(rest, inside.Clip(h.Opposite()))
		}
	}
	return inside, rest
}

// turn is twice the area of the triangle a, b, c: positive if it goes anticlockwise.
func turn(a, b, c Point) float64 { return (b[0]-a[0])*(c[1]-a[1]) - (b[1]-a[1])*(c[0]-a[0]) }

func distance(a, b Point) float64 { return math.Hypot(b[0]-a[0], b[1]-a[1]) }

// Area returns p's area.
func (p Polygon) Area() (area float64) {
	for k := 2; k < len(p); k++ {
		area += turn(p[0], p[k-1], p[k]) / 2
	}
	return area
}

func (p Polygon) perimeter() (length float64) {
	for k, v := range p {
		length += distance(v, p[(k+1)%len(p)])
	}
	return length
}

// Width is p's thickness, to within a factor of two.
func (p Polygon) Width() float64 {
	if area := p.Area(); area > 0 {
		return 2 * area / p.perimeter()
	}
	return 0
}

// Middle returns the mean of p's vertices.
func (p Polygon) Middle() (middle Point) {
	for _, v := range p {
		middle[0], middle[1] = middle[0]+v[0]/float64(len(p)), middle[1]+v[1]/float64(len(p))
	}
	return middle
}

// Holds reports whether a point is in p or on its edge.
func (p Polygon) Holds(at Point) bool {
	for k, v := range p {
		if turn(v, p[(k+1)%len(p)], at) < 0 {
			return false
		}
	}
	return len(p) > 0
}

// Box is a rectangle with sides along the axes.
type Box struct{ Low, High Point }

// Box returns the least Box round p, which must not be empty.
func (p Polygon) Box() Box {
	b := Box{p[0], p[0]}
	for _, v := range p[1:] {
		for axis, x := range v {
			b.Low[axis], b.High[axis] = min(b.Low[axis], x), max(b.High[axis], x)
		}
	}
	return b
}

// Polygon returns b as a polygon.
func (b Box) Polygon() Polygon {
	return Polygon{b.Low, {b.High[0], b.Low[1]}, b.High, {b.Low[0], b.High[1]}}
}

// Meets reports whether two boxes overlap or touch.
func (b Box) Meets(c Box) bool {
	return b.Low[0] <= c.High[0]+seam && c.Low[0] <= b.High[0]+seam && b.Low[1] <= c.High[1]+seam && c.Low[1] <= b.High[1]+seam
}
