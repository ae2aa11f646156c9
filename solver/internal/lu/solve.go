package lu

import (
	"math/bits"

	"github.com/lpsweep/lpsweep/solver/internal/kernel"
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
)

// visitWork is the cost of reaching a line, in multiply-adds: mostly a mispredicted branch.
const visitWork = 8

// AddColumn adds factor·column, indexed by row, to the right-hand side of the next ftran.
func (f *Factor) AddColumn(factor float64, column []sparse.Entry) {
	x, marks, placeOfRow := f.x, f.marks, f.placeOfRow
	for _, e := range column {
		p := placeOfRow[e.Index]
		x[p] += factor * e.Value
		marks.Set(p)
	}
	f.loaded += len(column)
}

// AddCost adds value, at a basic column, to the right-hand side of the next btran.
func (f *Factor) AddCost(column int32, value float64) {
	p := f.placeOfColumn[column]
	f.x[p] += value
	f.marks.Set(p)
}

// Ftran solves B x = b for the b that AddColumn has gathered.
func (f *Factor) Ftran(out *Vector) {
	if f.flatUpper.suits(out, f.rows) && 8*f.loaded > f.rows {
		f.ascendLowerDense()
	} else {
		f.ascendLower()
	}
	f.descend(&f.upperColumns, &f.flatUpper, out)
}

// FtranEntering solves B x = a for a column of the matrix, and prepares Update.
func (f *Factor) FtranEntering(column int32, out *Vector) {
	f.AddColumn(1, f.columns.Line(column))
	f.ascendLower()
	f.keepSpike()
	f.descend(&f.upperColumns, &f.flatUpper, out)
}

// Btran solves Bᵀy = c for the c that AddCost has gathered. It undoes BtranLeaving's preparation.
func (f *Factor) Btran(out *Vector) {
	f.ascendUpper()
	f.descend(&f.lowerRows, &f.flatLower, out)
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

// ascendLowerDense is ascendLower without marks, for a pass down that needs none.
func (f *Factor) ascendLowerDense() {
	t, work := &f.lowerColumns, 0
	for w, busy := range t.busy {
		for ; busy != 0; busy &= busy - 1 {
			work += t.eliminate(f.x, int32(w<<6+bits.TrailingZeros64(busy)))
		}
	}
	f.Work += int64(work)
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
	lines, spike, count := f.upperColumns.lines, resize(f.spike, len(f.x)+1), 0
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

// descend solves with a unit upper triangle held by column, and moves x, scaled, into out.
func (f *Factor) descend(t *triangle, all *flat, out *Vector) {
	var updated int64
	var found []int32
	if all.suits(out, f.rows) {
		for p := len(t.lines) - 1; p >= f.rows; p-- {
			updated += int64(t.eliminate(f.x, int32(p)))
		}
		all.solve(t, f.x, f.found[:f.rows])
		clear(f.marks)
		found = kernel.Nonzero(f.found, f.x[:len(t.lines)])
		f.Work += all.work(f.rows)
	} else {
		updated = f.descendSparse(t, len(t.lines), f.rows)
		f.Work += f.descendSparse(t, f.rows, 0) + int64(2*len(f.marks))
		found = kernel.Drain(f.found, f.marks[:sparse.Words(len(t.lines))])
	}
	// The passes up meet as many entries of the updates as the passes down, and what those
	// entries make nonzero costs as much again.
	f.updateWork, f.loaded = f.updateWork+4*updated, 0
	f.collect(t, found, out)
	f.Work += updated + int64(len(found))
}

// descendSparse visits the marked places below from, down to and including to, whose lines are not empty.
func (f *Factor) descendSparse(t *triangle, from, to int) int64 {
	x, marks, work := f.x, f.marks, 0
	for w := sparse.Words(from) - 1; w >= to>>6; w-- {
		ahead := t.busy[w] & (^uint64(0) << max(to-w<<6, 0)) & (^uint64(0) >> max(w<<6+64-from, 0))
		for word := &marks[w]; *word&ahead != 0; {
			bit := bits.Len64(*word&ahead) - 1
			ahead &= 1<<(bit&63) - 1
			p := int32(w<<6 + bit)
			l := sparse.At(t.lines, p)
			if v := *sparse.At(x, p); sparse.Significant(v * l.scale) {
				entries := t.of(l)
				sparse.AxpyMark(x, marks, -v, entries)
				work += len(entries) + visitWork
			}
		}
	}
	return int64(work)
}

// collect moves the given places of x into out, less those that stand for nothing.
func (f *Factor) collect(t *triangle, places []int32, out *Vector) {
	if len(out.storage) <= len(f.x) {
		out.storage = make([]sparse.Entry, len(f.x)+1)
	}
	x, lines, storage, count := f.x, t.lines, out.storage, int32(0)
	for _, p := range places {
		l, at := sparse.At(lines, p), sparse.At(x, p)
		v := *at * l.scale
		*at = 0
		*sparse.At(storage, count) = sparse.Entry{Index: l.name, Value: v}
		count += int32(sparse.Count(sparse.Significant(v))) &^ (l.name >> 31)
	}
	out.Entries = storage[:count]
	out.Expected += (float32(count) - out.Expected) / 8
}
