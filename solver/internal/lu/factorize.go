package lu

import (
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/solver/internal/sparse"
)

// smallestPivot is the size below which a pivot of a scaled matrix is taken for a zero.
const smallestPivot = 1e-11

// builder is the workspace of Factorize. Its columns are numbered by position in the basis.
type builder struct {
	basic        []int32
	pivots       []pivot // by place
	placed       int32
	columnPlace  []int32 // -1 while a column is active
	rowPlace     []int32 // likewise
	columnCount  []int32 // active entries
	rowCount     []int32
	rowStart     []int32 // the pattern of the basis by row
	rowColumns   []int32
	pending      []int32
	lower, upper []triplet
	nucleus      nucleus
}

type pivot struct {
	row, column int32
	value       float64
}

// triplet is an off-diagonal entry of L or U.
type triplet = pivot

// Factorize factorizes the given columns, one for each row. If they are linearly dependent it
// returns those to leave out and the rows that no other covers, and f is unusable until a
// Factorize succeeds.
//
// Column singletons go first, then row singletons. Neither causes fill, so only the nucleus
// that they leave needs elimination.
func (f *Factor) Factorize(basic []int32) (dependent, uncovered []int32) {
	if f.builder == nil {
		f.builder = newBuilder(f.rows)
	}
	b := f.builder
	b.load(f.columns, basic)
	b.takeColumnSingletons(f.columns)
	b.takeRowSingletons(f.columns)
	work := b.eliminateNucleus(f.columns)
	if b.left() > 0 {
		return b.leftOver()
	}
	f.assemble(b)
	f.buildWork, f.updateWork = work+int64(30*(len(b.lower)+len(b.upper))+30*f.rows), 0
	f.Work += f.buildWork
	return nil, nil
}

func newBuilder(rows int) *builder {
	ints := func() []int32 { return make([]int32, rows) }
	return &builder{
		pivots: make([]pivot, rows), rowStart: make([]int32, rows+1),
		columnPlace: ints(), rowPlace: ints(), columnCount: ints(), rowCount: ints(),
	}
}

// load pivots on the columns with one entry, and builds the row pattern of what is left.
func (b *builder) load(a *sparse.Matrix, basic []int32) {
	b.basic, b.placed = basic, 0
	b.lower, b.upper = b.lower[:0], b.upper[:0]
	for i := range basic {
		b.columnPlace[i], b.rowPlace[i], b.rowCount[i] = -1, -1, 0
	}
	for c, j := range basic {
		column := a.Line(j)
		if len(column) == 1 && b.rowPlace[column[0].Index] < 0 && math.Abs(column[0].Value) > smallestPivot {
			b.place(pivot{column[0].Index, int32(c), column[0].Value})
			continue
		}
		for _, e := range column {
			b.rowCount[e.Index]++
		}
	}
	total := int32(0)
	for i, count := range b.rowCount {
		total += count
		b.rowStart[i] = total
	}
	b.rowStart[len(basic)] = total
	b.rowColumns = slices.Grow(b.rowColumns[:0], int(total))[:total]
	for c, j := range basic {
		if b.columnPlace[c] >= 0 {
			continue
		}
		active := 0
		for _, e := range a.Line(j) {
			b.rowStart[e.Index]--
			b.rowColumns[b.rowStart[e.Index]] = int32(c)
			active += sparse.Count(b.rowPlace[e.Index] < 0)
		}
		b.columnCount[c] = int32(active)
	}
}

func (b *builder) row(i int32) []int32 { return b.rowColumns[b.rowStart[i]:b.rowStart[i+1]] }

// place gives a pivot the next place.
func (b *builder) place(p pivot) {
	b.pivots[b.placed], b.rowPlace[p.row], b.columnPlace[p.column] = p, b.placed, b.placed
	b.placed++
}

// left returns the order of the part that has no pivots yet.
func (b *builder) left() int { return len(b.basic) - int(b.placed) }

