package lu

import "github.com/lpsweep/lpsweep/solver/internal/sparse"

// flat is what Factorize made of a triangle, as one list for a pass down with no branches.
// It is built when first wanted.
type flat struct {
	size     int // entries of the triangle that Factorize made
	built    bool
	list     []sparse.Triplet
	position []int32 // in the list, of each of those entries
	first    []int32 `restart:"keep"` // scratch: where each level starts
}

func (a *flat) reset(size int) {
	a.size, a.built, a.list, a.position = size, false, a.list[:0], a.position[:0]
}

// work is the cost of a pass and of finding the nonzeros that it leaves.
func (a *flat) work(rows int) int64 { return int64(a.size*2/3 + rows/5) }

// suits reports whether a flat pass should be the faster way to the next solution of a kind.
func (a *flat) suits(out *Vector, rows int) bool {
	const savedPerNonzero = 6
	return int64(out.Expected*savedPerNonzero) > a.work(rows)
}

// solve finishes the pass down. scratch has one entry for each place that Factorize made.
func (a *flat) solve(t *triangle, x []float64, scratch []int32) {
	a.build(t, scratch)
	sparse.Multiply(x, a.list, x)
}

// build sorts the entries by level: each comes as early as the values that it reads allow.
// Neighbours then seldom wait for each other, and the processor overlaps them.
func (a *flat) build(t *triangle, ready []int32) {
	if a.built {
		return
	}
	clear(ready)
	a.position, a.first = resize(a.position, a.size), append(a.first[:0], 0, 0)
	count := 0
	for p := len(ready) - 1; p >= 0; p-- {
		l := &t.lines[p]
		count += int(l.end - l.start)
		for k := l.start; k < l.end; k++ {
			to := t.entries[k].Index
			level := max(ready[p], ready[to])
			a.position[k], ready[to] = level, level+1
			if int(level)+2 > len(a.first) {
				a.first = append(a.first, 0)
			}
			a.first[level+1]++
		}
	}
	for level := 1; level < len(a.first); level++ {
		a.first[level] += a.first[level-1]
	}
	a.list, a.built = resize(a.list, count), true
	for p := len(ready) - 1; p >= 0; p-- {
		for l, k := &t.lines[p], t.lines[p].start; k < l.end; k++ {
			e, next := t.entries[k], &a.first[a.position[k]]
			a.list[*next], a.position[k] = sparse.Triplet{To: e.Index, From: int32(p), Value: -e.Value}, *next
			*next++
		}
	}
}

// drop takes out the line of a place that is about to be retired.
func (a *flat) drop(l *line) {
	if a.built && int(l.end) <= a.size {
		for _, k := range a.position[l.start:l.end] {
			a.list[k].Value = 0
		}
	}
}

func (a *flat) copyFrom(from *flat) {
	a.size, a.built = from.size, from.built
	a.list, a.position = append(a.list[:0], from.list...), append(a.position[:0], from.position...)
}
