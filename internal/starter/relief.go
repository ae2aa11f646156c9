package starter

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// reliefs returns parameters that lead from a model with no optimum, at 0, to one with an optimum, at 1.
func reliefs(ctx context.Context, m *model.Model) (parameters []parameter, err error) {
	m = m.Clone()
	var bounds []model.Term
	for j, lower := range m.Lower {
		if lower > m.Upper[j] {
			bounds, m.Upper[j] = append(bounds, model.Term{Index: j, Weight: min(lower-m.Upper[j], largest)}), lower
		}
	}
	if len(bounds) > 0 {
		parameters = append(parameters, parameter{name: "bound_relief", verb: "add", target: "upper", high: 2, terms: bounds,
			comment: "At 1, the upper bounds that lie below their lower bounds rise to meet them."})
	}
	sides, err := easeSides(ctx, m)
	if len(sides) > 0 {
		parameters = append(parameters, parameter{name: "rhs_relief", verb: "add", target: "rhs", high: 2, terms: sides,
			comment: "At 1, this is the least change of right-hand sides, in sum, that makes the model feasible."})
	}
	if err != nil {
		return nil, err
	}
	costs, err := easeCosts(ctx, m)
	if len(costs) > 0 {
		parameters = append(parameters, parameter{name: "cost_relief", verb: "add", target: "cost", high: 2, terms: costs,
			comment: "At 1, this is the least change of costs, in sum, that leaves no direction of endless gain."})
	}
	return parameters, err
}

// easeSides minimizes Σ|δ| subject to RowLower ≤ A x − δ ≤ RowUpper, with δ split into two signs.
func easeSides(ctx context.Context, m *model.Model) (shifts []model.Term, err error) {
	n, e := m.NumVariables(), m.Clone()
	e.Sense, e.Cost = model.Minimize, make([]float64, n)
	e.A = model.Matrix{Start: slices.Clone(m.A.Start), Index: slices.Clone(m.A.Index), Value: slices.Clone(m.A.Value)}
	for i := range m.NumRows() {
		e.Cost, e.Lower, e.Upper = append(e.Cost, 1, 1), append(e.Lower, 0, 0), append(e.Upper, math.Inf(1), math.Inf(1))
		e.A.Index, e.A.Value = append(e.A.Index, int32(i), int32(i)), append(e.A.Value, -1, 1)
		e.A.Start = append(e.A.Start, int32(len(e.A.Index)-1), int32(len(e.A.Index)))
	}
	e.VariableNames = make([]string, len(e.Cost))
	for j := range e.VariableNames {
		e.VariableNames[j] = strconv.Itoa(j)
	}
	s, result, err := solve(ctx, e)
	for i := 0; err == nil && result.Status == solver.Optimal && i < m.NumRows(); i++ {
		shifts = appendChange(shifts, i, s.Value(n+2*i)-s.Value(n+2*i+1))
	}
	return shifts, err
}

// easeCosts finds the best direction of endless travel within the unit box. The reduced costs at
// the faces of the box are what keeps the costs from being dual feasible.
func easeCosts(ctx context.Context, m *model.Model) (changes []model.Term, err error) {
	cone := m.Clone()
	for _, side := range []struct {
		limits []float64
		open   float64
	}{{cone.Lower, -1}, {cone.Upper, 1}, {cone.RowLower, math.Inf(-1)}, {cone.RowUpper, math.Inf(1)}} {
		for k, limit := range side.limits {
			if side.limits[k] = 0; math.IsInf(limit, 0) {
				side.limits[k] = side.open
			}
		}
	}
	s, result, err := solve(ctx, cone)
	for j := 0; err == nil && result.Status == solver.Optimal && j < m.NumVariables(); j++ {
		if math.Abs(s.Value(j)) == 1 {
			changes = appendChange(changes, j, -s.ReducedCost(j))
		}
	}
	return changes, err
}

// appendChange passes over what is only rounding, and what a sweep file would take for infinite.
func appendChange(terms []model.Term, index int, change float64) []model.Term {
	if size := math.Abs(change); size < 1e-11 || size > largest {
		return terms
	}
	return append(terms, model.Term{Index: index, Weight: rounded(change, 14)})
}
