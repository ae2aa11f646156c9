// Package squeeze compresses a chunk's results for the wire.
//
// Results are columns of 8-byte words, and while a basis holds, a column is constant or linear.
// The bits of evenly spaced floats are evenly spaced too, up to rounding, so each word is predicted
// from the two before it: 2 w[i-1] - w[i-2], modulo 2^64. A byte-wise compressor such as S2 misses
// this, and on a small model takes longer than the solving.
//
// The encoding is the length in bytes as a uvarint, then instructions until every whole word is
// made, then the bytes left over. An instruction is a uvarint, count<<2 | kind, and its operands.
package squeeze

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/apache/arrow-go/v18/arrow"
)

// The kinds of instruction. Each makes count words.
const (
	literal = iota // the words follow
	line           // each is as predicted
	near           // each is off the prediction by a signed byte, and these follow
	repeat         // each equals the word a distance back, which follows as a uvarint
)

const (
	leastRun  = 4  // words; a shorter run costs more to note than it saves
	leastLine = 32 // words; rounding makes many shorter lines, which near takes in its stride
	tableBits = 11
)

// Append appends the encoding of src to dst.
func Append(dst, src []byte) []byte {
	dst = binary.AppendUvarint(dst, uint64(len(src)))
	words := arrow.GetData[uint64](src)
	var seen [1 << tableBits]int32 // by hash, where a word that broke a run was last seen
	done := 0                      // words before this are encoded
	for i := 2; i+leastRun <= len(words); {
		kind, count, distance := findRun(words, i, &seen)
		if count < leastRun {
			i += 1 + (i-done)>>4 // hurry through noise
			continue
		}
		dst = appendLiteral(dst, words[done:i])
		dst = appendInstruction(dst, kind, count)
		switch kind {
		case repeat:
			dst = binary.AppendUvarint(dst, uint64(distance))
		case near:
			dst = appendMisses(dst, words[i-2:i+count])
		}
		i += count
		done = i
	}
	return append(appendLiteral(dst, words[done:]), src[8*len(words):]...)
}

// findRun returns an instruction for the words from i on.
func findRun(words []uint64, i int, seen *[1 << tableBits]int32) (kind, count, distance int) {
	w := words[i]
	if w == words[i-1] && w == words[i+1] {
		return repeat, commonPrefix(words[i:], words[i-1:]), 1
	}
	slot := &seen[(w^bits.RotateLeft64(words[i+1], 29))*0x9E3779B97F4A7C15>>(64-tableBits)]
	earlier := int(*slot)
	*slot = int32(i)
	if words[earlier] == w {
		if count = commonPrefix(words[i:], words[earlier:]); count >= leastRun {
			return repeat, count, i - earlier
		}
	}
	if count = lineLength(words[i-2:]); count >= leastLine {
		return line, count, 0
	}
	return near, nearLength(words[i-2:]), 0
}

// commonPrefix returns how many words a shares with b, which is at least as long.
func commonPrefix(a, b []uint64) (n int) {
	for _, step := range [...]int{256, 16} {
		for n+step <= len(a) && a[n] == b[n] && bytes.Equal(arrow.GetBytes(a[n:n+step]), arrow.GetBytes(b[n:n+step])) {
			n += step
		}
	}
	for n < len(a) && a[n] == b[n] {
		n++
	}
	return n
}

// lineLength returns how many words after the first two are as predicted.
func lineLength(words []uint64) int {
	want, step, rest := words[1], words[1]-words[0], words[2:]
	for len(rest) >= 4 && (rest[0]^(want+step))|(rest[1]^(want+2*step))|(rest[2]^(want+3*step))|(rest[3]^(want+4*step)) == 0 {
		want, rest = want+4*step, rest[4:]
	}
	for len(rest) > 0 && rest[0] == want+step {
		want, rest = want+step, rest[1:]
	}
	return len(words) - 2 - len(rest)
}

// nearLength returns how many words after the first two are within a signed byte of the prediction.
func nearLength(words []uint64) int {
	last, step := words[1], words[1]-words[0]
	for i, w := range words[2:] {
		if w-last-step+128 > 255 {
			return i
		}
		last, step = w, w-last
	}
	return len(words) - 2
}

func appendMisses(dst []byte, words []uint64) []byte {
	last, step := words[1], words[1]-words[0]
	words = words[2:]
	dst = slices.Grow(dst, len(words))
	misses := dst[len(dst):][:len(words)]
	for i, w := range words {
		misses[i] = byte(w - last - step)
		last, step = w, w-last
	}
	return dst[:len(dst)+len(words)]
}

func appendInstruction(dst []byte, kind, count int) []byte {
	return binary.AppendUvarint(dst, uint64(count)<<2|uint64(kind))
}

func appendLiteral(dst []byte, words []uint64) []byte {
	if len(words) == 0 {
		return dst
	}
	return append(appendInstruction(dst, literal, len(words)), arrow.GetBytes(words)...)
}
