package html

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// number is a float64 that JSON holds to twelve digits, or as null if it is not finite.
type number float64

func (x number) MarshalJSON() ([]byte, error) {
	if !finite(float64(x)) {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, float64(x), 'g', 12, 64), nil
}

// limit is a parameter's value, which a table may leave infinite. JSON has no word for that, but
// JavaScript reads too large a number so.
type limit float64

func (x limit) MarshalJSON() ([]byte, error) {
	if math.IsInf(float64(x), 0) {
		return fmt.Appendf(nil, "%ge999", math.Copysign(1, float64(x))), nil
	}
	return number(x).MarshalJSON()
}

func finite(x float64) bool { return x-x == 0 }

// differ reports a difference beyond the solver's rounding.
func differ(a, b float64) bool {
	return math.Abs(a-b) > 1e-11*max(math.Abs(a), math.Abs(b), 0.1)
}

// extent is the least and the greatest of some numbers.
type extent struct {
	Low  number `json:"low"`
	High number `json:"high"`
}

var noExtent = extent{number(math.Inf(1)), number(math.Inf(-1))}

func (e *extent) include(x float64) {
	if number(x) < e.Low {
		e.Low = number(x)
	}
	if number(x) > e.High {
		e.High = number(x)
	}
}

// scale cuts the way from one value to another into bins of equal width.
type scale struct {
	from, perUnit float64
	bins          int
}

func newScale(from, to float64, bins int) scale {
	if !finite(float64(bins) / (to - from)) {
		return scale{from, 0, bins}
	}
	return scale{from, float64(bins) / (to - from), bins}
}

func (s scale) bin(x float64) int { return max(0, min(int((x-s.from)*s.perUnit), s.bins-1)) }

// The longest texts that the page holds, in bytes.
const (
	longestName   = 200
	longestReason = 2000
)

// clip returns a copy of text, cut short if need be.
func clip(text string, longest int) string {
	if len(text) <= longest {
		return strings.Clone(text)
	}
	return strings.ToValidUTF8(text[:longest], "") + "…"
}
