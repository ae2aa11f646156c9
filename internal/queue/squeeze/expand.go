package squeeze

import (
	"encoding/binary"
	"errors"

	"github.com/apache/arrow-go/v18/arrow"
)

var errMalformed = errors.New("malformed compressed data")

// Expand undoes Append, in room's memory if that is enough. It refuses more than limit bytes.
func Expand(room, src []byte, limit int) ([]byte, error) {
	size, n := binary.Uvarint(src)
	if n <= 0 || size > uint64(limit) {
		return nil, errMalformed
	}
	if uint64(cap(room)) < size {
		room = make([]byte, size, size+size/8)
	}
	room, src = room[:size], src[n:]
	words := arrow.GetData[uint64](room)
	for i := 0; i < len(words); {
		instruction, n := binary.Uvarint(src)
		if n <= 0 || instruction>>2 > uint64(len(words)-i) {
			return nil, errMalformed
		}
		end := i + int(instruction>>2)
		used := execute(int(instruction&3), words[:end], i, src[n:])
		if used < 0 {
			return nil, errMalformed
		}
		i, src = end, src[n+used:]
	}
	if len(src) != len(room)%8 {
		return nil, errMalformed
	}
	copy(room[8*len(words):], src)
	return room, nil
}

// execute makes the words from i on. It returns the bytes of operands used, or -1 if they do not fit.
func execute(kind int, words []uint64, i int, operands []byte) int {
	count := len(words) - i
	switch {
	case kind == literal && len(operands) >= 8*count:
		return copy(arrow.GetBytes(words[i:]), operands)
	case kind == line && i >= 2:
		extendLine(words[i-2:])
		return 0
	case kind == near && i >= 2 && len(operands) >= count:
		extendNear(words[i-2:], operands[:count])
		return count
	case kind == repeat:
		distance, n := binary.Uvarint(operands)
		if n <= 0 || distance == 0 || distance > uint64(i) {
			return -1
		}
		for from := i - int(distance); i < len(words); {
			i += copy(words[i:], words[from:i]) // the pattern doubles
		}
		return n
	}
	return -1
}

func extendLine(words []uint64) {
	last, step, rest := words[1], words[1]-words[0], words[2:]
	for ; len(rest) >= 4; last, rest = last+4*step, rest[4:] {
		rest[0], rest[1], rest[2], rest[3] = last+step, last+2*step, last+3*step, last+4*step
	}
	for i := range rest {
		last += step
		rest[i] = last
	}
}

func extendNear(words []uint64, misses []byte) {
	last, step, rest := words[1], words[1]-words[0], words[2:][:len(misses)]
	for i, miss := range misses {
		step += uint64(int8(miss))
		last += step
		rest[i] = last
	}
}
