package sample

import (
	"flag"
	"math"
	"math/bits"
	"slices"
	"testing"
)

var searched = flag.Int("choices", 12, "search the initial numbers of this many Sobol dimensions")

// generator returns the rows of a dimension's generator matrix: bit i of row r is digit r of direction i.
func generator(dimension int, choice uint8) (rows [32]uint32) {
	for i, v := range directions(dimension, choice) {
		for r := range rows {
			rows[r] |= v >> (31 - r) & 1 << i
		}
	}
	return rows
}

// defect returns the t-value of 2^m points in a plane: every box of 2^(t-m) in area holds 2^t of them.
func defect(a, b *[32]uint32, m int) int {
	var fromA [32]uint32 // an echelon form, by leading bit
	add := func(echelon *[32]uint32, row uint32) bool {
		for row &= 1<<m - 1; row != 0; row ^= echelon[bits.Len32(row)-1] {
			if echelon[bits.Len32(row)-1] == 0 {
				echelon[bits.Len32(row)-1] = row
				return true
			}
		}
		return false
	}
	strength := m
	for i := 0; i < strength; i++ {
		both, j := fromA, 0
		for i+j < strength && add(&both, b[j]) {
			j++
		}
		strength = i + j
		add(&fromA, a[i])
	}
	return m - strength
}

func TestChoices(t *testing.T) {
	var chosen [][32]uint32
	var best []uint8
	for dimension := range *searched {
		scores := make([]int, 64)
		for choice := range scores {
			rows := generator(dimension, uint8(choice))
			for k := range chosen {
				for m := 6; m <= 14; m += 2 {
					scores[choice] += 1 << (2 * defect(&chosen[k], &rows, m))
				}
			}
		}
		choice := uint8(slices.Index(scores, slices.Min(scores)))
		chosen, best = append(chosen, generator(dimension, choice)), append(best, choice)
	}
	if !slices.Equal(best, choices[:len(best)]) {
		t.Errorf("the best choices are %d", best)
	}
}

func TestPolynomialsOfEachDegreeAreAllFound(t *testing.T) {
	counts := make([]int, 14)
	for _, p := range primitivePolynomials() {
		counts[bits.Len32(p)-1]++
	}
	if want := []int{0, 1, 1, 2, 2, 6, 6, 18, 16, 48, 60, 176, 144}; !slices.Equal(counts[:13], want) { // φ(2^d − 1) / d
		t.Errorf("by degree: %d, want %d", counts, want)
	}
}

func sobolColumn(n, dimension int) []float64 {
	u := make([]float64, n)
	Sobol(u, 3, dimension, 0)
	return u
}

func TestSobolFillsEveryStratumOfEveryDimension(t *testing.T) {
	for dimension := range MaxSobolDimensions {
		checkStrata(t, sobolColumn(256, dimension))
	}
}

func TestSobolFirstPlaneIsANet(t *testing.T) {
	const m = 10
	x, y := sobolColumn(1<<m, 0), sobolColumn(1<<m, 1)
	for across := range m + 1 {
		boxes := map[[2]int]bool{}
		for s := range x {
			boxes[[2]int{int(math.Ldexp(x[s], across)), int(math.Ldexp(y[s], m-across))}] = true
		}
		if len(boxes) != 1<<m {
			t.Errorf("with 2^%d boxes across, %d hold a point", across, len(boxes))
		}
	}
}

// The mean of (x−½)(y−½) is 0, and independent points miss it by 1/(12√n) as a rule.
func TestSobolBeatsRandomInThePlanesOf200Dimensions(t *testing.T) {
	const n, dimensions = 2048, 200
	var columns [][]float64
	var misses []float64
	for dimension := range dimensions {
		y := sobolColumn(n, dimension)
		for _, x := range columns {
			misses = append(misses, math.Abs(covariance(x, y))*12*math.Sqrt(n))
		}
		columns = append(columns, y)
	}
	slices.Sort(misses)
	if median, tail := misses[len(misses)/2], misses[len(misses)*9/10]; median > 0.02 || tail > 0.3 {
		t.Errorf("the median miss is %.3g of random's usual one, and the ninth decile %.3g", median, tail)
	}
}
