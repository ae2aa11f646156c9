// Package lu solves B x = b (ftran) and Bᵀy = c (btran) for a simplex basis B, and follows B
// through column replacements.
//
// Factorize finds a pivot order, in which B = L U. Everything after that is indexed by place
// in this order. A Forrest-Tomlin update retires the leaving column's place and opens a new
// last place, where L gains a row and U a column. So after k updates L and U are still plain
// triangles, of order m+k, and each solve is one pass up and one pass down.
//
// Both triangles are held by column and by row, so every pass skips the zeros of its vector.
// A bitmap of the nonzeros stands in for the depth-first search of Gilbert and Peierls. The pass
// down is the long one, and where its result is expected to be dense it goes through a flat list.
//
// Order of calls: Factorize; then for each pivot BtranLeaving and FtranEntering, in either
// order, and Update. Calls of Ftran may come in between.
package lu

import (
	"github.com/lpsweep/lpsweep/solver/internal/kernel"
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
)

// Factor is the factorization of a set of columns of one matrix. Solutions of ftran are
// indexed by column of that matrix, and solutions of btran by row.
type Factor struct {
	columns    *sparse.Matrix
	rows       int
	maxUpdates int

	placeOfRow           []int32
	placeOfColumn        []int32 // meaningful for basic columns
	lowerColumns         triangle
	lowerRows            triangle
	upperColumns         triangle // each divided by its diagonal
	upperRows            triangle
	flatLower, flatUpper flat // of lowerRows and upperColumns

	x          []float64      // the vector being solved, by place; zero at rest
	marks      sparse.Marks   // of x; clear at rest
	loaded     int            // entries that AddColumn has put into x
	found      []int32        `restart:"keep"`
	spike      []sparse.Entry `restart:"keep"` // L⁻¹a of the last FtranEntering
	eliminator []sparse.Entry `restart:"keep"` // U⁻ᵀe of the last BtranLeaving

	buildWork  int64 // operations that Factorize took
	updateWork int64 // operations that solves have spent on updates since
	// Work counts operations, as a clock that reads the same on every run.
	Work int64 `restart:"keep"`

	builder *builder `restart:"keep"`
}

// Vector receives solutions. Those of one kind share a Vector, because the density of the last
// few picks the loop for the next.
type Vector struct {
	Entries []sparse.Entry `restart:"keep"`
	// Expected is a moving average of len(Entries). The two loops round differently, so a caller
	// that wants the same bits again must set it back.
	Expected float32
	storage  []sparse.Entry `restart:"keep"`
}

// New returns a Factor for bases drawn from the columns of a matrix with the given number of rows.
func New(columns *sparse.Matrix, rows int) *Factor {
	maxUpdates := min(60+rows/4, 1000)
	marks := sparse.NewMarks(rows + maxUpdates)
	return &Factor{
		columns:       columns,
		rows:          rows,
		maxUpdates:    maxUpdates,
		placeOfRow:    make([]int32, rows),
		placeOfColumn: make([]int32, columns.Lines()),
		x:             make([]float64, rows+maxUpdates),
		marks:         marks,
		found:         make([]int32, kernel.DrainRoom(len(marks))),
	}
}

// Updates returns the number of updates since Factorize.
func (f *Factor) Updates() int { return len(f.upperColumns.lines) - f.rows }

// Stale reports whether Factorize is due. The cost of updates to a solve grows about linearly,
// so the mean cost of a pivot is least when they have cost as much as starting afresh, which
// takes Factorize and the caller's own operations.
func (f *Factor) Stale(callerWork int64) bool {
	return f.Updates() >= f.maxUpdates || f.updateWork > f.buildWork+callerWork
}

// Update replaces column leaving by column entering. pivot is the entry for leaving in the
// solution of FtranEntering. The factor must not be Stale from an earlier Update.
func (f *Factor) Update(entering, leaving int32, pivot float64) {
	old, place := f.placeOfColumn[leaving], int32(len(f.upperColumns.lines))
	oldInverse := f.upperColumns.lines[old].scale
	inverse, perOld := oldInverse/pivot, -1/oldInverse

	// The new row is eliminatorᵀ·U scaled to 1 at the old place: zero in every column that stays.
	f.lowerColumns.open(-1, 1)
	f.lowerRows.open(-1, 1)
	for _, e := range f.eliminator {
		f.lowerRows.extendLast(sparse.Entry{Index: e.Index, Value: e.Value * perOld})
		f.lowerColumns.push(e.Index, sparse.Entry{Index: place, Value: e.Value * perOld})
	}
	f.upperColumns.open(entering, inverse)
	f.upperRows.open(entering, inverse)
	for _, e := range f.spike {
		if e.Index != old {
			f.upperColumns.extendLast(sparse.Entry{Index: e.Index, Value: e.Value * inverse})
			f.upperRows.push(e.Index, sparse.Entry{Index: place, Value: e.Value})
		}
	}
	f.flatUpper.drop(&f.upperColumns.lines[old])
	f.upperColumns.retire(old)
	f.upperRows.retire(old)
	f.placeOfColumn[entering] = place
	f.Work += int64(4 * (len(f.spike) + len(f.eliminator)))
}

// Complete builds what solves otherwise build when they first want it, so that copies have it.
func (f *Factor) Complete() {
	f.flatLower.build(&f.lowerRows, f.found[:f.rows])
	f.flatUpper.build(&f.upperColumns, f.found[:f.rows])
}

// CopyFrom makes f the same factorization as from, which must be of the same matrix.
func (f *Factor) CopyFrom(from *Factor) {
	copy(f.placeOfRow, from.placeOfRow)
	copy(f.placeOfColumn, from.placeOfColumn)
	f.lowerColumns.copyFrom(&from.lowerColumns)
	f.lowerRows.copyFrom(&from.lowerRows)
	f.upperColumns.copyFrom(&from.upperColumns)
	f.upperRows.copyFrom(&from.upperRows)
	f.flatLower.copyFrom(&from.flatLower)
	f.flatUpper.copyFrom(&from.flatUpper)
	f.buildWork, f.updateWork = from.buildWork, from.updateWork
}
