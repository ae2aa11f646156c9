package parametric

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/internal/polygon"
	"github.com/lpsweep/lpsweep/internal/testenv"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// checkPlane checks that the regions tile the rectangle, and compares them with point solves.
func checkPlane(t *testing.T, f *model.Family, theta []float64, axes [2]Axis) []Region {
	t.Helper()
	regions, err := Plane(t.Context(), f, theta, axes, unlimited())
	if err != nil {
		t.Fatal(err)
	}
	shapes, area := make([]polygon.Polygon, len(regions)), 0.0
	for k, r := range regions {
		for _, v := range r.Vertices {
			u := point{(v[0] - axes[0].From) / axes[0].span(), (v[1] - axes[1].From) / axes[1].span()}
			if shapes[k] = append(shapes[k], u); !polygon.Square().Holds(u) {
				t.Fatalf("%+v leaves the rectangle", r)
			}
		}
		if area += shapes[k].Area(); !shapes[k].Holds(shapes[k].Middle()) || shapes[k].Area() <= 0 {
			t.Fatalf("%+v is not anticlockwise", r)
		}
	}
	if overlap := overlapOf(shapes); math.Abs(area-1) > 1e-7 || overlap > 1e-7 {
		t.Fatalf("%d regions have the area %v, and overlap by %v", len(regions), area, overlap)
	}
	solve := pointSolver(t, f, theta)
	for k := 0; k < len(regions); k += 1 + len(regions)/200 {
		checkRegion(t, regions[k], shapes[k].Width() < 1e-4, func(at point) solver.Result {
			theta := slices.Clone(theta)
			theta[axes[0].Parameter], theta[axes[1].Parameter] = at[0], at[1]
			return solve(theta)
		})
	}
	return regions
}

func overlapOf(shapes []polygon.Polygon) (area float64) {
	boxes := make([]polygon.Box, len(shapes))
	for k, p := range shapes {
		boxes[k] = p.Box()
		for other, common := range shapes[:k] {
			if boxes[other].Meets(boxes[k]) {
				for _, side := range p.Sides() {
					common = common.Clip(side)
				}
				area += common.Area()
			}
		}
	}
	return area
}

// checkRegion solves on the way from each vertex to the middle. Along any line the
// objective is quadratic, so the values and slopes at its ends give it.
func checkRegion(t *testing.T, r Region, thin bool, solve func(point) solver.Result) {
	t.Helper()
	var middle, middleSlope point // by uneven weights, to miss a status that holds only on a diagonal
	total := 0.0
	for k, v := range r.Vertices {
		weight := math.Log(float64(k + 2))
		total += weight
		for a := range v {
			if middle[a] += (v[a] - middle[a]) * weight / total; r.Slopes != nil {
				middleSlope[a] += (r.Slopes[k][a] - middleSlope[a]) * weight / total
			}
		}
	}
	for k, v := range r.Vertices {
		for _, share := range []float64{0.01, 0.9} {
			at, got := v, 0.0
			for a := range v {
				step := share * (middle[a] - v[a])
				if at[a] += step; r.Slopes != nil {
					got += r.Objectives[k]/2 + step*(r.Slopes[k][a]+share*(middleSlope[a]-r.Slopes[k][a])/2)
				}
			}
			want := solve(at)
			if want.Status != r.Status && !thin || want.Status == solver.Optimal && r.Slopes != nil && !lptest.Near(got, want.Objective, 1e-7) {
				t.Fatalf("at %v the region %+v gives %v, but a solve %+v", at, r, got, want)
			}
		}
	}
}

func TestPlanesOfRandomModels(t *testing.T) {
	seen := map[solver.Status]int{}
	for seed := range lptest.Seeds(600) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			for _, r := range checkPlane(t, randomFamily(seed, 3), []float64{0, 0.5, 0}, [2]Axis{{2, -4, 4}, {0, -3, 5}}) {
				if seen[r.Status]++; r.Share < 1e-11 {
					t.Errorf("the region %+v is all but empty", r)
				}
			}
		})
	}
	if seen[solver.Infeasible] < 50 || seen[solver.Unbounded] < 50 || seen[solver.Optimal] < 500 {
		t.Errorf("too few kinds of region were met: %v", seen)
	}
}

