// Package kernel holds the solver's dense loops, each in Go and in AVX2.
//
// The two give the same bits: there is no fused multiply-add (the float64 conversions in the Go
// code forbid it), and a sum is taken in the same lanes and the same order. The AVX2 code does
// whole blocks from the front of a vector, and the Go code does the rest.
//
// A state is a standard.State: bit 0 lets a variable rise, and bit 1 lets it fall.
package kernel

import (
	"math"
	"math/bits"
)

const (
	mayRise = 1
	mayFall = 2
)

// blocks returns how many of n elements go to the vector code, which takes 8 at a time.
func blocks(n int) int {
	if !useAVX2 {
		return 0
	}
	return n &^ 7
}

// Axpy does y += a·x.
func Axpy(y []float64, a float64, x []float64) {
	x = x[:len(y)]
	head := blocks(len(y))
	if head > 0 {
		axpyAVX2(&y[0], &x[0], a, head)
	}
	for i := head; i < len(y); i++ {
		y[i] += float64(a * x[i])
	}
}

// SubtractFrom does y = x - y.
func SubtractFrom(y, x []float64) {
	x = x[:len(y)]
	head := blocks(len(y))
	if head > 0 {
		subtractFromAVX2(&y[0], &x[0], head)
	}
	for i := head; i < len(y); i++ {
		y[i] = x[i] - y[i]
	}
}

// Scale sets y[i] = x[i]·unit[i], and reports whether all of them are finite.
func Scale(y, x, unit []float64) bool {
	x, unit = x[:len(y)], unit[:len(y)]
	finite, head := true, blocks(len(y))
	if head > 0 {
		finite = scaleAVX2(&y[0], &x[0], &unit[0], head)
	}
	for i := head; i < len(y); i++ {
		y[i] = x[i] * unit[i]
		finite = finite && math.Abs(y[i]) <= math.MaxFloat64
	}
	return finite
}

// Dot returns x·y.
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	var lanes [8]float64
	head := blocks(len(x))
	if head > 0 {
		dotAVX2(&x[0], &y[0], &lanes, head)
	}
	for i := head; i < len(x); i++ {
		lanes[i&7] += float64(x[i] * y[i])
	}
	return ((lanes[0] + lanes[1]) + (lanes[2] + lanes[3])) + ((lanes[4] + lanes[5]) + (lanes[6] + lanes[7]))
}

// Outside lists the i where x[i] lies beyond a bound by more than tolerance.
// The list is written over found, which must be as long as x.
func Outside(found []int32, x, lower, upper []float64, tolerance float64) []int32 {
	found, lower, upper = found[:len(x)], lower[:len(x)], upper[:len(x)]
	count, head := 0, blocks(len(x))
	if head > 0 {
		count = outsideAVX2(&found[0], &x[0], &lower[0], &upper[0], tolerance, head)
	}
	for i := head; i < len(x); i++ {
		if lower[i]-x[i] > tolerance || x[i]-upper[i] > tolerance {
			found[count] = int32(i)
			count++
		}
	}
	return found[:count]
}

// Attractive lists the i where a move that state[i] allows gains more than tolerance per unit,
// d being the reduced costs. The list is written over found, which must be as long as d.
func Attractive(found []int32, d []float64, state []uint8, tolerance float64) []int32 {
	found, state = found[:len(d)], state[:len(d)]
	count, head := 0, blocks(len(d))
	if head > 0 {
		count = attractiveAVX2(&found[0], &d[0], &state[0], tolerance, head)
	}
	for i := head; i < len(d); i++ {
		if gain(d[i], state[i]) > tolerance {
			found[count] = int32(i)
			count++
		}
	}
	return found[:count]
}

// gain is |d| if the state allows the move that lowers the objective, else 0.
func gain(d float64, state uint8) float64 {
	if state>>(math.Float64bits(d)>>63^1)&1 == 0 {
		return 0
	}
	return math.Abs(d)
}

// Changed lists the i where x[i]·unit[i] differs from old[i].
// The list is written over found, which must be as long as x.
func Changed(found []int32, x, unit, old []float64) []int32 {
	found, unit, old = found[:len(x)], unit[:len(x)], old[:len(x)]
	count, head := 0, blocks(len(x))
	if head > 0 {
		count = changedAVX2(&found[0], &x[0], &unit[0], &old[0], head)
	}
	for i := head; i < len(x); i++ {
		if x[i]*unit[i] != old[i] {
			found[count] = int32(i)
			count++
		}
	}
	return found[:count]
}

