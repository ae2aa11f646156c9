package polygon

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSplitPartsJoinAgain(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		var sides []HalfPlane
		for range 1 + r.IntN(5) {
			h := HalfPlane{Normal: Point{r.NormFloat64(), r.NormFloat64()}}.Unit()
			h.Offset = 0.3*r.Float64() - h.At(Point{0.5, 0.5})
			sides = append(sides, h)
		}
		inside, rest := Square().Split(sides)
		area := inside.Area()
		for _, p := range Join(rest) {
			if area += p.Area(); p.Holds(inside.Middle()) {
				t.Fatalf("trial %d: %v covers the hole %v", trial, p, inside)
			}
		}
		if whole := Join(append(rest, inside)); math.Abs(area-1) > 1e-12 || len(whole) != 1 || !slices.Equal(whole[0], Square()) {
			t.Fatalf("trial %d: the parts have the area %v, and join as %v", trial, area, whole)
		}
	}
}

func TestSplitLeavesAPolygonThatItOnlyTouches(t *testing.T) {
	inside, rest := Square().Split([]HalfPlane{{Offset: -0.5, Normal: Point{0, 1}}, {Offset: Grain/2 - 1, Normal: Point{1, 0}}})
	if inside != nil || len(rest) != 1 || !slices.Equal(rest[0], Square()) {
		t.Errorf("inside %v, rest %v", inside, rest)
	}
}

func TestHullDropsWhatRoundingAdds(t *testing.T) {
	got := Hull([]Point{{1, 1}, {0.5, -1e-13}, {1e-14, 0}, {0, 1}, {1, 0}, {1 - 1e-13, 1 + 1e-13}, {0.4, 0.4}, {-1e-15, 0.5}})
	if !slices.EqualFunc(got, Square(), func(a, b Point) bool { return distance(a, b) < 1e-12 }) {
		t.Errorf("%v", got)
	}
}
