package simplex

import (
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// scaling relates the model's units to the solver's. Every factor is a power of two, so scaling
// rounds nothing.
type scaling struct {
	unit, perUnit         []float64 // a value in the model is the scaled value times unit
	dualUnit, perDualUnit []float64 // likewise for a cost
}

func newScaling(lp *standard.LP) scaling {
	size := lp.N + lp.M
	vector := func() []float64 { return make([]float64, size) }
	sc := scaling{vector(), vector(), vector(), vector()}
	columnFactor, rowFactor := equilibrate(lp)
	for j, factor := range columnFactor {
		sc.unit[j] = nearestPowerOfTwo(factor)
	}
	for i, factor := range rowFactor {
		sc.unit[lp.N+i] = 1 / nearestPowerOfTwo(factor)
	}

	// Tolerances are absolute, so bring a typical bound and a typical cost to where they bite.
	var bounds, costs exponents
	for j, unit := range sc.unit {
		bounds.add(lp.Lower[j] / unit)
		bounds.add(lp.Upper[j] / unit)
	}
	common := bounds.excess(0, 12)
	for j := range sc.unit {
		sc.unit[j] *= common
		costs.add(lp.Cost[j] * sc.unit[j])
	}
	objectiveUnit := costs.excess(0, 4)
	for j, unit := range sc.unit {
		sc.perUnit[j], sc.dualUnit[j], sc.perDualUnit[j] = 1/unit, objectiveUnit/unit, unit/objectiveUnit
	}
	return sc
}

// equilibrate finds factors that bring the entries of A near 1: passes of geometric means,
// then one that makes each column's largest entry 1. A matrix that is already so is left alone.
func equilibrate(lp *standard.LP) (columnFactor, rowFactor []float64) {
	columnFactor, rowFactor = slices.Repeat([]float64{1}, lp.N), slices.Repeat([]float64{1}, lp.M)
	if !slices.ContainsFunc(lp.Columns.Entries, func(e sparse.Entry) bool {
		return math.Abs(e.Value) < 0.2 || math.Abs(e.Value) > 5
	}) {
		return columnFactor, rowFactor
	}
	geometric := func(least, greatest float64) float64 { return math.Sqrt(least) * math.Sqrt(greatest) }
	for range 4 {
		rescale(&lp.Rows, rowFactor, columnFactor, geometric)
		rescale(&lp.Columns, columnFactor, rowFactor, geometric)
	}
	largest := func(_, greatest float64) float64 { return greatest }
	rescale(&lp.Rows, rowFactor, columnFactor, largest)
	rescale(&lp.Columns, columnFactor, rowFactor, largest)
	return columnFactor, rowFactor
}

// rescale sets each line's factor so that the measure of its entries is 1.
func rescale(lines *sparse.Matrix, factor, crossFactor []float64, measure func(least, greatest float64) float64) {
	const limit = 1 << 30
	for k := range factor {
		least, greatest := math.Inf(1), 0.0
		for _, e := range lines.Line(int32(k)) {
			size := math.Abs(e.Value) * crossFactor[e.Index]
			least, greatest = min(least, size), max(greatest, size)
		}
		if greatest > 0 {
			// A stray entry far below the rest is noise, and must not drag the line's scale.
			factor[k] = min(max(1/measure(max(least, greatest*1e-8), greatest), 1.0/limit), limit)
		}
	}
}

func nearestPowerOfTwo(v float64) float64 {
	_, exponent := math.Frexp(v * math.Sqrt2)
	return math.Ldexp(1, exponent-1)
}

// exponents is a histogram of the binary exponents of finite nonzero numbers.
type exponents struct {
	count [2048]int
	total int
}

func (h *exponents) add(v float64) {
	if e := math.Float64bits(v) << 1 >> 53; e != 0 && e != 2047 {
		h.count[e]++
		h.total++
	}
}

// excess returns the power of two by which the median lies outside [2^low, 2^high].
func (h *exponents) excess(low, high int) float64 {
	seen := 0
	for e, count := range &h.count {
		if seen += count; count > 0 && 2*seen >= h.total {
			median := min(max(e-1023, -60), 60)
			return math.Ldexp(1, median-min(max(median, low), high))
		}
	}
	return 1
}

// scaledColumns returns the scaled [A -I].
func (sc *scaling) scaledColumns(lp *standard.LP) sparse.Matrix {
	a := sparse.Matrix{
		Start:   make([]int32, 1, lp.N+lp.M+1),
		Entries: make([]sparse.Entry, 0, len(lp.Columns.Entries)+lp.M),
	}
	rowFactor := sc.perUnit[lp.N:]
	for j := range int32(lp.N) {
		for _, e := range lp.Columns.Line(j) {
			a.Entries = append(a.Entries, sparse.Entry{Index: e.Index, Value: e.Value * sc.unit[j] * rowFactor[e.Index]})
		}
		a.EndLine()
	}
	for i := range int32(lp.M) {
		a.Entries = append(a.Entries, sparse.Entry{Index: i, Value: -1})
		a.EndLine()
	}
	return a
}
