package model

import "math"

// Family is a set of models whose sides, costs and bounds are affine in some parameters θ:
// the member at θ is Origin + Σ θ[k]·Directions[k]. An infinite entry is infinite in every member.
//
// A parameter may itself be infinite, if all that it does is lift bounds and sides.
type Family struct {
	Origin     *Model
	Directions []Direction
}

// Direction is the change in a model per unit of one parameter. No list names an index twice.
type Direction struct {
	RHS          []Term // by row; both sides move
	Cost         []Term // by variable, in the model's own sense
	Lower, Upper []Term // by variable
}

// At returns the member of the family at theta.
func (f *Family) At(theta []float64) *Model {
	m := f.Origin.Clone()
	for k, d := range f.Directions {
		addTerms(m.RowLower, d.RHS, theta[k])
		addTerms(m.RowUpper, d.RHS, theta[k])
		addTerms(m.Cost, d.Cost, theta[k])
		addTerms(m.Lower, d.Lower, theta[k])
		addTerms(m.Upper, d.Upper, theta[k])
	}
	return m
}

func addTerms(values []float64, terms []Term, factor float64) {
	for _, t := range terms {
		if t.Weight != 0 && !math.IsInf(values[t.Index], 0) { // else an infinite factor could give NaN
			values[t.Index] += factor * t.Weight
		}
	}
}
