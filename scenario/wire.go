package scenario

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/model"
)

// wire moves values to or from their binary form, so that one function states a layout for both
// ways. Numbers are little-endian, and a list starts with its length. Writing changes no value.
type wire struct {
	data    []byte // written so far, or still to read
	reading bool
	broken  bool // the data ran out, or held an impossible length
}

// next returns the n bytes to read from or to write to, or nil.
func (w *wire) next(n int) []byte {
	if !w.reading {
		w.data = slices.Grow(w.data, n)[:len(w.data)+n]
		return w.data[len(w.data)-n:]
	}
	if n > len(w.data) {
		w.data, w.broken = nil, true
		return nil
	}
	b := w.data[:n]
	w.data = w.data[n:]
	return b
}

func wireInt[T ~int8 | ~int | ~int64](w *wire, x *T) {
	if !w.reading {
		w.data = binary.AppendVarint(w.data, int64(*x))
	} else if v, n := binary.Varint(w.data); n > 0 {
		*x, w.data = T(v), w.data[n:]
	} else {
		*x, w.data, w.broken = 0, nil, true
	}
}

// length moves the length of a list whose items take at least itemBytes each. A length that the
// data cannot back reads as 0, so that a damaged message allocates little.
func (w *wire) length(n, itemBytes int) int {
	if wireInt(w, &n); w.reading && (n < 0 || n > len(w.data)/itemBytes) {
		n, w.data, w.broken = 0, nil, true
	}
	return n
}

// wireLength is length for a slice, which it resizes when reading.
func wireLength[T any](w *wire, list *[]T, itemBytes int) {
	if n := w.length(len(*list), itemBytes); w.reading {
		*list = resized(*list, n)
	}
}

func wireList[T any](w *wire, list *[]T, itemBytes int, item func(*T)) {
	wireLength(w, list, itemBytes)
	for i := range *list {
		item(&(*list)[i])
	}
}

func (w *wire) bool(x *bool) {
	n := 0
	if *x {
		n = 1
	}
	if wireInt(w, &n); w.reading {
		*x = n != 0
	}
}

func (w *wire) float(xs ...*float64) {
	for _, x := range xs {
		if b := w.next(8); !w.reading {
			binary.LittleEndian.PutUint64(b, math.Float64bits(*x))
		} else if b != nil {
			*x = math.Float64frombits(binary.LittleEndian.Uint64(b))
		}
	}
}

func wireText[T ~string](w *wire, s *T) {
	if b := w.next(w.length(len(*s), 1)); w.reading {
		*s = T(b)
	} else {
		copy(b, *s)
	}
}

func (w *wire) texts(list *[]string) {
	wireList(w, list, 1, func(s *string) { wireText(w, s) })
}

func (w *wire) floats(lists ...*[]float64) {
	for _, list := range lists {
		wireLength(w, list, 8)
		xs, b := *list, w.next(8*len(*list))
		if w.reading {
			for i := range xs {
				xs[i] = math.Float64frombits(binary.LittleEndian.Uint64(b[8*i:]))
			}
			continue
		}
		for i, x := range xs {
			binary.LittleEndian.PutUint64(b[8*i:], math.Float64bits(x))
		}
	}
}

func (w *wire) int32s(list *[]int32) {
	wireLength(w, list, 4)
	xs, b := *list, w.next(4*len(*list))
	for i := range xs {
		if w.reading {
			xs[i] = int32(binary.LittleEndian.Uint32(b[4*i:]))
		} else {
			binary.LittleEndian.PutUint32(b[4*i:], uint32(xs[i]))
		}
	}
}

func (w *wire) terms(lists ...*[]model.Term) {
	for _, list := range lists {
		wireList(w, list, 9, func(t *model.Term) {
			wireInt(w, &t.Index)
			w.float(&t.Weight)
		})
	}
}

// header moves the mark that opens an encoding, and reports whether it is the expected one.
func (w *wire) header(mark string) bool {
	found := mark
	wireText(w, &found)
	return found == mark
}

// complete reports whether the data has been read to its end and no further.
func (w *wire) complete() bool { return !w.broken && len(w.data) == 0 }
