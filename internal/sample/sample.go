// Package sample draws points of the unit cube. Each coordinate is a function of the seed, the
// dimension and the point's number alone, in integer arithmetic, so any machine can draw any
// stretch of points and get the same bits.
package sample

import "math/bits"

// golden is 2^64 divided by the golden ratio: the stride of the SplitMix64 generator.
const golden = 0x9e3779b97f4a7c15

// mix is the output function of SplitMix64, a bijection.
func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// draw returns number n of the stream that key names.
func draw(key, n uint64) uint64 { return mix(key + (n+1)*golden) }

func streamKey(seed int64, dimension int) uint64 {
	return draw(draw(0, uint64(seed)), uint64(dimension))
}

// Random fills u with one coordinate, in [0, 1), of independent points first, first+1, ...
func Random(u []float64, seed int64, dimension int, first int64) {
	key := streamKey(seed, dimension)
	for s := range u {
		u[s] = float64(int64(draw(key, uint64(first)+uint64(s))>>11)) * 0x1p-53
	}
}

// Latin is Random for a Latin hypercube of count points: each of count equal strata of [0, 1)
// holds one point.
func Latin(u []float64, seed int64, dimension int, first, count int64) {
	key := streamKey(seed, dimension)
	order := newPermutation(mix(key), uint64(count))
	// The offset in a stratum has only the bits that its sum with the stratum's number keeps,
	// and stays off the edges, so that rounding moves no point into the next stratum.
	precision := 50 - bits.Len64(uint64(count))
	unit := 1 / float64(int64(1)<<precision)
	for s := range u {
		n := uint64(first) + uint64(s)
		fixed := order.at(n)<<precision | draw(key, n)>>(64-precision)
		u[s] = (float64(int64(fixed)) + 0.5) * unit / float64(count)
	}
}

// permutation shuffles 0, 1, ..., size-1 without a table: a Feistel network permutes the numbers
// of as many bits, and is applied again until its result is below size.
type permutation struct {
	size      uint64
	low, high int // bits in each half
	keys      [6]uint64
}

func newPermutation(key, size uint64) permutation {
	width := max(bits.Len64(size-1), 6) // narrower networks shuffle badly
	p := permutation{size: size, low: width / 2, high: width - width/2}
	for round := range p.keys {
		p.keys[round] = draw(key, uint64(round))
	}
	return p
}

func (p *permutation) at(n uint64) uint64 {
	for {
		high, low := n>>p.low, n&(1<<p.low-1)
		for round := 0; round < len(p.keys); round += 2 {
			high ^= mix(low+p.keys[round]) >> (64 - p.high)
			low ^= mix(high+p.keys[round+1]) >> (64 - p.low)
		}
		if n = high<<p.low | low; n < p.size {
			return n
		}
	}
}