func TestPlanesOfTheCorpus(t *testing.T) {
	lptest.EachKnown(t, []string{"netlib"}, nil, func(t *testing.T, known lptest.Known) {
		m := skipIfLarge(t, known)
		for seed, moves := range [][2]int{{sides, sides}, {costs, costs}, {sides | bounds, costs}} {
			f, r := &model.Family{Origin: m}, lptest.Rand(seed)
			for _, kind := range moves {
				f.Directions = append(f.Directions, randomDirection(r, m, kind, 3, func(x float64) float64 { return 0.03*math.Abs(x) + 0.003 }))
			}
			checkPlane(t, f, []float64{0, 0}, [2]Axis{{0, -1, 1}, {1, -1, 1}})
		}
	})
}

func TestPlanesOfSweeps(t *testing.T) {
	for name, share := range map[string]float64{"ecoli": 1, "storm": 1, "dcopf": 0.05} {
		t.Run(name, func(t *testing.T) {
			plan := loadPlan(t, testenv.Corpus(t), "..", "sweeps", name+".toml")
			axes := [2]Axis{axisOf(plan, 0), axisOf(plan, 1)}
			for a := 0; a < 2 && !lptest.Slow(); a++ {
				axes[a].To = axes[a].From + share*axes[a].span()
			}
			checkPlane(t, &plan.Family, baseOf(plan), axes)
		})
	}
}

func TestRegionsFoundFromTheirCornersAreThoseOfTheCells(t *testing.T) {
	for seed := range lptest.Seeds(600) {
		f, r := randomFamily(seed, 0), lptest.Rand(seed)
		for range 2 {
			f.Directions = append(f.Directions, randomDirection(r, f.Origin, []int{sides | bounds, costs}[seed%2], 3, func(float64) float64 { return 1 }))
		}
		theta, axes := []float64{0, 0}, [2]Axis{{0, -4, 4}, {1, -3, 5}}
		s, err := newSurveyor(f, theta, axes[:])
		if err != nil {
			t.Fatal(err)
		}
		byCorners := newTiler(s, unlimited(), polygon.Square())
		byCorners.rife = true
		if err := byCorners.cover(t.Context(), math.MaxInt); err != nil {
			t.Fatal(err)
		}
		noOptimum := func(r Region) bool { return r.Status != solver.Optimal }
		got, want := slices.DeleteFunc(byCorners.regions(), noOptimum), slices.DeleteFunc(checkPlane(t, f, theta, axes), noOptimum)
		for _, w := range want {
			if len(got) != len(want) || !slices.ContainsFunc(got, func(g Region) bool {
				return math.Abs(g.Share-w.Share) < 1e-8 && lptest.Near(g.Slopes[0][0], w.Slopes[0][0], 1e-8) && lptest.Near(g.Slopes[0][1], w.Slopes[0][1], 1e-8)
			}) {
				t.Fatalf("seed %d: %+v\nwant %+v", seed, got, want)
			}
		}
	}
}

func TestAPlaneFullOfTies(t *testing.T) {
	plan := loadPlan(t, testenv.Root(t), "configs", "dispatch.toml")
	checkPlane(t, &plan.Family, baseOf(plan), [2]Axis{{2, 250, 260}, {0, 1.3, 1.35}})
}

// staircase has count² rectangles: cheap variables fill a demand, and others drop out as a price rises.
func staircase(t *testing.T, count int) *model.Family {
	var b model.Builder
	var demand, price []model.Term
	for k := range count {
		demand = append(demand, model.Term{Index: b.AddVariable("", float64(k), 0, 1), Weight: 1})
		price = append(price, model.Term{Index: b.AddVariable("", -float64(k+1), 0, 1), Weight: 1})
	}
	b.AddRow("", 0, 0, demand)
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return &model.Family{Origin: m, Directions: []model.Direction{{RHS: []model.Term{{Index: 0, Weight: 1}}}, {Cost: price}}}
}

func TestALargePlaneIsTheSameOnAnyNumberOfCores(t *testing.T) {
	f, theta, axes := staircase(t, 30), []float64{1, 1}, [2]Axis{{0, 0, 30}, {1, 0, 30}}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := checkPlane(t, f, theta, axes)
	runtime.GOMAXPROCS(4)
	if shared := checkPlane(t, f, theta, axes); len(alone) != 900 || !reflect.DeepEqual(alone, shared) {
		t.Errorf("%d regions on one core and %d on four, or they differ; want 900", len(alone), len(shared))
	}
	if _, err := Plane(t.Context(), f, theta, axes, &Budget{Cells: 899}); !errors.Is(err, ErrLimit) {
		t.Errorf("900 regions within a limit of 899: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stopHalfWay := func(share float64) {
		if share > 0.5 {
			cancel()
		}
	}
	if _, err := Plane(ctx, f, theta, axes, &Budget{Cells: 1e6, OnCell: stopHalfWay}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}
