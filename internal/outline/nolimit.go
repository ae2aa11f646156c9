package outline

import (
	"math"

	"github.com/lpsweep/lpsweep/scenario"
)

// infinities counts the rows of a table in which a parameter has no limit. The plan's ranges leave those out.
type infinities struct {
	count int64
	value float64 // inf or -inf; only one of them lifts what the parameter moves
}

func findInfinities(plan *scenario.Plan) ([]infinities, error) {
	found := make([]infinities, len(plan.Parameters))
	if plan.Design != scenario.Table {
		return found, nil
	}
	const valuesPerBlock = 1 << 16
	rows := int64(1 + valuesPerBlock/len(found))
	var block scenario.Block
	for first := int64(0); first < plan.Count; first += rows {
		if err := plan.Fill(&block, first, int(min(rows, plan.Count-first))); err != nil {
			return nil, err
		}
		for k, column := range block.Values {
			for _, x := range column {
				if math.IsInf(x, 0) {
					found[k] = infinities{found[k].count + 1, x}
				}
			}
		}
	}
	return found, nil
}

// widen returns the least and the greatest value of a parameter with the given finite range.
func (f infinities) widen(low, high float64, scenarios int64) (least, greatest float64) {
	switch f.count {
	case 0:
		return low, high
	case scenarios:
		return f.value, f.value
	}
	return min(low, f.value), max(high, f.value)
}