// Nonzero lists the i where x[i] is not zero. The list is written over found, which must be as long as x.
func Nonzero(found []int32, x []float64) []int32 {
	found = found[:len(x)]
	count, head := 0, blocks(len(x))
	if head > 0 {
		count = nonzeroAVX2(&found[0], &x[0], head)
	}
	for i := head; i < len(x); i++ {
		found[count] = int32(i)
		if x[i] != 0 {
			count++
		}
	}
	return found[:count]
}

// DrainRoom is the length of the list that Drain needs for a bitmap of so many words.
func DrainRoom(words int) int { return 64*words + 4 }

// Drain lists the set bits of a bitmap and clears them. The list is written over found.
func Drain(found []int32, marks []uint64) []int32 {
	found = found[:DrainRoom(len(marks))]
	if useAVX2 && len(marks) > 0 {
		return found[:drainAVX2(&found[0], &marks[0], len(marks))]
	}
	count := 0
	for w, word := range marks {
		for marks[w] = 0; word != 0; word &= word - 1 {
			found[count] = int32(w<<6 + bits.TrailingZeros64(word))
			count++
		}
	}
	return found[:count]
}

// larger is max, but for NaN: it is a's value unless b is greater, as VMAXPD has it.
func larger(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}

// PrimalViolation returns the greatest distance, over 1+|x[i]|, of an x[i] from where it should
// be: within its bounds, and on the bound that it may not move towards. x must be finite.
func PrimalViolation(x, lower, upper []float64, state []uint8) (worst float64) {
	lower, upper, state = lower[:len(x)], upper[:len(x)], state[:len(x)]
	head := blocks(len(x))
	if head > 0 {
		worst = primalViolationAVX2(&x[0], &lower[0], &upper[0], &state[0], head)
	}
	for i := head; i < len(x); i++ {
		worst = larger(worst, Distance(x[i], lower[i], upper[i], state[i])/(1+math.Abs(x[i])))
	}
	return worst
}

// Distance is PrimalViolation's distance for one variable. It is negative strictly within bounds.
func Distance(x, lower, upper float64, state uint8) float64 {
	below, above := lower-x, x-upper
	if state&mayFall == 0 {
		below = math.Abs(below)
	}
	if state&mayRise == 0 {
		above = math.Abs(above)
	}
	return larger(below, above)
}

// DualViolation returns the greatest gain, over floor+|cost[i]|, of a move that state[i] allows.
// The reduced costs d must be finite.
func DualViolation(d, cost []float64, state []uint8, floor float64) (worst float64) {
	cost, state = cost[:len(d)], state[:len(d)]
	head := blocks(len(d))
	if head > 0 {
		worst = dualViolationAVX2(&d[0], &cost[0], &state[0], floor, head)
	}
	for i := head; i < len(d); i++ {
		worst = larger(worst, gain(d[i], state[i])/(floor+math.Abs(cost[i])))
	}
	return worst
}

// PrimalClosing returns the fastest rate, as a share of the gap plus tolerance, at which an x[i]
// nears a bound while all three move by sign times their derivatives. So they stay in order for
// a step of 1/rate. No x[i] may be beyond a bound by as much as tolerance.
func PrimalClosing(x, lower, upper, dx, dLower, dUpper []float64, sign, tolerance float64) (rate float64) {
	n := len(x)
	lower, upper, dx, dLower, dUpper = lower[:n], upper[:n], dx[:n], dLower[:n], dUpper[:n]
	head := blocks(n)
	if head > 0 {
		rate = primalClosingAVX2(&x[0], &lower[0], &upper[0], &dx[0], &dLower[0], &dUpper[0], sign, tolerance, head)
	}
	for i := head; i < n; i++ {
		rate = larger(rate, sign*(dLower[i]-dx[i])/(x[i]-lower[i]+tolerance))
		rate = larger(rate, sign*(dx[i]-dUpper[i])/(upper[i]-x[i]+tolerance))
	}
	return rate
}

// DualClosing is PrimalClosing for reduced costs d, with derivatives dd, nearing the sign that
// would make their variables attractive.
func DualClosing(d, dd []float64, state []uint8, sign, tolerance float64) (rate float64) {
	dd, state = dd[:len(d)], state[:len(d)]
	head := blocks(len(d))
	if head > 0 {
		rate = dualClosingAVX2(&d[0], &dd[0], &state[0], sign, tolerance, head)
	}
	for i := head; i < len(d); i++ {
		change := sign * dd[i]
		gap := d[i]
		if !math.Signbit(change) {
			gap = -gap
		}
		rate = larger(rate, gain(change, state[i])/(gap+tolerance))
	}
	return rate
}
