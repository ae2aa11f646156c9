package presolve

import (
	"math"
	"math/bits"
)

// direction describes a line up to a factor.
type direction struct {
	hash  uint64
	scale float64 // the value at the lowest index
}

func directionOf(line []cell) direction {
	first := line[0]
	for _, c := range line[1:] {
		if c.index < first.index {
			first = c
		}
	}
	d, inverse := direction{scale: first.value}, 1/first.value
	for _, c := range line {
		d.hash += hashOf(c.index, c.value*inverse)
	}
	return d
}

// hashOf rounds the value, so that the errors of a division seldom matter.
func hashOf(index int32, value float64) uint64 {
	h := (uint64(math.Float32bits(float32(value)))<<32 | uint64(uint32(index))) * 0x9E3779B97F4A7C15
	return (h ^ h>>29) * 0xBF58476D1CE4E5B9
}

// directory holds one line for each direction, by open addressing. The zero listing is free.
type directory []listing

type listing struct {
	hash  uint32
	line  int32
	scale float64
}

func (d direction) listing(line int32) listing { return listing{uint32(d.hash), line, d.scale} }

func newDirectory(lines int) directory { return make(directory, 1<<bits.Len(uint(lines+lines/4))) }

// lookUp returns the listing for line's direction, and whether that is of an earlier line.
func (t directory) lookUp(d direction, line int32) (l *listing, found bool) {
	for at := d.hash >> 32; ; at++ {
		if l = &t[at&uint64(len(t)-1)]; l.scale == 0 {
			*l = d.listing(line)
			return l, false
		} else if l.hash == uint32(d.hash) {
			return l, true
		}
	}
}

// isMultiple reports whether b = ratio·a. scratch is zero at rest.
func isMultiple(b []cell, ratio float64, a []cell, scratch []float64) bool {
	for _, c := range a {
		scratch[c.index] = c.value
	}
	same := len(a) == len(b)
	for _, c := range b {
		same = same && cleanSum(c.value, -ratio*scratch[c.index]) == 0
	}
	for _, c := range a {
		scratch[c.index] = 0
	}
	return same
}
