package simplex

import (
	"github.com/lpsweep/lpsweep/solver/internal/kernel"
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
	s.devex.stale, s.roster.sifting = true, false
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
	if !s.roster.sifting {
		s.enrollAll()
	}
	s.computeValues()
	s.computeReducedCosts()
	s.age = 0
	s.assertInvariants("a factorization")
}

func (s *Simplex) replaceDependent(dependent, uncovered []int32) {
	for _, j := range dependent {
		s.setState(j, s.seat(j, s.now.upper[j]-s.x[j] < s.x[j]-s.now.lower[j]))
		s.wake(j)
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
	s.factor.Ftran(&s.fresh)
	sparse.Axpy(x, -1, s.fresh.Entries)
	s.work += s.refactorWork() / 2
}

func (s *Simplex) computeReducedCosts() {
	s.solveForDuals(s.y, s.now.cost)
	s.reduce(s.d, s.now.cost, s.y)
	s.dualFeasible, s.line.dualKnown = false, false
}

// solveForDuals sets y so that the basic variables' reduced costs are zero.
func (s *Simplex) solveForDuals(y, cost []float64) {
	for _, j := range kernel.Nonzero(s.found, cost) {
		if s.state[j] == standard.Basic {
			s.factor.AddCost(j, cost[j])
		}
	}
	s.factor.Btran(&s.fresh)
	clear(y)
	sparse.Axpy(y, 1, s.fresh.Entries)
	s.work += int64(2 * len(cost))
}

// reduce sets d to cost - Aᵀy for the variables that are awake and nonbasic, and to 0 for the others.
func (s *Simplex) reduce(d, cost, y []float64) {
	r := &s.roster
	clear(d)
	sparse.Multiply(s.dense, r.flat, y)
	for slot, j := range r.variables {
		d[j] = (cost[j] - s.dense[slot]) * float64(sparse.Count(s.state[j] != standard.Basic))
	}
	clear(s.dense[:len(r.variables)])
	s.work += int64(len(r.flat) + 2*len(r.variables) + len(d)/8)
}

// polish is a step of iterative refinement: it solves for what rounding has left of
// [A -I] x = 0 and of the basic variables' reduced costs, and takes that away.
func (s *Simplex) polish() {
	for i := range int32(s.m) {
		s.factor.AddColumn(1, []sparse.Entry{{Index: i, Value: sparse.Dot(s.x, s.rows.Line(i))}})
	}
	s.factor.Ftran(&s.fresh)
	sparse.Axpy(s.x, -1, s.fresh.Entries)
	for j, state := range s.state {
		if state == standard.Basic {
			s.factor.AddCost(int32(j), s.reducedCost(int32(j)))
		}
	}
	s.factor.Btran(&s.fresh)
	sparse.Axpy(s.y, 1, s.fresh.Entries)
	s.reduce(s.d, s.now.cost, s.y)
	s.work += s.refactorWork()
}

// moveDuals adds step·rho to y, s.row being what price made of rho.
func (s *Simplex) moveDuals(y, d []float64, step float64, rho []sparse.Entry) {
	sparse.Axpy(y, step, rho)
	sparse.Axpy(d, -step, s.row)
}

// exchange makes entering basic and leaving nonbasic, once x and d have been updated.
// pivot is their entry in s.column.
func (s *Simplex) exchange(entering, leaving int32, toUpper bool, pivot float64) {
	s.setState(entering, standard.Basic)
	s.setState(leaving, s.seat(leaving, toUpper))
	s.x[leaving] = s.restingValue(leaving)
	if !s.roster.has(leaving) && s.state[leaving] != standard.Fixed {
		s.roster.add(leaving, s.columns.Line(leaving))
	}
	s.carryLine(entering, leaving, pivot)
	if !s.roster.has(leaving) {
		s.forgetReducedCost(leaving)
	}
	s.factor.Update(entering, leaving, pivot)
	s.work += int64(150 + 3*(len(s.column.Entries)+len(s.row)) + len(s.rho.Entries))
	s.countPivot(entering, leaving)
}
