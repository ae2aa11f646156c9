package presolve

import "github.com/lpsweep/lpsweep/solver/internal/standard"

// cell is a nonzero in a row or a column. The crossing line, number index, holds it at position twin.
type cell struct {
	index, twin int32
	value       float64
}

// matrix is held by row and by column, in no order, so that a nonzero comes or goes in constant time.
type matrix struct {
	rows, columns [][]cell
	work          int // cells visited
}

// newMatrix returns [A -I].
func newMatrix(lp *standard.LP) matrix {
	a := matrix{rows: make([][]cell, lp.M), columns: make([][]cell, lp.N+lp.M)}
	slab := make([]cell, 2*(len(lp.Columns.Entries)+lp.M))
	carve := func(length int) (line []cell) {
		line, slab = slab[:0:length], slab[length:]
		return line
	}
	for i := range int32(lp.M) {
		a.rows[i] = carve(len(lp.Rows.Line(i)) + 1)
	}
	for j := range int32(lp.N) {
		a.columns[j] = carve(len(lp.Columns.Line(j)))
		for _, e := range lp.Columns.Line(j) {
			a.insert(e.Index, j, e.Value)
		}
	}
	for i := range int32(lp.M) {
		logical := int32(lp.N) + i
		a.columns[logical] = carve(1)
		a.insert(i, logical, -1)
	}
	return a
}

func (a *matrix) insert(i, j int32, value float64) {
	inRow, inColumn := int32(len(a.rows[i])), int32(len(a.columns[j]))
	a.rows[i] = append(a.rows[i], cell{j, inColumn, value})
	a.columns[j] = append(a.columns[j], cell{i, inRow, value})
}

// find returns the position of column j in row i, or -1. It searches the shorter of the two.
func (a *matrix) find(i, j int32) int32 {
	row, column := a.rows[i], a.columns[j]
	a.work += 1 + min(len(row), len(column))/4
	if len(column) < len(row) {
		for _, c := range column {
			if c.index == i {
				return c.twin
			}
		}
		return -1
	}
	for at, c := range row {
		if c.index == j {
			return int32(at)
		}
	}
	return -1
}

// set changes the nonzero at a position of row i, or removes it for a value of 0.
func (a *matrix) set(i, at int32, value float64) {
	c := &a.rows[i][at]
	if value != 0 {
		c.value, a.columns[c.index][c.twin].value = value, value
		return
	}
	cut(a.columns, a.rows, c.index, c.twin)
	cut(a.rows, a.columns, i, at)
}

// cut removes a cell from line k alone, by moving the line's last cell into its place.
func cut(lines, crossing [][]cell, k, at int32) {
	line := lines[k]
	end := int32(len(line) - 1)
	if last := line[end]; at != end {
		line[at], crossing[last.index][last.twin].twin = last, at
	}
	lines[k] = line[:end]
}

// detach removes line k and returns its cells, which nothing alters afterwards.
func detach(lines, crossing [][]cell, k int32) []cell {
	line := lines[k]
	for _, c := range line {
		cut(crossing, lines, c.index, c.twin)
	}
	lines[k] = nil
	return line
}

func largest(line []cell) (size float64) {
	for _, c := range line {
		size = max(size, c.value, -c.value)
	}
	return size
}

func dot(line []cell, dense []float64) (sum float64) {
	for _, c := range line {
		sum += c.value * dense[c.index]
	}
	return sum
}
