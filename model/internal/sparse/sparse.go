// Package sparse turns a list of matrix entries into compressed columns.
package sparse

// Entry is one coefficient.
type Entry struct {
	Row, Column int32
	Value       float64
}

// ByColumn returns the arrays of a model.Matrix, with each column sorted by row. Entries in one
// place add up in the order given, and zeros are left out.
func ByColumn(entries []Entry, rows, columns int) (start, index []int32, value []float64) {
	start = make([]int32, columns+2) // start[j+1] is column j's cursor until all is placed
	for _, e := range entries {
		start[e.Column+2]++
	}
	for j := range columns {
		start[j+2] += start[j+1]
	}
	index, value = make([]int32, len(entries)), make([]float64, len(entries))
	for _, k := range orderByRow(entries, rows) {
		e := entries[k]
		at := start[e.Column+1]
		index[at], value[at] = e.Row, e.Value
		start[e.Column+1]++
	}
	start = start[:columns+1]
	n := merge(start, index, value)
	return start, index[:n], value[:n]
}

// orderByRow is a stable counting sort of the entries' positions.
func orderByRow(entries []Entry, rows int) []int32 {
	next := make([]int32, rows+1)
	for _, e := range entries {
		next[e.Row+1]++
	}
	for i := range rows {
		next[i+1] += next[i]
	}
	order := make([]int32, len(entries))
	for k, e := range entries {
		order[next[e.Row]] = int32(k)
		next[e.Row]++
	}
	return order
}

// merge adds up repeats and drops zeros, in place, and returns the number of entries left.
func merge(start, index []int32, value []float64) int32 {
	var kept, k int32
	for j := 1; j < len(start); j++ {
		for end := start[j]; k < end; {
			row, sum := index[k], 0.0
			for ; k < end && index[k] == row; k++ {
				sum += value[k]
			}
			if sum != 0 {
				index[kept], value[kept] = row, sum
				kept++
			}
		}
		start[j] = kept
	}
	return kept
}
