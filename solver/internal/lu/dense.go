package lu

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/solver/internal/kernel"
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
)

// eliminateDense finishes a nucleus that has filled in, by Gaussian elimination with partial
// pivoting, shortest column first.
func (b *builder) eliminateDense() {
	n := &b.nucleus
	rows, columns := b.gatherDense()
	size, done := len(rows), 0
	for k, c := range columns {
		column := n.dense[k*size:][:size]
		best := done
		for i := done; i < size; i++ {
			if math.Abs(column[i]) > math.Abs(column[best]) {
				best = i
			}
		}
		value := column[best]
		if math.Abs(value) <= smallestPivot {
			continue
		}
		rows[done], rows[best] = rows[best], rows[done]
		column[best] = column[done]
		b.place(pivot{rows[done], n.columnName[c], value})
		for i := done + 1; i < size; i++ {
			if column[i] /= value; sparse.Significant(column[i]) {
				b.lower = append(b.lower, triplet{rows[i], n.columnName[c], column[i]})
			}
		}
		for later := k + 1; later < size; later++ {
			other := n.dense[later*size:][:size]
			u := other[best]
			other[best] = other[done]
			if sparse.Significant(u) {
				b.upper = append(b.upper, triplet{rows[done], n.columnName[columns[later]], u})
				kernel.Axpy(other[done+1:], -u, column[done+1:])
				n.work += int64(size-done) / 4
			}
		}
		done++
	}
}

// gatherDense copies the active part into n.dense, by column. It returns the builder's numbers
// of its rows and the nucleus's numbers of its columns.
func (b *builder) gatherDense() (rows, columns []int32) {
	n, size := &b.nucleus, b.left()
	position := n.seenIn
	rows, columns = b.rowCount[:0], b.columnCount[:0]
	for k := range n.rows {
		if b.rowPlace[n.rowName[k]] < 0 {
			position[k] = int32(len(rows))
			rows = append(rows, n.rowName[k])
		}
		if b.columnPlace[n.columnName[k]] < 0 {
			columns = append(columns, int32(k))
		}
	}
	slices.SortStableFunc(columns, func(p, q int32) int { return cmp.Compare(len(n.columns[p]), len(n.columns[q])) })
	n.dense = resize(n.dense, size*size)
	clear(n.dense)
	for k, c := range columns {
		for _, e := range n.columns[c] {
			n.dense[k*size+int(position[e.Index])] = e.Value
		}
	}
	return rows, columns
}
