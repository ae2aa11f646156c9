// Package naming numbers the names of a model, and adapts them to what a file format can hold.
package naming

import (
	"bytes"
	"hash/maphash"
	"math/bits"
)

// The seed differs between runs, so no file can be made to collide. It never affects an index.
var seed = maphash.MakeSeed()

// Table numbers names in order of arrival. They lie end to end in one buffer, so adding a name
// allocates nothing and the collector has no pointers to follow. The zero value is empty.
type Table struct {
	text  []byte
	ends  []uint32
	slots []slot // open addressing; a power of two, at most half full
}

type slot struct {
	hash   uint32
	number int32 // index + 1; 0 marks a free slot
}

// Len returns the number of names.
func (t *Table) Len() int { return len(t.ends) }

// At returns name i, without copying.
func (t *Table) At(i int) []byte {
	if i == 0 {
		return t.text[:t.ends[0]]
	}
	return t.text[t.ends[i-1]:t.ends[i]]
}

// Find returns a name's index, or -1.
func (t *Table) Find(name []byte) int {
	if len(t.slots) == 0 {
		return -1
	}
	return int(t.probe(name, uint32(maphash.Bytes(seed, name))).number) - 1
}

// Add returns a name's index, and whether the name is new.
func (t *Table) Add(name []byte) (index int, added bool) {
	if 2*t.Len() >= len(t.slots) {
		t.Reserve(2 * t.Len())
	}
	hash := uint32(maphash.Bytes(seed, name))
	s := t.probe(name, hash)
	if s.number != 0 {
		return int(s.number) - 1, false
	}
	t.text = append(t.text, name...)
	t.ends = append(t.ends, uint32(len(t.text)))
	*s = slot{hash, int32(t.Len())}
	return t.Len() - 1, true
}

// Reserve makes room for n names in all.
func (t *Table) Reserve(n int) {
	size := 1 << bits.Len(uint(2*max(n, 8)-1))
	if size <= len(t.slots) {
		return
	}
	old, mask := t.slots, uint32(size-1)
	t.slots = make([]slot, size)
	for _, s := range old {
		if s.number == 0 {
			continue
		}
		at := s.hash & mask
		for t.slots[at].number != 0 {
			at = (at + 1) & mask
		}
		t.slots[at] = s
	}
}

// probe returns the slot that holds name, or the free one where it belongs.
func (t *Table) probe(name []byte, hash uint32) *slot {
	mask := uint32(len(t.slots) - 1)
	for at := hash & mask; ; at = (at + 1) & mask {
		s := &t.slots[at]
		if s.number == 0 || s.hash == hash && bytes.Equal(t.At(int(s.number)-1), name) {
			return s
		}
	}
}

// Strings returns all names, as parts of one string.
func (t *Table) Strings() []string {
	text, list, from := string(t.text), make([]string, t.Len()), uint32(0)
	for i, end := range t.ends {
		list[i], from = text[from:end], end
	}
	return list
}
