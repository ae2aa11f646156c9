package sparse

import (
	"slices"
	"unsafe"
)

// The loops in this file are most of a pivot, and skip bounds checks. Every index that reaches
// them was made by this module from a validated model, and is in range by construction.
// The build tag "checked" puts that to the test.

// At returns &s[i] with no bounds check.
func At[T any](s []T, i int32) *T {
	if Checked {
		return &s[i]
	}
	return (*T)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(s)), uintptr(i)*unsafe.Sizeof(s[0])))
}

// Marks is a bitmap of the places where a dense vector may be nonzero.
type Marks []uint64

// NewMarks returns a clear bitmap for a vector of the given size.
func NewMarks(size int) Marks { return make(Marks, Words(size)) }

// Words returns the length of a bitmap for a vector of the given size.
func Words(size int) int { return (size + 63) / 64 }

// Set marks place i.
func (m Marks) Set(i int32) { m[i>>6] |= 1 << (i & 63) }

// Unset clears the mark at place i.
func (m Marks) Unset(i int32) { m[i>>6] &^= 1 << (i & 63) }

// Empty reports whether no place is marked.
func (m Marks) Empty() bool {
	return !slices.ContainsFunc(m, func(word uint64) bool { return word != 0 })
}

// Axpy does x += a·line.
func Axpy(x []float64, a float64, line []Entry) {
	base := unsafe.Pointer(unsafe.SliceData(x))
	for _, e := range line {
		if Checked {
			_ = x[e.Index]
		}
		*(*float64)(unsafe.Add(base, uintptr(e.Index)*8)) += a * e.Value
	}
}

// Assign sets x to line's value wherever line has one.
func Assign(x []float64, line []Entry) {
	for _, e := range line {
		*At(x, e.Index) = e.Value
	}
}

// AxpyMark does x += a·line and marks the places that it touches.
func AxpyMark(x []float64, marks Marks, a float64, line []Entry) {
	base, words := unsafe.Pointer(unsafe.SliceData(x)), unsafe.Pointer(unsafe.SliceData(marks))
	for _, e := range line {
		i := uintptr(e.Index)
		if Checked {
			_, _ = x[i], marks[i>>6]
		}
		*(*float64)(unsafe.Add(base, i*8)) += a * e.Value
		*(*uint64)(unsafe.Add(words, i>>6*8)) |= 1 << (i & 63)
	}
}

// Dot returns x·line.
func Dot(x []float64, line []Entry) (sum float64) {
	base := unsafe.Pointer(unsafe.SliceData(x))
	for _, e := range line {
		if Checked {
			_ = x[e.Index]
		}
		sum += *(*float64)(unsafe.Add(base, uintptr(e.Index)*8)) * e.Value
	}
	return sum
}

// SquaredNorm returns line·line.
func SquaredNorm(line []Entry) (sum float64) {
	for _, e := range line {
		sum += e.Value * e.Value
	}
	return sum
}

// Find returns the value at the given index, or 0.
func Find(line []Entry, index int32) float64 {
	for _, e := range line {
		if e.Index == index {
			return e.Value
		}
	}
	return 0
}

// Triplet is a nonzero of a matrix that is kept as one flat list. A pass through such a list
// cannot skip zeros, but has no branch to mispredict: it is the faster way once a tenth or so of
// a vector is nonzero.
type Triplet struct {
	To, From int32
	Value    float64
}

// Multiply does y += M x, in the order of the list. y may be x, for a triangular solve.
func Multiply(y []float64, m []Triplet, x []float64) {
	to, from := unsafe.Pointer(unsafe.SliceData(y)), unsafe.Pointer(unsafe.SliceData(x))
	for k := range m {
		t := &m[k]
		if Checked {
			_, _ = y[t.To], x[t.From]
		}
		*(*float64)(unsafe.Add(to, uintptr(t.To)*8)) += t.Value * *(*float64)(unsafe.Add(from, uintptr(t.From)*8))
	}
}
