package simplex

import (
	"math"

	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// rateNoise is the share of a scaled vector's largest entry below which a rate is taken for zero.
const rateNoise = 1e-13

// ValueRates sets the basic entries of dx from its nonbasic ones, so that [A -I] dx = 0 in the
// model's units.
func (s *Simplex) ValueRates(dx []float64) {
	for j := range dx {
		dx[j] *= s.perUnit[j]
	}
	s.solveForBasics(dx)
	noise := rateNoise * largest(dx)
	for j, rate := range dx {
		if s.state[j] == standard.Basic && math.Abs(rate) < noise {
			rate = 0
		}
		dx[j] = rate * s.unit[j]
	}
}

// ReducedCostRates turns changes of cost into the changes of reduced cost that they cause, in the
// model's units.
func (s *Simplex) ReducedCostRates(dd []float64) {
	cost := make([]float64, len(dd))
	for j, rate := range dd {
		cost[j] = rate / s.dualUnit[j]
	}
	s.solveForDuals(s.denseRho, cost)
	for j, state := range s.state {
		if dd[j] = 0; state != standard.Basic {
			dd[j] = cost[j] - sparse.Dot(s.denseRho, s.columns.Line(int32(j)))
		}
	}
	clear(s.denseRho)
	noise := rateNoise * max(largest(dd), largest(cost))
	for j, rate := range dd {
		if math.Abs(rate) < noise {
			rate = 0
		}
		dd[j] = rate * s.dualUnit[j]
	}
}

func largest(v []float64) (size float64) {
	for _, x := range v {
		if x = math.Abs(x); x > size {
			size = x
		}
	}
	return size
}
