package solver

import (
	"fmt"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver/internal/simplex"
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// affineData gives the bounds and costs of a family's members in standard form. An entry is
// always computed whole, from the parameters, so it does not depend on the way there.
type affineData struct {
	directions         []simplex.Direction // by parameter; infinite bounds are left out
	lower, upper, cost affineVector
	bounded            [][]int32 // by parameter: the variables with a bound that it moves
	mayCross           [][]int32 // of those, the ones with two bounds that do not move together
}

// affineVector is origin + weights·θ.
type affineVector struct {
	origin      []float64
	weights     sparse.Matrix // by variable
	byParameter sparse.Matrix
	shared      [][]int32      // by parameter: the positions in its line of entries that others move too
	values      []sparse.Entry `restart:"keep"` // scratch
}

// movedBy returns the values at theta of the entries that parameter k moves. They last until the next call.
func (v *affineVector) movedBy(k int, theta []float64) []sparse.Entry {
	line, t := v.byParameter.Line(int32(k)), theta[k]
	values := v.values[:len(line)]
	for i, e := range line {
		values[i] = sparse.Entry{Index: e.Index, Value: *sparse.At(v.origin, e.Index) + t*e.Value}
	}
	for _, i := range v.shared[k] {
		j := values[i].Index
		values[i].Value = v.origin[j] + sparse.Dot(theta, v.weights.Line(j))
	}
	return values
}

func newAffineData(f *model.Family) (*affineData, error) {
	m := f.Origin
	n, sign := m.NumVariables(), standard.Sign(m.Sense)
	lower, upper := slices.Concat(m.Lower, m.RowLower), slices.Concat(m.Upper, m.RowUpper)
	costs := make([]float64, len(lower))
	for j, c := range m.Cost {
		costs[j] = sign * c
	}
	a := &affineData{}
	for k, d := range f.Directions {
		if !inRange(d.RHS, m.NumRows()) || !inRange(d.Cost, n) || !inRange(d.Lower, n) || !inRange(d.Upper, n) {
			return nil, fmt.Errorf("solver: direction %d has an index out of range or a weight that is not finite", k)
		}
		a.directions = append(a.directions, simplex.Direction{
			Lower: append(toEntries(d.Lower, 0, 1, lower), toEntries(d.RHS, n, 1, lower)...),
			Upper: append(toEntries(d.Upper, 0, 1, upper), toEntries(d.RHS, n, 1, upper)...),
			Cost:  toEntries(d.Cost, 0, sign, costs),
		})
	}
	a.lower = a.vector(lower, func(d simplex.Direction) []sparse.Entry { return d.Lower })
	a.upper = a.vector(upper, func(d simplex.Direction) []sparse.Entry { return d.Upper })
	a.cost = a.vector(costs, func(d simplex.Direction) []sparse.Entry { return d.Cost })
	for _, d := range a.directions {
		var bounded []int32
		for _, e := range slices.Concat(d.Lower, d.Upper) {
			bounded = append(bounded, e.Index)
		}
		slices.Sort(bounded)
		bounded = slices.Compact(bounded)
		a.bounded = append(a.bounded, bounded)
		a.mayCross = append(a.mayCross, slices.DeleteFunc(slices.Clone(bounded), a.keepsWidth))
	}
	return a, nil
}

func (a *affineData) checkTheta(theta []float64) error {
	if len(theta) != len(a.directions) {
		return fmt.Errorf("solver: %d values for %d parameters", len(theta), len(a.directions))
	}
	for k, t := range theta {
		if t-t != 0 && !onlyLifts(&a.directions[k], t) {
			return fmt.Errorf("solver: parameter %d is %v", k, t)
		}
	}
	return nil
}

// onlyLifts reports whether the infinite value t takes away every bound that d moves, and moves no cost.
func onlyLifts(d *simplex.Direction, t float64) bool {
	return math.IsInf(t, 0) && len(d.Cost) == 0 &&
		!slices.ContainsFunc(d.Lower, func(e sparse.Entry) bool { return t*e.Value > 0 }) &&
		!slices.ContainsFunc(d.Upper, func(e sparse.Entry) bool { return t*e.Value < 0 })
}

func inRange(terms []model.Term, size int) bool {
	return !slices.ContainsFunc(terms, func(t model.Term) bool {
		return t.Index < 0 || t.Index >= size || t.Weight-t.Weight != 0
	})
}

// toEntries leaves out the terms that change nothing.
func toEntries(terms []model.Term, offset int, factor float64, origin []float64) []sparse.Entry {
	entries := make([]sparse.Entry, 0, len(terms))
	for _, t := range terms {
		if j := offset + t.Index; t.Weight != 0 && !math.IsInf(origin[j], 0) {
			entries = append(entries, sparse.Entry{Index: int32(j), Value: factor * t.Weight})
		}
	}
	return entries
}

func (a *affineData) vector(origin []float64, part func(simplex.Direction) []sparse.Entry) affineVector {
	v := affineVector{origin: origin, byParameter: sparse.Matrix{Start: []int32{0}}, shared: make([][]int32, len(a.directions))}
	for _, d := range a.directions {
		v.byParameter.Entries = append(v.byParameter.Entries, part(d)...)
		v.byParameter.EndLine()
		v.values = slices.Grow(v.values, len(part(d)))
	}
	v.weights = v.byParameter.Transpose(len(origin))
	for k, d := range a.directions {
		for i, e := range part(d) {
			if len(v.weights.Line(e.Index)) > 1 {
				v.shared[k] = append(v.shared[k], int32(i))
			}
		}
	}
	return v
}

// keepsWidth reports whether variable j's bounds are always the same distance apart.
func (a *affineData) keepsWidth(j int32) bool {
	return math.IsInf(a.upper.origin[j]-a.lower.origin[j], 1) || slices.Equal(a.lower.weights.Line(j), a.upper.weights.Line(j))
}
