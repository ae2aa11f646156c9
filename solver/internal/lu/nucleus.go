package lu

import (
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/solver/internal/sparse"
)

const (
	// threshold is the least ratio of a pivot to the largest entry of its column. It bounds
	// the growth of entries at each step by a factor of 11.
	threshold = 0.1
	// searchLines is how many short lines the Markowitz search looks at (Zlatev).
	searchLines = 4
)

// nucleus is the active submatrix of a Markowitz elimination, numbered from zero.
type nucleus struct {
	rowName, columnName []int32 // the builder's numbers
	columns             [][]sparse.Entry
	rows                [][]int32
	largest             []float64 // by column
	columnsByCount      buckets
	rowsByCount         buckets
	entries             int

	multiplier []float64 // by row, for the current pivot; zero at rest
	seenIn     []int32   // by row: the stamp of the last column found to hold it
	stamp      int32
	dense      []float64
	work       int64
}

// eliminateNucleus pivots on as much of the active part as it can, and returns the work done.
func (b *builder) eliminateNucleus(a *sparse.Matrix) int64 {
	if b.left() == 0 {
		return 0
	}
	n := &b.nucleus
	b.loadNucleus(a)
	for left := b.left(); left > 0; left-- {
		if left >= 16 && 2*n.entries > left*left {
			b.eliminateDense()
			break
		}
		p, found := n.choosePivot()
		if !found {
			break
		}
		b.eliminate(p)
	}
	return n.work
}

func (b *builder) loadNucleus(a *sparse.Matrix) {
	n, size := &b.nucleus, b.left()
	n.columns, n.rows = resize(n.columns, size), resize(n.rows, size)
	n.largest, n.multiplier, n.seenIn = resize(n.largest, size), resize(n.multiplier, size), resize(n.seenIn, size)
	clear(n.seenIn)
	n.rowName, n.columnName, n.entries, n.stamp, n.work = n.rowName[:0], n.columnName[:0], 0, 0, 0
	n.columnsByCount.reset(size)
	n.rowsByCount.reset(size)

	local := b.rowCount // the counts have served their purpose
	for i, place := range b.rowPlace {
		if place < 0 {
			local[i] = int32(len(n.rowName))
			n.rows[local[i]] = n.rows[local[i]][:0]
			n.rowName = append(n.rowName, int32(i))
		}
	}
	for name, place := range b.columnPlace {
		if place >= 0 {
			continue
		}
		c := int32(len(n.columnName))
		n.columnName = append(n.columnName, int32(name))
		column := n.columns[c][:0]
		for _, e := range a.Line(b.basic[name]) {
			if b.rowPlace[e.Index] >= 0 {
				b.upper = append(b.upper, triplet{e.Index, int32(name), e.Value})
				continue
			}
			r := local[e.Index]
			column = append(column, sparse.Entry{Index: r, Value: e.Value})
			n.rows[r] = append(n.rows[r], c)
		}
		n.file(c, column)
	}
	for r, row := range n.rows {
		n.rowsByCount.insert(int32(r), len(row))
	}
}

// file makes column the content of the active column c.
func (n *nucleus) file(c int32, column []sparse.Entry) {
	n.columns[c], n.largest[c] = column, -1
	n.columnsByCount.insert(c, len(column))
	n.entries += len(column)
}

// acceptable returns the least size of a pivot in column c.
func (n *nucleus) acceptable(c int32) float64 {
	if n.largest[c] < 0 {
		largest := 0.0
		for _, e := range n.columns[c] {
			if size := math.Abs(e.Value); size > largest {
				largest = size
			}
		}
		n.largest[c] = max(largest, smallestPivot/threshold)
	}
	return threshold * n.largest[c]
}

// choosePivot looks for a large entry with a small Markowitz count, (r-1)(c-1), which bounds its fill.
func (n *nucleus) choosePivot() (best pivot, found bool) {
	bestCost, searched := math.MaxInt, 0
	consider := func(p pivot, cost int) {
		size := math.Abs(p.value)
		if (cost < bestCost || cost == bestCost && size > math.Abs(best.value)) && size >= n.acceptable(p.column) {
			best, bestCost, found = p, cost, true
		}
	}
	for count := 1; count <= len(n.rows); count++ {
		for c := n.columnsByCount.first[count]; c >= 0; c = n.columnsByCount.next[c] {
			for _, e := range n.columns[c] {
				consider(pivot{e.Index, c, e.Value}, (count-1)*(len(n.rows[e.Index])-1))
			}
			if searched++; found && (searched >= searchLines || bestCost <= (count-1)*(count-1)) {
				return best, true
			}
		}
		for r := n.rowsByCount.first[count]; r >= 0; r = n.rowsByCount.next[r] {
			for _, c := range n.rows[r] {
				if cost := (count - 1) * (len(n.columns[c]) - 1); cost < bestCost {
					consider(pivot{r, c, sparse.Find(n.columns[c], r)}, cost)
				}
			}
			if searched++; found && (searched >= searchLines || bestCost <= count*(count-1)) {
				return best, true
			}
		}
	}
	return best, found
}

// eliminate moves the pivot's column to L and its row to U, and updates the rest.
func (b *builder) eliminate(p pivot) {
	n := &b.nucleus
	rowName, columnName := n.rowName[p.row], n.columnName[p.column]
	b.place(pivot{rowName, columnName, p.value})
	n.columnsByCount.remove(p.column)
	n.entries -= len(n.columns[p.column])

	multipliers := n.columns[p.column][:0]
	for _, e := range n.columns[p.column] {
		n.rowsByCount.remove(e.Index)
		n.dropFromRow(e.Index, p.column)
		if e.Index != p.row {
			e.Value /= p.value
			multipliers = append(multipliers, e)
			n.multiplier[e.Index] = e.Value
			b.lower = append(b.lower, triplet{n.rowName[e.Index], columnName, e.Value})
		}
	}
	for _, c := range n.rows[p.row] {
		b.upper = append(b.upper, triplet{rowName, n.columnName[c], n.updateColumn(c, p.row, multipliers)})
	}
	for _, e := range multipliers {
		n.multiplier[e.Index] = 0
		n.rowsByCount.insert(e.Index, len(n.rows[e.Index]))
	}
	n.work += 150
}

// updateColumn takes column c's entry u out of the pivot row, subtracts u·multipliers, and returns u.
func (n *nucleus) updateColumn(c, pivotRow int32, multipliers []sparse.Entry) float64 {
	column := n.columns[c]
	n.columnsByCount.remove(c)
	n.entries -= len(column)
	n.work += int64(3*(len(column)+len(multipliers)) + 20)
	u := sparse.Find(column, pivotRow)

	n.stamp++
	kept := 0
	for _, e := range column {
		if e.Index == pivotRow {
			continue
		}
		n.seenIn[e.Index] = n.stamp
		if m := n.multiplier[e.Index]; m != 0 {
			if e.Value -= u * m; !sparse.Significant(e.Value) {
				n.dropFromRow(e.Index, c)
				continue
			}
		}
		column[kept] = e
		kept++
	}
	column = column[:kept]
	for _, e := range multipliers {
		if n.seenIn[e.Index] != n.stamp {
			column = append(column, sparse.Entry{Index: e.Index, Value: -u * e.Value})
			n.rows[e.Index] = append(n.rows[e.Index], c)
		}
	}
	n.file(c, column)
	return u
}

func (n *nucleus) dropFromRow(r, c int32) {
	row := n.rows[r]
	row[slices.Index(row, c)] = row[len(row)-1]
	n.rows[r] = row[:len(row)-1]
}
