package scenario

import (
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/internal/sweepfile"
	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/internal/words"
)

// axis holds the values of one parameter, if it has a finite number of them: a list, or else
// (start + i·stride) / divisor, which takes no memory however many there are.
type axis struct {
	list                   []float64
	start, stride, divisor float64
	last                   float64 // exactly, whatever the formula rounds to
	size                   int64   // 0 for a continuous parameter

	shares     []float64 // the probability of each value; nil if they are equal
	cumulative []float64 // running sums of shares
}

func (a *axis) at(i int64) float64 {
	switch {
	case a.list != nil:
		return a.list[i]
	case i == a.size-1:
		return a.last
	}
	return (a.start + float64(float64(i)*a.stride)) / a.divisor // the conversion forbids fusing
}

func (a *axis) share(i int64) float64 {
	if a.shares == nil {
		return 1 / float64(a.size)
	}
	return a.shares[i]
}

// quantile returns the listed value that u in [0, 1) draws.
func (a *axis) quantile(u float64) float64 {
	if a.shares == nil {
		return a.list[min(int(u*float64(a.size)), len(a.list)-1)]
	}
	// Scaling by the last sum, which rounding moves off 1, keeps values of share 0 from being drawn.
	u *= a.cumulative[len(a.cumulative)-1]
	low, high := 0, len(a.list)-1
	for low < high {
		if middle := (low + high) / 2; u < a.cumulative[middle] {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return a.list[low]
}

func (a *axis) setShares(shares []float64) {
	a.shares, a.cumulative = shares, slices.Clone(shares)
	for i := 1; i < len(shares); i++ {
		a.cumulative[i] += a.cumulative[i-1]
	}
}

func newAxis(spec *sweepfile.Parameter) (axis, error) {
	var a axis
	switch {
	case spec.Values != nil:
		a = axis{list: spec.Values, size: int64(len(spec.Values))}
	case spec.Points > 0:
		a = axisOfPoints(spec.Range[0], spec.Range[1], spec.Points)
	case spec.Step > 0:
		a = axisOfSteps(spec.Range[0], spec.Range[1], spec.Step)
	}
	if spec.Weights == nil {
		return a, nil
	}
	if int64(len(spec.Weights)) != a.size {
		return a, userinput.Errorf("has %s for %s; give one for each",
			words.Counted(len(spec.Weights), "weight"), words.Counted(a.size, "value"))
	}
	sum, shares := 0.0, make([]float64, a.size)
	for _, weight := range spec.Weights {
		sum += weight
	}
	for i, weight := range spec.Weights {
		shares[i] = weight / sum
	}
	a.setShares(shares)
	return a, nil
}

func axisOfPoints(low, high float64, points int64) axis {
	gaps := float64(max(points-1, 1))
	if l, h, power, ok := asIntegers(low, high); ok && max(math.Abs(l), math.Abs(h), power)*gaps < 1<<52 {
		return axis{start: l * gaps, stride: h - l, divisor: power * gaps, last: high, size: points}
	}
	return axis{start: low, stride: (high - low) / gaps, divisor: 1, last: high, size: points}
}

// axisOfSteps goes from low by step as far as high, which it takes in if only rounding misses it.
func axisOfSteps(low, high, step float64) axis {
	steps := (high - low) / step
	rounding := min(1e-9+0x1p-50*max(math.Abs(low), math.Abs(high))/step, 0.01)
	whole := math.Floor(steps + rounding)
	a := axis{start: low, stride: step, divisor: 1, last: high, size: int64(whole) + 1}
	if l, s, power, ok := asIntegers(low, step); ok && math.Abs(l)+s*whole < 1<<52 {
		a.start, a.stride, a.divisor = l, s, power
	}
	if whole == 0 || steps-whole > rounding {
		a.last = (a.start + float64(whole*a.stride)) / a.divisor
	}
	return a
}

// asIntegers writes two short decimals as integers over a power of ten. An axis built on these
// rounds once, so its values are the decimals that a user types into a filter: 0.85, where adding
// steps gives 0.8500000000000001.
func asIntegers(x, y float64) (a, b, power float64, ok bool) {
	for power = 1; power <= 1e12; power *= 10 {
		if a, b = math.Round(x*power), math.Round(y*power); a/power == x && b/power == y {
			return a, b, power, true
		}
	}
	return 0, 0, 0, false
}