// singletons lists the active lines that have one active entry.
func (b *builder) singletons(place, count []int32) []int32 {
	list := b.pending[:0]
	for k := range place {
		if place[k] < 0 && count[k] == 1 {
			list = append(list, int32(k))
		}
	}
	return list
}

func (b *builder) takeColumnSingletons(a *sparse.Matrix) {
	queue := b.singletons(b.columnPlace, b.columnCount)
	for next := 0; next < len(queue); next++ {
		p := pivot{column: queue[next]}
		column := a.Line(b.basic[p.column])
		for _, e := range column {
			if b.rowPlace[e.Index] < 0 {
				p.row, p.value = e.Index, e.Value
			}
		}
		if math.Abs(p.value) <= smallestPivot {
			continue
		}
		b.place(p)
		for _, e := range column {
			if e.Index != p.row {
				b.upper = append(b.upper, triplet{e.Index, p.column, e.Value})
			}
		}
		for _, c := range b.row(p.row) {
			if b.columnCount[c]--; b.columnCount[c] == 1 {
				queue = append(queue, c)
			}
		}
	}
	b.pending = queue
}

func (b *builder) takeRowSingletons(a *sparse.Matrix) {
	queue := b.singletons(b.rowPlace, b.rowCount)
	for next := 0; next < len(queue); next++ {
		p := pivot{row: queue[next], column: -1}
		for _, c := range b.row(p.row) {
			if b.columnPlace[c] < 0 {
				p.column = c
			}
		}
		if p.column < 0 {
			continue
		}
		column := a.Line(b.basic[p.column])
		if p.value = sparse.Find(column, p.row); math.Abs(p.value) <= smallestPivot {
			continue
		}
		b.place(p)
		for _, e := range column {
			switch {
			case e.Index == p.row:
			case b.rowPlace[e.Index] >= 0:
				b.upper = append(b.upper, triplet{e.Index, p.column, e.Value})
			default:
				b.lower = append(b.lower, triplet{e.Index, p.column, e.Value / p.value})
				if b.rowCount[e.Index]--; b.rowCount[e.Index] == 1 {
					queue = append(queue, e.Index)
				}
			}
		}
	}
	b.pending = queue
}

func (b *builder) leftOver() (dependent, uncovered []int32) {
	for k, j := range b.basic {
		if b.columnPlace[k] < 0 {
			dependent = append(dependent, j)
		}
		if b.rowPlace[k] < 0 {
			uncovered = append(uncovered, int32(k))
		}
	}
	return dependent, uncovered
}

// assemble renumbers the builder's pivots and triplets by place.
func (f *Factor) assemble(b *builder) {
	b.fill(&f.lowerColumns, &f.lowerRows, b.lower, len(f.x))
	b.fill(&f.upperColumns, &f.upperRows, b.upper, len(f.x))
	f.flatLower.reset(len(b.lower))
	f.flatUpper.reset(len(b.upper))
	copy(f.placeOfRow, b.rowPlace)
	for place, p := range b.pivots {
		j, inverse := b.basic[p.column], 1/p.value
		f.placeOfColumn[j] = int32(place)
		f.lowerRows.lines[place].name = p.row
		f.upperColumns.lines[place].name = j
		f.upperColumns.lines[place].scale, f.upperRows.lines[place].scale = inverse, inverse
		column := f.upperColumns.of(&f.upperColumns.lines[place])
		for k := range column {
			column[k].Value *= inverse
		}
	}
}

func (b *builder) fill(byColumn, byRow *triangle, triplets []triplet, capacity int) {
	byColumn.reset(len(b.pivots), capacity)
	byRow.reset(len(b.pivots), capacity)
	for k := range triplets {
		t := &triplets[k]
		t.row, t.column = b.rowPlace[t.row], b.columnPlace[t.column]
		byRow.lines[t.row].limit++
		byColumn.lines[t.column].limit++
	}
	byColumn.layOut()
	byRow.layOut()
	for _, t := range triplets {
		byColumn.put(t.column, sparse.Entry{Index: t.row, Value: t.value})
		byRow.put(t.row, sparse.Entry{Index: t.column, Value: t.value})
	}
}
