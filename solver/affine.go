package solver

import (
	"fmt"
	"slices"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver/internal/simplex"
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// affineData gives the bounds and costs of a family's members in standard form. An entry is
// always computed whole, from the parameters, so it does not depend on the way there.
type affineData struct {
	directions         []simplex.Direction
	lower, upper, cost affineVector
	bounded            [][]int32 // by parameter: the variables with a bound that it moves
}

// affineVector is origin + weights·θ.
type affineVector struct {
	origin  []float64
	weights sparse.Matrix // by variable
}

func (v *affineVector) at(j int32, theta []float64) float64 {
	return v.origin[j] + sparse.Dot(theta, v.weights.Line(j))
}

func newAffineData(f *model.Family) (*affineData, error) {
	m := f.Origin
	n, size, sign := m.NumVariables(), m.NumVariables()+m.NumRows(), standard.Sign(m.Sense)
	a := &affineData{}
	for k, d := range f.Directions {
		if !inRange(d.RHS, m.NumRows()) || !inRange(d.Cost, n) || !inRange(d.Lower, n) || !inRange(d.Upper, n) {
			return nil, fmt.Errorf("solver: direction %d has an index out of range or a weight that is not finite", k)
		}
		rhs := toEntries(d.RHS, n, 1)
		direction := simplex.Direction{
			Lower: append(toEntries(d.Lower, 0, 1), rhs...),
			Upper: append(toEntries(d.Upper, 0, 1), rhs...),
			Cost:  toEntries(d.Cost, 0, sign),
		}
		var bounded []int32
		for _, e := range slices.Concat(direction.Lower, direction.Upper) {
			bounded = append(bounded, e.Index)
		}
		slices.Sort(bounded)
		a.directions, a.bounded = append(a.directions, direction), append(a.bounded, slices.Compact(bounded))
	}
	costs := make([]float64, size)
	for j, c := range m.Cost {
		costs[j] = sign * c
	}
	a.lower = a.vector(slices.Concat(m.Lower, m.RowLower), func(d simplex.Direction) []sparse.Entry { return d.Lower })
	a.upper = a.vector(slices.Concat(m.Upper, m.RowUpper), func(d simplex.Direction) []sparse.Entry { return d.Upper })
	a.cost = a.vector(costs, func(d simplex.Direction) []sparse.Entry { return d.Cost })
	return a, nil
}

func inRange(terms []model.Term, size int) bool {
	return !slices.ContainsFunc(terms, func(t model.Term) bool {
		return t.Index < 0 || t.Index >= size || t.Weight-t.Weight != 0
	})
}

func toEntries(terms []model.Term, offset int, factor float64) []sparse.Entry {
	entries := make([]sparse.Entry, 0, len(terms))
	for _, t := range terms {
		if t.Weight != 0 {
			entries = append(entries, sparse.Entry{Index: int32(offset + t.Index), Value: factor * t.Weight})
		}
	}
	return entries
}

func (a *affineData) vector(origin []float64, part func(simplex.Direction) []sparse.Entry) affineVector {
	byParameter := sparse.Matrix{Start: []int32{0}}
	for _, d := range a.directions {
		byParameter.Entries = append(byParameter.Entries, part(d)...)
		byParameter.EndLine()
	}
	return affineVector{origin, byParameter.Transpose(len(origin))}
}

// mayOpen reports whether some parameter moves variable j's bounds by different amounts.
func (a *affineData) mayOpen(j int32) bool {
	return !slices.Equal(a.lower.weights.Line(j), a.upper.weights.Line(j))
}
