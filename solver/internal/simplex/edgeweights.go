package simplex

import (
	"math"

	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// leastEdgeWeight keeps cancellation in the update from making a weight vanish.
const leastEdgeWeight = 1e-4

// updateEdgeWeights applies wᵢ += rᵢ²·wₚ - 2·rᵢ·τᵢ, where r = column/pivot and τ = B⁻¹ρ.
// Over the few pivots of a re-solve Devex's estimate, max(wᵢ, rᵢ²·wₚ), chooses as well and saves τ.
func (s *Simplex) updateEdgeWeights(entering, leaving int32, pivot float64) {
	weight, ratio := s.edgeWeight, s.dense
	leavingWeight := weight[leaving] / (pivot * pivot)
	switch {
	case len(s.column.Entries) == 1 || s.run.pricing != Steepest:
	case s.run.short:
		for _, e := range s.column.Entries {
			at := sparse.At(weight, e.Index)
			*at = larger(*at, e.Value*e.Value*leavingWeight)
		}
	default:
		s.factor.AddColumn(1, s.rho.Entries)
		s.factor.Ftran(&s.tau)
		sparse.Assign(ratio, s.tau.Entries)
		cross := -2 / pivot
		for _, e := range s.column.Entries {
			at := sparse.At(weight, e.Index)
			w := *at + e.Value*(e.Value*leavingWeight+cross**sparse.At(ratio, e.Index))
			if !(w > leastEdgeWeight) {
				w = leastEdgeWeight
			}
			*at = w
		}
		for _, e := range s.tau.Entries {
			*sparse.At(ratio, e.Index) = 0
		}
	}
	weight[entering] = max(leavingWeight, leastEdgeWeight)
}

// larger is max for numbers that are not negative. They order as their bits do, and an integer
// max needs no branch.
func larger(a, b float64) float64 {
	return math.Float64frombits(max(math.Float64bits(a), math.Float64bits(b)))
}

// computeEdgeWeights makes the weights exact, and keeps them so for the rest of the solve.
// It costs about as much as m/4 pivots.
func (s *Simplex) computeEdgeWeights() {
	s.run.short = false
	for j, state := range s.state {
		if state == standard.Basic {
			s.factor.BtranLeaving(int32(j), &s.rho)
			s.edgeWeight[j] = max(sparse.SquaredNorm(s.rho.Entries), leastEdgeWeight)
		}
	}
	s.rankInfeasible()
}
