// Package number reads and writes the numbers of model files.
package number

import (
	"bytes"
	"math"
	"strconv"
)

// Infinity is the size from which a number in a file is infinite.
const Infinity = 1e20

var powersOfTen = [...]float64{
	1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
}

// Scan reads the unsigned decimal number at the start of text, correctly rounded, and returns
// its length: 0 if there is none.
func Scan(text []byte) (value float64, length int) {
	var mantissa uint64
	at, decimals := 0, 0
	for ; at < len(text) && text[at]-'0' <= 9; at++ {
		mantissa = 10*mantissa + uint64(text[at]-'0')
	}
	digits := at
	if at < len(text) && text[at] == '.' {
		for at++; at < len(text) && text[at]-'0' <= 9; at++ {
			mantissa = 10*mantissa + uint64(text[at]-'0')
			decimals++
		}
	}
	if digits += decimals; digits == 0 {
		return 0, 0
	}
	length = exponentEnd(text, at)
	if length == at && digits < len(powersOfTen) && mantissa < 1<<53 {
		return float64(mantissa) / powersOfTen[decimals], length // both are exact, so this rounds once
	}
	value, _ = strconv.ParseFloat(string(text[:length]), 64) // an overflow gives infinity
	return value, length
}

// exponentEnd returns the end of the exponent that begins at from, or from if none does.
func exponentEnd(text []byte, from int) int {
	if from == len(text) || text[from]|0x20 != 'e' {
		return from
	}
	at, end := from+1, from
	if at < len(text) && (text[at] == '+' || text[at] == '-') {
		at++
	}
	for ; at < len(text) && text[at]-'0' <= 9; at++ {
		end = at + 1
	}
	return end
}

// Parse reads a whole field: a signed number, perhaps with Fortran's D for E, or an infinity.
func Parse(field []byte) (value float64, ok bool) {
	sign := 1.0
	if len(field) > 0 && field[0] == '-' {
		sign, field = -1, field[1:]
	} else if len(field) > 0 && field[0] == '+' {
		field = field[1:]
	}
	value, length := Scan(field)
	switch {
	case length == 0:
		return sign * math.Inf(1), IsInfinity(field)
	case length < len(field) && field[length]|0x20 == 'd':
		var buffer [32]byte
		respelled := append(buffer[:0], field...)
		respelled[length] = 'e'
		value, length = Scan(respelled)
	}
	return sign*value + 0, length == len(field) // adding 0 turns -0 into 0
}

// IsInfinity reports whether word spells infinity.
func IsInfinity(word []byte) bool {
	return len(word) == 3 && bytes.EqualFold(word, []byte("inf")) ||
		len(word) == 8 && bytes.EqualFold(word, []byte("infinity"))
}

// IsFinite reports whether a file can hold x as a finite number.
func IsFinite(x float64) bool { return math.Abs(x) < Infinity }

// Limit returns x as a bound or side: infinite if it is that large.
func Limit(x float64) float64 {
	if math.Abs(x) >= Infinity {
		return x * math.Inf(1)
	}
	return x
}

// Format returns the shortest text that reads back as x. Infinity is 1e+30, which every solver reads.
func Format(x float64) string {
	switch size := math.Abs(x); {
	case x == 0:
		return "0"
	case math.IsInf(x, 0):
		x = math.Copysign(1e30, x)
	case size >= 1e-4 && size < 1e15:
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'e', -1, 64)
}
