package parametric

import "math"

// cancellation is the share of its terms' size below which a sum is taken for zero.
const cancellation = 1e-13

// sum is a + b, and exactly 0 if they cancel.
func sum(a, b float64) float64 {
	if s := a + b; math.Abs(s) > cancellation*math.Abs(a) {
		return s
	}
	return 0
}

// tidy returns the shortest of a few decimals that differs from x only by the rounding
// in x or in numbers of the given size. So a breakpoint at 18 is not given as 17.999999999999996.
func tidy(x, size float64) float64 {
	noise := 1e-14 * max(math.Abs(x), math.Abs(size))
	if !(math.Abs(x) < 1e15) {
		return x
	} else if math.Abs(x) <= noise {
		return 0
	}
	first := max(-int(math.Floor(math.Log10(math.Abs(x)))), 0)
	for places := first; places < min(first+7, 22); places++ {
		if short := math.Round(x*math.Pow10(places)) / math.Pow10(places); math.Abs(short-x) <= noise {
			return short
		}
	}
	return x
}
