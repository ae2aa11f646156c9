package lu

import (
	"math/bits"

	"github.com/lpsweep/lpsweep/solver/internal/sparse"
)

const (
	// denseAbove is the density past which looking at every place beats keeping marks.
	// Both loops do the same arithmetic in the same order, so the choice changes no result.
	denseAbove = 0.35
	// visitWork is the cost of reaching a line, in multiply-adds: mostly a mispredicted branch.
	visitWork = 6
)

// AddColumn adds factor·column, indexed by row, to the right-hand side of the next ftran.
func (f *Factor) AddColumn(factor float64, column []sparse.Entry) {
	x, marks, placeOfRow := f.x, f.marks, f.placeOfRow
	for _, e := range column {
		p := placeOfRow[e.Index]
		x[p] += factor * e.Value
		marks.Set(p)
	}
}

// AddCost adds value, at a basic column, to the right-hand side of the next btran.
func (f *Factor) AddCost(column int32, value float64) {
	p := f.placeOfColumn[column]
	f.x[p] += value
	f.marks.Set(p)
}

// Ftran solves B x = b for the b that AddColumn has gathered.
func (f *Factor) Ftran(out *Vector) {
	f.ascendLower()
	f.descend(&f.upperColumns, out)
}

// FtranEntering solves B x = a for a column of the matrix, and prepares Update.
func (f *Factor) FtranEntering(column int32, out *Vector) {
	f.AddColumn(1, f.columns.Line(column))
	f.ascendLower()
	f.keepSpike()
	f.descend(&f.upperColumns, out)
}

// Btran solves Bᵀy = c for the c that AddCost has gathered. It undoes BtranLeaving's preparation.
func (f *Factor) Btran(out *Vector) {
	f.ascendUpper()
	f.descend(&f.lowerRows, out)
}

// BtranLeaving finds the row of B⁻¹ that belongs to a basic column, and prepares Update.
func (f *Factor) BtranLeaving(column int32, out *Vector) {
	f.AddCost(column, 1)
	f.Btran(out)
}

// ascendLower does x = L⁻¹x. Most columns of L are empty, and it never visits those.
func (f *Factor) ascendLower() {
	t, x, marks, work := &f.lowerColumns, f.x, f.marks, 0
	for w, ahead := range t.busy[:sparse.Words(len(t.lines))] {
		for marks[w]&ahead != 0 {
			bit := bits.TrailingZeros64(marks[w] & ahead)
			ahead &= ^uint64(1) << (bit & 63)
			p := int32(w<<6 + bit)
			if v := *sparse.At(x, p); sparse.Significant(v) {
				entries := t.of(sparse.At(t.lines, p))
				sparse.AxpyMark(x, marks, -v, entries)
				work += len(entries) + visitWork
			}
		}
	}
	f.Work += int64(work + len(marks))
}

// ascendUpper does x = U⁻ᵀx, and keeps the nonzeros of the result as the eliminator.
func (f *Factor) ascendUpper() {
	t, x, marks, kept, work := &f.upperRows, f.x, f.marks, f.eliminator[:0], 0
	for w := range marks {
		for ahead := ^uint64(0); marks[w]&ahead != 0; {
			bit := bits.TrailingZeros64(marks[w] & ahead)
			ahead = ^uint64(1) << (bit & 63)
			p := int32(w<<6 + bit)
			l, at := sparse.At(t.lines, p), sparse.At(x, p)
			v := *at * l.scale
			if !sparse.Significant(v) {
				*at = 0
				continue
			}
			*at = v
			kept = append(kept, sparse.Entry{Index: p, Value: v})
			entries := t.of(l)
			sparse.AxpyMark(x, marks, -v, entries)
			work += len(entries) + visitWork
		}
	}
	f.eliminator = kept
	f.Work += int64(work + len(marks))
}

// keepSpike copies the nonzeros of x at the places that are not retired.
func (f *Factor) keepSpike() {
	lines, spike, count := f.upperColumns.lines, f.spike[:cap(f.spike)], 0
	for w, word := range f.marks {
		for ; word != 0; word &= word - 1 {
			p := int32(w<<6 + bits.TrailingZeros64(word))
			v := *sparse.At(f.x, p)
			spike[count] = sparse.Entry{Index: p, Value: v}
			count += sparse.Count(sparse.Significant(v)) & sparse.Count(sparse.At(lines, p).scale != 0)
		}
	}
	f.spike = spike[:count]
}

// descend solves with an upper triangle held by column, moving x into out.
func (f *Factor) descend(t *triangle, out *Vector) {
	if len(out.storage) < len(f.x) {
		out.storage = make([]sparse.Entry, len(f.x))
	}
	updated, count := f.descendSparse(t, out.storage, 0, len(t.lines), f.rows)
	// The passes up meet as many entries of the updates as the passes down.
	f.updateWork += 2 * updated
	if t == &f.lowerRows {
		count = 0 // the places that updates opened stand for no row
	}
	var work int64
	if out.density > denseAbove {
		work, count = f.descendDense(t, out.storage, count)
	} else {
		work, count = f.descendSparse(t, out.storage, count, f.rows, 0)
	}
	out.Entries = out.storage[:count]
	out.density += (float32(count)/float32(f.rows+1) - out.density) / 4
	f.Work += updated + work + int64(len(f.marks))
}

// descendSparse visits the marked places below from, down to and including to, and appends
// the solution to out[:count].
func (f *Factor) descendSparse(t *triangle, out []sparse.Entry, count, from, to int) (int64, int) {
	x, marks, work := f.x, f.marks, 0
	for w := sparse.Words(from) - 1; w >= to>>6; w-- {
		inRange := ^uint64(0) << max(to-w<<6, 0)
		for word := &marks[w]; *word&inRange != 0; {
			bit := bits.Len64(*word) - 1
			*word &^= 1 << (bit & 63)
			p := int32(w<<6 + bit)
			l, at := sparse.At(t.lines, p), sparse.At(x, p)
			v := *at * l.scale
			*at = 0
			if sparse.Significant(v) {
				*sparse.At(out, int32(count)) = sparse.Entry{Index: l.name, Value: v}
				count++
				entries := t.of(l)
				sparse.AxpyMark(x, marks, -v, entries)
				work += len(entries) + visitWork
			}
		}
	}
	return int64(work), count
}

// descendDense is descendSparse over all the places that Factorize made, without marks.
func (f *Factor) descendDense(t *triangle, out []sparse.Entry, count int) (int64, int) {
	x, lines, work := f.x[:f.rows], t.lines[:f.rows], 0
	for p := len(x) - 1; p >= 0; p-- {
		l := &lines[p]
		v := x[p] * l.scale
		x[p] = 0
		if sparse.Significant(v) {
			*sparse.At(out, int32(count)) = sparse.Entry{Index: l.name, Value: v}
			count++
			entries := t.of(l)
			sparse.Axpy(x, -v, entries)
			work += len(entries) + visitWork
		}
	}
	clear(f.marks)
	return int64(work), count
}
