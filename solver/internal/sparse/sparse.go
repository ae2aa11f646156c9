// Package sparse holds the vectors, matrices and inner loops that the factorization and the
// simplex share.
package sparse

import (
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/model"
)

// Entry is one nonzero of a vector.
type Entry struct {
	Index int32
	Value float64
}

// tinyBits is 2^-46, about 1.4e-14. In a scaled model, anything smaller is what rounding
// left of a zero.
const tinyBits = (1023 - 46) << 52

// Significant reports whether v is more than rounding error.
func Significant(v float64) bool { return math.Float64bits(v)<<1 > tinyBits<<1 }

// Count is 1 for true and 0 for false. It lets a filter advance without a branch.
func Count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// Matrix is a list of sparse lines: the columns of a matrix, or its rows.
type Matrix struct {
	Start   []int32
	Entries []Entry
}

// FromModel copies a model's matrix, leaving out explicit zeros.
func FromModel(a *model.Matrix) Matrix {
	m := Matrix{Start: make([]int32, 1, len(a.Start)+1), Entries: make([]Entry, 0, len(a.Index))}
	for j := range len(a.Start) - 1 {
		index, value := a.Column(j)
		for k, i := range index {
			if value[k] != 0 {
				m.Entries = append(m.Entries, Entry{i, value[k]})
			}
		}
		m.EndLine()
	}
	return m
}

// Lines returns the number of lines.
func (m *Matrix) Lines() int { return len(m.Start) - 1 }

// Line returns line j without copying.
func (m *Matrix) Line(j int32) []Entry { return m.Entries[m.Start[j]:m.Start[j+1]] }

// EndLine makes a line of the entries appended since the last one.
func (m *Matrix) EndLine() { m.Start = append(m.Start, int32(len(m.Entries))) }

// Transpose returns the transpose, which has the given number of lines.
func (m *Matrix) Transpose(lines int) Matrix {
	t := Matrix{Start: make([]int32, lines+1), Entries: make([]Entry, len(m.Entries))}
	for _, e := range m.Entries {
		t.Start[e.Index+1]++
	}
	for i := range lines {
		t.Start[i+1] += t.Start[i]
	}
	next := slices.Clone(t.Start)
	for j := range int32(m.Lines()) {
		for _, e := range m.Line(j) {
			t.Entries[next[e.Index]] = Entry{j, e.Value}
			next[e.Index]++
		}
	}
	return t
}

// Set is a set of small integers that remembers the order of insertion.
type Set struct {
	List   []int32
	member []bool
}

// NewSet returns an empty set for the integers below size.
func NewSet(size int) Set { return Set{member: make([]bool, size)} }

// Has reports whether j is a member.
func (s *Set) Has(j int32) bool { return s.member[j] }

// Add inserts j unless it is a member.
func (s *Set) Add(j int32) {
	if !s.member[j] {
		s.member[j] = true
		s.List = append(s.List, j)
	}
}

// DeleteFunc removes the members for which remove is true.
func (s *Set) DeleteFunc(remove func(j int32) bool) {
	s.List = slices.DeleteFunc(s.List, func(j int32) bool {
		s.member[j] = !remove(j)
		return !s.member[j]
	})
}

// Clear empties the set.
func (s *Set) Clear() {
	for _, j := range s.List {
		s.member[j] = false
	}
	s.List = s.List[:0]
}

// Replace makes members the set's only ones, in time proportional to old and new members.
func (s *Set) Replace(members []int32) {
	s.Clear()
	for _, j := range members {
		s.Add(j)
	}
}
