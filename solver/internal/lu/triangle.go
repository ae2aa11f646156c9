package lu

import (
	"slices"

	"github.com/lpsweep/lpsweep/solver/internal/sparse"
)

// triangle is a triangular matrix as one growable line of off-diagonal entries per place.
type triangle struct {
	lines   []line
	entries []sparse.Entry
	busy    sparse.Marks // the places where a pass has something to do
}

type line struct {
	start, end, limit int32   // entries[start:end] are in use, and there is room up to limit
	name              int32   // the row or column that this place stands for; -1 for none
	scale             float64 // 1 / diagonal; 0 once the place is retired
}

func (t *triangle) of(l *line) []sparse.Entry { return t.entries[l.start:l.end] }

// eliminate subtracts x[p] times line p from x, and returns the work.
func (t *triangle) eliminate(x []float64, p int32) int {
	l, v := sparse.At(t.lines, p), *sparse.At(x, p)
	if !sparse.Significant(v * l.scale) {
		return 1
	}
	sparse.Axpy(x, -v, t.of(l))
	return int(l.end-l.start)*2/3 + visitWork
}

// reset leaves size empty lines with unit diagonal, and room for capacity lines in all.
func (t *triangle) reset(size, capacity int) {
	t.lines = slices.Grow(t.lines[:0], capacity)[:size]
	for p := range t.lines {
		t.lines[p] = line{name: -1, scale: 1}
	}
	if t.busy == nil {
		t.busy = sparse.NewMarks(capacity)
	}
	clear(t.busy)
}

// layOut turns the count of entries in each line's limit into room for them.
func (t *triangle) layOut() {
	total := int32(0)
	for p := range t.lines {
		l := &t.lines[p]
		t.busy[p>>6] |= uint64(sparse.Count(l.limit > 0)) << (p & 63)
		l.start, l.end = total, total
		total += l.limit
		l.limit = total
	}
	t.entries = slices.Grow(t.entries[:0], int(total))[:total]
}

// put adds an entry to a line that has room.
func (t *triangle) put(p int32, e sparse.Entry) {
	l := &t.lines[p]
	t.entries[l.end] = e
	l.end++
}

// push adds an entry to any line, moving a full one to the end of the storage.
func (t *triangle) push(p int32, e sparse.Entry) {
	l := &t.lines[p]
	if l.end == l.limit {
		start, size := int32(len(t.entries)), l.end-l.start
		room := size + size/2 + 4
		t.entries = slices.Grow(t.entries, int(room))[:start+room]
		copy(t.entries[start:], t.entries[l.start:l.end])
		l.start, l.end, l.limit = start, start+size, start+room
		t.busy.Set(p)
	}
	t.entries[l.end] = e
	l.end++
}

// open adds an empty last line.
func (t *triangle) open(name int32, scale float64) {
	end := int32(len(t.entries))
	t.busy.Set(int32(len(t.lines)))
	t.lines = append(t.lines, line{end, end, end, name, scale})
}

// retire makes every solution zero at a place.
func (t *triangle) retire(p int32) {
	t.lines[p].scale, t.lines[p].end = 0, t.lines[p].start
	t.busy.Unset(p)
}

// extendLast adds an entry to the line just opened.
func (t *triangle) extendLast(e sparse.Entry) {
	t.entries = append(t.entries, e)
	l := &t.lines[len(t.lines)-1]
	l.end++
	l.limit++
}

func (t *triangle) copyFrom(from *triangle) {
	t.lines = append(t.lines[:0], from.lines...)
	t.entries = append(t.entries[:0], from.entries...)
	t.busy = append(t.busy[:0], from.busy...)
}
