// Package presolve shrinks a linear program before a cold solve, and turns an optimal basis of
// the smaller one into a basis of the original.
//
// It works on equations alone, [A -I] z = b with bounds on z, so a logical is a column like any
// other, and a few steps cover the usual catalogue of reductions:
//
//   - Fixing a variable: fixed, empty and dominated columns, forcing rows, and inequalities that
//     must bind, whose logicals are dominated.
//   - Solving a row for a variable whose bounds the rows imply, and substituting it everywhere:
//     free column singletons, aggregation, and redundant rows, whose logicals are such variables.
//   - Moving the bounds of one variable of a two-term row to the other, which frees it for
//     substitution: doubleton equations, and singleton rows, whose second term is the logical.
//   - Merging parallel columns, and subtracting parallel rows, which leaves only their logicals.
//
// Each step records how to undo it on a primal and dual solution with its basis. The caller uses
// only the basis, and checks it on the original data, so a misjudged step costs pivots and never
// an answer. For the same reason nothing here proves infeasibility: presolve just gives up.
//
// References: Andersen and Andersen, Presolving in linear programming (1995); Achterberg and
// others, Presolve reductions in mixed integer programming (2020).
package presolve

import (
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

const (
	// tolerance is the relative difference below which two bounds or costs count as equal.
	tolerance = 1e-10
	// cancellation is the share of its terms below which a sum is what rounding left of a zero.
	cancellation = 1e-12
	// leastGain is the share of variables that a round must remove to be followed by another.
	leastGain = 0.05
	// workPerEntry caps the work, so that time is linear in the size whatever the structure.
	workPerEntry = 200
)

var infinity = math.Inf(1)

// problem is: minimize cost·z subject to matrix z = rhs and lower ≤ z ≤ upper.
// Rows and variables keep their numbers; a removed one has no entries.
type problem struct {
	n int // logicals are numbered from here
	matrix
	rhs                []float64
	cost, lower, upper []float64
	activity           []activity

	rowGone, columnGone []bool
	dirtyRows           sparse.Set // to be looked at again
	dirtyColumns        sparse.Set

	undo      []func(*solution) // one for each step
	workLimit int
	done      <-chan struct{}
	givenUp   bool // there seems to be no optimum, or the caller has cancelled
}

// Reduce returns a smaller equivalent of lp, which it does not alter. It returns nil if lp seems
// to have no optimum, or if done is closed.
func Reduce(lp *standard.LP, done <-chan struct{}) *Reduced {
	p := newProblem(lp)
	p.done = done
	p.settle()
	for p.mayGoOn() {
		before := left(p.columnGone)
		for _, pass := range []func(){p.fixDominated, p.reduceParallelColumns, p.subtractParallelRows, p.aggregate} {
			if p.mayGoOn() {
				pass()
				p.settle()
			}
		}
		p.work += len(p.columns) // the passes step over removed lines too
		if float64(before-left(p.columnGone)) <= leastGain*float64(before) {
			break
		}
	}
	if p.givenUp {
		return nil
	}
	return p.extract()
}

func newProblem(lp *standard.LP) *problem {
	size := lp.N + lp.M
	p := &problem{
		n: lp.N, matrix: newMatrix(lp), rhs: make([]float64, lp.M), activity: make([]activity, lp.M),
		cost: slices.Clone(lp.Cost), lower: slices.Clone(lp.Lower), upper: slices.Clone(lp.Upper),
		rowGone: make([]bool, lp.M), columnGone: make([]bool, size),
		dirtyRows: sparse.NewSet(lp.M), dirtyColumns: sparse.NewSet(size),
		workLimit: workPerEntry * (len(lp.Columns.Entries) + size),
	}
	for i := range int32(lp.M) {
		p.measure(i)
		p.dirtyRows.Add(i)
	}
	for j := range int32(size) {
		p.dirtyColumns.Add(j)
	}
	return p
}

func (p *problem) mayGoOn() bool {
	select {
	case <-p.done:
		p.givenUp = true
	default:
	}
	return !p.givenUp && p.work < p.workLimit
}

// settle applies the cheap reductions to whatever has changed, until nothing does.
func (p *problem) settle() {
	var wave []int32
	for len(p.dirtyColumns.List)+len(p.dirtyRows.List) > 0 && p.mayGoOn() {
		wave = append(wave[:0], p.dirtyColumns.List...)
		p.dirtyColumns.Clear()
		for _, j := range wave {
			if !p.columnGone[j] {
				p.reduceColumn(j)
			}
		}
		wave = append(wave[:0], p.dirtyRows.List...)
		p.dirtyRows.Clear()
		for _, i := range wave {
			if !p.rowGone[i] && p.work < p.workLimit {
				p.reduceRow(i)
			}
		}
	}
}

// margin is how far a number may be from v and still count as equal.
func margin(v float64) float64 { return tolerance * (1 + math.Abs(v)) }

func isFinite(v float64) bool { return v-v == 0 }

// cleanSum returns a+b, or 0 if they cancel but for rounding.
func cleanSum(a, b float64) float64 {
	if sum := a + b; math.Abs(sum) > cancellation*math.Abs(a) {
		return sum
	}
	return 0
}

// scaled returns the interval factor·[lower, upper].
func scaled(factor, lower, upper float64) (least, greatest float64) {
	if factor > 0 {
		return factor * lower, factor * upper
	}
	return factor * upper, factor * lower
}
