package sample

import (
	"math/bits"
	"sync"
)

// The reach of Sobol.
const (
	MaxSobolDimensions = 1024
	MaxSobolPoints     = 1 << 32
)

// choices picks each dimension's initial numbers. The first 256 are those, of 64 tried, that spread
// the points most evenly in the planes with the earlier dimensions; TestChoices does the search.
var choices = [MaxSobolDimensions]uint8{
	0, 0, 0, 0, 4, 7, 11, 25, 41, 4, 51, 38, 29, 47, 39, 21, 62, 46, 60, 52, 22, 53, 2, 57, 16, 11, 52, 17, 40, 11, 2, 54,
	10, 40, 57, 50, 25, 61, 23, 0, 41, 51, 27, 15, 19, 30, 2, 36, 11, 22, 56, 45, 21, 5, 1, 54, 1, 3, 45, 49, 47, 29, 53, 38,
	43, 31, 39, 41, 10, 27, 50, 44, 30, 1, 28, 3, 53, 52, 37, 22, 8, 50, 3, 56, 18, 22, 34, 7, 51, 39, 46, 63, 1, 62, 7, 23,
	61, 32, 21, 27, 57, 54, 58, 33, 32, 28, 15, 2, 42, 33, 28, 5, 19, 6, 15, 11, 30, 23, 15, 8, 58, 36, 49, 42, 33, 27, 39, 43,
	27, 35, 39, 27, 1, 45, 36, 29, 54, 62, 30, 37, 51, 5, 31, 44, 25, 33, 6, 27, 52, 40, 21, 10, 61, 8, 42, 10, 35, 10, 0, 59,
	34, 51, 63, 62, 50, 23, 55, 3, 22, 17, 51, 19, 9, 0, 13, 45, 10, 52, 21, 56, 46, 23, 7, 49, 12, 17, 22, 26, 58, 6, 34, 25,
	56, 37, 30, 3, 53, 35, 6, 14, 55, 7, 5, 18, 15, 51, 59, 57, 38, 6, 51, 43, 63, 25, 37, 27, 48, 51, 10, 3, 19, 35, 51, 50,
	38, 53, 21, 25, 60, 25, 45, 19, 8, 49, 17, 10, 37, 19, 28, 19, 49, 45, 5, 30, 32, 51, 31, 47, 15, 35, 36, 48, 47, 62, 48, 31,
}

// Sobol is Random for a scrambled Sobol sequence, in Gray code order.
func Sobol(u []float64, seed int64, dimension int, first int64) {
	v := directions(dimension, choices[dimension])
	key := streamKey(seed, dimension)
	n, x := uint32(first), uint32(0)
	for gray := n ^ n>>1; gray != 0; gray &= gray - 1 {
		x ^= v[bits.TrailingZeros32(gray)]
	}
	for s := range u {
		u[s] = (float64(scramble(x, key)) + 0.5) * 0x1p-32
		n++
		x ^= v[bits.TrailingZeros32(n)%32]
	}
}

// scramble flips each bit of x by a keyed hash of the bits above it (Owen's nested scrambling),
// which keeps the sequence's strata. With the bits reversed, sums and products do that, since
// carries only travel upwards.
func scramble(x uint32, key uint64) uint32 {
	x = bits.Reverse32(x)
	x ^= x * 0x9e3779ba
	x += uint32(key)
	x *= uint32(key>>32) | 1
	x ^= x * 0x85ebca76
	x ^= x * 0xc2b2ae3e
	return bits.Reverse32(x)
}

// directions returns a dimension's direction numbers, as fractions of 2^32. Any odd initial
// numbers give a Sobol sequence; choice picks one set of them.
func directions(dimension int, choice uint8) (v [32]uint32) {
	if dimension == 0 {
		for i := range v {
			v[i] = 1 << (31 - i)
		}
		return v
	}
	polynomial := primitivePolynomials()[dimension-1]
	degree := bits.Len32(polynomial) - 1
	key := streamKey(int64(choice), dimension)
	for i := range degree {
		v[i] = (uint32(draw(key, uint64(i))) | 1) << (31 - i)
	}
	for i := degree; i < len(v); i++ {
		v[i] = v[i-degree] >> degree
		for k := 1; k <= degree; k++ {
			v[i] ^= v[i-k] * (polynomial >> (degree - k) & 1)
		}
	}
	return v
}

// primitivePolynomials lists the first ones over GF(2), with the coefficient of x^i in bit i.
var primitivePolynomials = sync.OnceValue(func() (list []uint32) {
	for p := uint32(3); len(list) < MaxSobolDimensions-1; p += 2 {
		if isPrimitive(p) {
			list = append(list, p)
		}
	}
	return list
})

// isPrimitive reports whether x has order 2^degree - 1 modulo p.
func isPrimitive(p uint32) bool {
	degree := bits.Len32(p) - 1
	if degree > 1 && bits.OnesCount32(p)%2 == 0 {
		return false // x + 1 divides it
	}
	order := uint32(1)<<degree - 1
	if powerOfX(order, p) != 1 {
		return false
	}
	for q := uint32(3); q*q <= order; q += 2 {
		if order%q == 0 && (powerOfX(q, p) == 1 || powerOfX(order/q, p) == 1) {
			return false
		}
	}
	return true
}

// powerOfX returns x^n modulo p, by squaring.
func powerOfX(n, p uint32) uint32 {
	degree := bits.Len32(p) - 1
	timesX := func(a uint32) uint32 { return a<<1 ^ p*(a>>(degree-1)) }
	power := uint32(1)
	for bit := bits.Len32(n) - 1; bit >= 0; bit-- {
		square := uint32(0)
		for i := degree - 1; i >= 0; i-- {
			square = timesX(square) ^ power*(power>>i&1)
		}
		if power = square; n>>bit&1 == 1 {
			power = timesX(power)
		}
	}
	return power
}
