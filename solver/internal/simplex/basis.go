package simplex

import (
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// SetBasis starts afresh from the given states, with the wanted bounds and costs. Any states
// will do: a basis with too many, too few or dependent columns is repaired. weights may be nil.
func (s *Simplex) SetBasis(states []standard.State, weights []float64) {
	copy(s.now.lower, s.want.lower)
	copy(s.now.upper, s.want.upper)
	copy(s.now.cost, s.want.cost)
	s.movedBound.Clear()
	s.movedCost.Clear()
	s.random = 0

	basics := 0
	for k, state := range states {
		j := int32(k)
		if state != standard.Basic || basics == s.m {
			state = s.seat(j, state == standard.AtUpper)
		}
		basics += sparse.Count(state == standard.Basic)
		s.setState(j, state)
		s.edgeWeight[j] = 1
	}
	for j := int32(s.n); basics < s.m; j++ {
		basics += sparse.Count(s.state[j] != standard.Basic)
		s.setState(j, standard.Basic)
	}
	copy(s.edgeWeight, weights)
	s.devex.reset(s.state)
	s.Refactor()
}

// Refactor factorizes the basis and computes values and reduced costs afresh.
func (s *Simplex) Refactor() {
	for {
		basic := s.found[:0]
		for j := len(s.state) - 1; j >= 0; j-- {
			if s.state[j] == standard.Basic {
				basic = append(basic, int32(j))
			}
		}
		dependent, uncovered := s.factor.Factorize(basic)
		if len(dependent) == 0 {
			break
		}
		s.replaceDependent(dependent, uncovered)
	}
	s.computeValues()
	s.computeReducedCosts()
	s.age = 0
}

func (s *Simplex) replaceDependent(dependent, uncovered []int32) {
	for _, j := range dependent {
		s.setState(j, s.seat(j, s.now.upper[j]-s.x[j] < s.x[j]-s.now.lower[j]))
	}
	for _, i := range uncovered {
		s.setState(int32(s.n)+i, standard.Basic)
		s.edgeWeight[int32(s.n)+i] = 1
	}
}

// refactorWork is about what Refactor costs beyond the factorization.
func (s *Simplex) refactorWork() int64 { return int64(3*len(s.columns.Entries) + 20*len(s.x)) }

func (s *Simplex) computeValues() {
	for j, state := range s.state {
		s.x[j] = bound(state, int32(j), s.now.lower, s.now.upper)
	}
	s.solveForBasics(s.x)
	s.primalFeasible, s.line.primalKnown = false, false
}

// solveForBasics sets the basic entries of x so that [A -I] x = 0.
func (s *Simplex) solveForBasics(x []float64) {
	for j, state := range s.state {
		if state == standard.Basic {
			x[j] = 0
		} else if x[j] != 0 {
			s.factor.AddColumn(x[j], s.columns.Line(int32(j)))
		}
	}
	s.factor.Ftran(&s.change)
	sparse.Axpy(x, -1, s.change.Entries)
	s.work += s.refactorWork() / 2
}

func (s *Simplex) computeReducedCosts() {
	s.reduce(s.d, s.now.cost)
	s.dualFeasible, s.line.dualKnown = false, false
}

// reduce sets d to the reduced costs of the given costs.
func (s *Simplex) reduce(d, cost []float64) {
	for j, state := range s.state {
		d[j] = cost[j]
		if state == standard.Basic && cost[j] != 0 {
			s.factor.AddCost(int32(j), cost[j])
			d[j] = 0
		}
	}
	s.factor.Btran(&s.change)
	s.price(s.change.Entries)
	sparse.Axpy(d, -1, s.row)
	s.work += s.refactorWork() / 2
}

// exchange makes entering basic and leaving nonbasic, once x and d have been updated.
// pivot is their entry in s.column.
func (s *Simplex) exchange(entering, leaving int32, toUpper bool, pivot float64) {
	s.setState(entering, standard.Basic)
	s.setState(leaving, s.seat(leaving, toUpper))
	s.x[leaving] = s.restingValue(leaving)
	s.carryLine(entering, leaving, pivot)
	s.factor.Update(entering, leaving, pivot)
	s.work += int64(150 + 4*(len(s.column.Entries)+len(s.row)))
	s.countPivot(entering, leaving)
}
