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

// Sobol is Random for a scrambled Sobol sequence, in Gray code order.
func Sobol(u []float64, seed int64, dimension int, first int64) {
	v := directions(dimension, 0)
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
