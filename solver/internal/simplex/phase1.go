package simplex

import (
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/solver/internal/kernel"
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// dualPhase1 minimizes the sum of dual infeasibilities. That is the same problem with small
// artificial bounds, in which every variable is boxed and so every basis is dual feasible.
// Whatever infeasibility remains is left for shifts to hide, and for the primal method.
func (s *Simplex) dualPhase1() outcome {
	if !slices.ContainsFunc(s.attractive(), func(j int32) bool { return !s.isBoxed(j) }) {
		return finished
	}
	for k := range s.state {
		j := int32(k)
		s.now.lower[j], s.now.upper[j] = artificialBounds(s.want.lower[j], s.want.upper[j])
	}
	s.reseatByReducedCost()
	s.run.phase = 1
	result := s.dual()
	s.run.phase = 2
	copy(s.now.lower, s.want.lower)
	copy(s.now.upper, s.want.upper)
	s.reseatByReducedCost()
	if result == stopped {
		return stopped
	}
	return finished
}

func artificialBounds(lower, upper float64) (float64, float64) {
	switch hasLower, hasUpper := !math.IsInf(lower, 0), !math.IsInf(upper, 0); {
	case hasLower && hasUpper:
		return 0, 0
	case hasLower:
		return 0, 1
	case hasUpper:
		return -1, 0
	}
	return -1000, 1000 // wide, so that free variables tend to stay basic
}

func (s *Simplex) reseatByReducedCost() {
	for k, state := range s.state {
		if j := int32(k); state != standard.Basic {
			s.wake(j)
			s.setState(j, s.seat(j, s.d[j] < -s.run.dualTolerance))
		}
	}
	s.computeValues()
	s.dualFeasible = false
}

// primalPhase1 minimizes the sum of primal infeasibilities. A basic variable outside a bound is
// relaxed: it may go further out, stops on that bound, and costs 1 per unit of distance from it.
func (s *Simplex) primalPhase1() outcome {
	outside := slices.Clone(kernel.Outside(s.found, s.x, s.now.lower, s.now.upper, s.run.primalTolerance))
	if len(outside) == 0 {
		return finished
	}
	clear(s.now.cost)
	for j := range s.state {
		s.movedCost.Add(int32(j))
	}
	for _, j := range outside {
		if s.x[j] < s.now.lower[j] {
			s.now.lower[j], s.now.upper[j], s.now.cost[j] = math.Inf(-1), s.now.lower[j], -1
		} else {
			s.now.lower[j], s.now.upper[j], s.now.cost[j] = s.now.upper[j], math.Inf(1), 1
		}
	}
	s.computeReducedCosts()
	s.run.phase, s.run.relaxing = 1, true
	result := s.primal()
	if result == finished && slices.ContainsFunc(outside, s.isRelaxed) {
		result = s.sharpenPhase1()
	}
	s.run.phase, s.run.relaxing = 2, false

	feasible := true
	for _, j := range outside {
		if s.now.cost[j] != 0 {
			s.now.lower[j], s.now.upper[j] = s.want.lower[j], s.want.upper[j]
			s.movedBound.Add(j)
			feasible = feasible && s.violation(j) <= s.run.primalTolerance
		}
	}
	s.primalFeasible = false
	if result == stopped {
		return stopped
	}
	if !feasible {
		s.keepDualsAsProof()
		return infeasible
	}
	return finished
}

// sharpenPhase1 goes on from fresh factors until the duals are exact enough to be a proof.
func (s *Simplex) sharpenPhase1() outcome {
	usual := s.run.dualTolerance
	s.run.dualTolerance = tightTolerance
	s.Refactor()
	result := s.primal()
	s.run.dualTolerance = usual
	return result
}

// keepDualsAsProof puts the duals of phase 1 in s.rho. Unlike a row of B⁻¹ that the dual method
// finds, they stay small however little the model misses by.
func (s *Simplex) keepDualsAsProof() {
	s.rho.Entries, s.run.proof = nil, 1
	for i, y := range s.y {
		if sparse.Significant(y) {
			s.rho.Entries = append(s.rho.Entries, sparse.Entry{Index: int32(i), Value: y})
		}
	}
}

func (s *Simplex) isRelaxed(j int32) bool { return s.run.relaxing && s.now.cost[j] != 0 }

// unrelax gives a relaxed variable that has reached its bound, and left the basis, its true range.
func (s *Simplex) unrelax(j int32) {
	cameFromAbove := s.now.cost[j] > 0
	s.now.lower[j], s.now.upper[j] = min(s.want.lower[j], s.x[j]), max(s.want.upper[j], s.x[j])
	if cameFromAbove {
		s.now.upper[j] = s.x[j]
	} else {
		s.now.lower[j] = s.x[j]
	}
	s.movedBound.Add(j)
	s.setState(j, s.seat(j, cameFromAbove))
	s.d[j] -= s.now.cost[j]
	s.now.cost[j] = 0
}
