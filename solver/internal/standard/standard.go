// Package standard holds the one form in which the solver's parts see a linear program:
//
//	minimize Cost·z  subject to  A x - r = 0,  Lower ≤ z ≤ Upper,  z = (x, r)
//
// The variables 0..n-1 are the model's, and n+i is the logical variable of row i: its activity.
// So a change of a right-hand side is a change of bounds, and a logical's reduced cost is its
// row's dual.
package standard

import (
	"slices"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
)

// LP is a linear program in standard form, unscaled.
type LP struct {
	N, M               int
	Columns, Rows      sparse.Matrix // of A
	Cost, Lower, Upper []float64     // each of length N+M
}

// FromModel converts a valid model. A maximization has its costs negated.
func FromModel(m *model.Model) *LP {
	lp := &LP{
		N: m.NumVariables(), M: m.NumRows(),
		Columns: sparse.FromModel(&m.A),
		Lower:   slices.Concat(m.Lower, m.RowLower),
		Upper:   slices.Concat(m.Upper, m.RowUpper),
	}
	lp.Rows = lp.Columns.Transpose(lp.M)
	lp.Cost = make([]float64, lp.N+lp.M)
	sign := Sign(m.Sense)
	for j, c := range m.Cost {
		lp.Cost[j] = sign * c
	}
	return lp
}

// Sign converts costs, duals and objectives between a model's sense and the standard form.
func Sign(sense model.Sense) float64 {
	if sense == model.Maximize {
		return -1
	}
	return 1
}

// State says where a variable stands in a basis. Its bits say which ways it is free to move.
type State = uint8

// The bits of a State, and the five states.
const (
	MayRise State = 1
	MayFall State = 2

	Fixed   State = 0
	AtLower       = MayRise
	AtUpper       = MayFall
	AtZero        = MayRise | MayFall // nonbasic with no bound
	Basic         = MayRise | MayFall | 4
)
