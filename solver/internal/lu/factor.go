// Package lu solves B x = b (ftran) and Bᵀy = c (btran) for a simplex basis B, and follows B
// through column replacements.
//
// Factorize finds a pivot order, in which B = L U. Everything after that is indexed by place
// in this order. A Forrest-Tomlin update retires the leaving column's place and opens a new
// last place, where L gains a row and U a column. So after k updates L and U are still plain
// triangles, of order m+k, and each solve is one pass up and one pass down.
//
// Both triangles are held by column and by row, so every pass skips the zeros of its vector.
// A bitmap of the nonzeros stands in for the depth-first search of Gilbert and Peierls.
//
// Order of calls: Factorize; then for each pivot BtranLeaving and FtranEntering, in either
// order, and Update. Calls of Ftran may come in between.
package lu

import "github.com/lpsweep/lpsweep/solver/internal/sparse"

// Factor is the factorization of a set of columns of one matrix. Solutions of ftran are
// indexed by column of that matrix, and solutions of btran by row.
type Factor struct {
	columns    *sparse.Matrix
	rows       int
	maxUpdates int

	placeOfRow    []int32
	placeOfColumn []int32 // meaningful for basic columns
	lowerColumns  triangle
	lowerRows     triangle
	upperColumns  triangle
	upperRows     triangle

	x          []float64      // the vector being solved, by place; zero at rest
	marks      sparse.Marks   // of x; clear at rest
	spike      []sparse.Entry // L⁻¹a of the last FtranEntering
	eliminator []sparse.Entry // U⁻ᵀe of the last BtranLeaving

	buildWork  int64 // operations that Factorize took
	updateWork int64 // operations that solves have spent on updates since
	// Work counts operations, as a clock that reads the same on every run.
	Work int64

	builder *builder
}

// Vector receives solutions. Those of one kind share a Vector, because the density of the last
// few picks the loop for the next.
type Vector struct {
	Entries []sparse.Entry
	density float32
	storage []sparse.Entry
}

// New returns a Factor for bases drawn from the columns of a matrix with the given number of rows.
func New(columns *sparse.Matrix, rows int) *Factor {
	maxUpdates := min(60+rows/4, 1000)
	return &Factor{
		columns:       columns,
		rows:          rows,
		maxUpdates:    maxUpdates,
		placeOfRow:    make([]int32, rows),
		placeOfColumn: make([]int32, columns.Lines()),
		x:             make([]float64, rows+maxUpdates),
		marks:         sparse.NewMarks(rows + maxUpdates),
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
	inverse := oldInverse / pivot

	// The new row is eliminatorᵀ·U scaled to 1 at the old place: zero in every column that stays.
	f.lowerColumns.open(-1, 1)
	f.lowerRows.open(-1, 1)
	for _, e := range f.eliminator {
		link(&f.lowerRows, &f.lowerColumns, place, e.Index, -e.Value/oldInverse)
	}
	f.upperColumns.open(entering, inverse)
	f.upperRows.open(entering, inverse)
	for _, e := range f.spike {
		if e.Index != old {
			link(&f.upperColumns, &f.upperRows, place, e.Index, e.Value)
		}
	}
	f.upperColumns.lines[old].scale, f.upperRows.lines[old].scale = 0, 0
	f.placeOfColumn[entering] = place
	f.Work += int64(4 * (len(f.spike) + len(f.eliminator)))
}

// link enters one value in the newest line of a triangle and in that triangle's transpose.
func link(t, transpose *triangle, newest, other int32, value float64) {
	t.extendLast(sparse.Entry{Index: other, Value: value})
	transpose.push(other, sparse.Entry{Index: newest, Value: value})
}

// CopyFrom makes f the same factorization as from, which must be of the same matrix.
func (f *Factor) CopyFrom(from *Factor) {
	copy(f.placeOfRow, from.placeOfRow)
	copy(f.placeOfColumn, from.placeOfColumn)
	f.lowerColumns.copyFrom(&from.lowerColumns)
	f.lowerRows.copyFrom(&from.lowerRows)
	f.upperColumns.copyFrom(&from.upperColumns)
	f.upperRows.copyFrom(&from.upperRows)
	f.buildWork, f.updateWork = from.buildWork, from.updateWork
}
