package sample

import (
	"math"
	"slices"
	"testing"
)

const testCount = 5000

var samplers = map[string]func(u []float64, seed int64, dimension int, first int64){
	"random": Random,
	"sobol":  Sobol,
	"latin":  func(u []float64, seed int64, dimension int, first int64) { Latin(u, seed, dimension, first, testCount) },
}

func checkStrata(t *testing.T, u []float64) {
	t.Helper()
	for stratum, x := range slices.Sorted(slices.Values(u)) {
		if int(x*float64(len(u))) != stratum {
			t.Fatalf("stratum %d of %d has no point of its own", stratum, len(u))
		}
	}
}

func covariance(x, y []float64) (sum float64) {
	for s := range x {
		sum += (x[s] - 0.5) * (y[s] - 0.5)
	}
	return sum / float64(len(x))
}

func TestAnyStretchIsPartOfTheWhole(t *testing.T) {
	for name, fill := range samplers {
		whole, part := make([]float64, testCount), make([]float64, 100)
		fill(whole, -7, 5, 0)
		for _, first := range []int{0, 1, 255, 1023, testCount - 100} {
			if fill(part, -7, 5, int64(first)); !slices.Equal(part, whole[first:first+100]) {
				t.Errorf("%s: the points from %d differ", name, first)
			}
		}
	}
}

func TestPointsAreUniformAndStreamsUnrelated(t *testing.T) {
	for name, fill := range samplers {
		var columns [][]float64
		for dimension := range 8 {
			u := make([]float64, testCount)
			fill(u, int64(dimension%2), dimension, 0)
			for s, x := range slices.Sorted(slices.Values(u)) { // Kolmogorov and Smirnov's test
				if x < 0 || x >= 1 || math.Abs(x-float64(s)/testCount) > 2/math.Sqrt(testCount) {
					t.Fatalf("%s: point %d in order is %g", name, s, x)
				}
			}
			for other, v := range columns {
				if r := 12 * covariance(u, v); math.Abs(r) > 4/math.Sqrt(testCount) {
					t.Errorf("%s: dimensions %d and %d correlate by %g", name, other, dimension, r)
				}
			}
			columns = append(columns, u)
		}
		reseeded := make([]float64, testCount)
		if fill(reseeded, 1, 0, 0); slices.Equal(reseeded, columns[0]) {
			t.Errorf("%s: the seed changes nothing", name)
		}
	}
}

func TestLatinHasOnePointInEachStratum(t *testing.T) {
	for _, count := range []int{1, 2, 3, 63, 64, 65, 1000, 4097} {
		for dimension := range 3 {
			u := make([]float64, count)
			Latin(u, 1, dimension, 0, int64(count))
			checkStrata(t, u)
		}
	}
}

func TestTheLastPointsOfTheLargestDesigns(t *testing.T) {
	u := make([]float64, 128)
	Latin(u[:64], 0, 0, 1e12-64, 1e12)
	Sobol(u[64:], 0, MaxSobolDimensions-1, MaxSobolPoints-64)
	if slices.Min(u) <= 0 || slices.Max(u) >= 1 {
		t.Errorf("points outside (0, 1): %g", u)
	}
	checkStrata(t, u[64:])
}
