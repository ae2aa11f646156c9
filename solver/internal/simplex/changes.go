package simplex

import (
	"math"

	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// negligible reports whether a change to a value is within that value's rounding.
func negligible(change, value float64) bool { return math.Abs(change) <= 1e-14*(1+math.Abs(value)) }

// adoptBounds makes the wanted bounds the working ones. Nonbasic variables go with their bounds,
// and one ftran finds what that does to the basic ones.
func (s *Simplex) adoptBounds() {
	if len(s.movedBound.List) == 0 {
		return
	}
	moved := false
	for _, j := range s.movedBound.List {
		s.now.lower[j], s.now.upper[j] = s.want.lower[j], s.want.upper[j]
		if s.state[j] == standard.Basic {
			continue
		}
		if state := s.state[j]; s.seat(j, state == standard.AtUpper) != state {
			s.wake(j)
			s.setState(j, s.seat(j, state == standard.AtUpper || state != standard.AtLower && s.d[j] < 0))
			s.dualFeasible, s.line.primalKnown = false, false
		}
		moved = s.settle(j) || moved
	}
	if moved {
		s.applySettled()
	}
	s.work += int64(12 * len(s.movedBound.List))
	s.movedBound.Clear()
	s.primalFeasible = false
}

// settle puts nonbasic j at its resting value, and reports whether applySettled must follow.
func (s *Simplex) settle(j int32) bool {
	value := s.restingValue(j)
	change := value - s.x[j]
	s.x[j] = value
	if negligible(change, value) {
		return false
	}
	s.factor.AddColumn(change, s.columns.Line(j))
	return true
}

// applySettled moves the basic variables to match the settled ones, leaving the move in s.change.
func (s *Simplex) applySettled() {
	s.factor.Ftran(&s.change)
	sparse.Axpy(s.x, -1, s.change.Entries)
	s.primalFeasible = false
	s.age++
}

// flip sends a boxed nonbasic variable to its other bound. applySettled must follow.
func (s *Simplex) flip(j int32) {
	s.setState(j, s.state[j]^(standard.AtLower|standard.AtUpper))
	s.settle(j)
	if s.line.primalKnown && s.line.rate.lower[j] != s.line.rate.upper[j] {
		s.line.primalKnown = false
	}
}

// adoptCosts makes the wanted costs the working ones. Those of basic variables take one btran.
func (s *Simplex) adoptCosts() {
	if len(s.movedCost.List) == 0 {
		return
	}
	moved := false
	for _, j := range s.movedCost.List {
		cost := s.want.cost[j]
		change := cost - s.now.cost[j]
		s.now.cost[j] = cost
		switch {
		case negligible(change, cost):
		case s.state[j] == standard.Basic:
			s.factor.AddCost(j, change)
			moved = true
		case s.roster.has(j):
			s.d[j] += change
		}
	}
	if moved {
		s.factor.Btran(&s.change)
		s.price(s.change.Entries)
		s.moveDuals(s.y, s.d, 1, s.change.Entries)
		s.age++
	}
	s.work += int64(8 * len(s.movedCost.List))
	s.movedCost.Clear()
	s.dualFeasible = false
}

// shiftCost changes nonbasic j's working cost so that its reduced cost is d.
func (s *Simplex) shiftCost(j int32, d float64) {
	s.now.cost[j] += d - s.d[j]
	s.d[j] = d
	s.movedCost.Add(j)
}

// widenBounds makes basic j's working bounds include its value, with a margin on the side that moves.
func (s *Simplex) widenBounds(j int32, margin float64) {
	if s.x[j]-margin < s.now.lower[j] {
		s.now.lower[j] = s.x[j] - margin
	}
	if s.x[j]+margin > s.now.upper[j] {
		s.now.upper[j] = s.x[j] + margin
	}
	s.movedBound.Add(j)
}

// perturbCosts breaks the ties of a dual degenerate basis: each nonbasic variable becomes a
// little less attractive, by a different amount, and the more so the longer its column.
func (s *Simplex) perturbCosts() {
	size := s.run.perturbation() / 2
	for _, j := range s.roster.variables {
		if state := s.state[j]; state == standard.AtLower || state == standard.AtUpper {
			s.shiftCost(j, s.d[j]+inward(state)*size*s.length(j)*(1+math.Abs(s.want.cost[j]))*(1+s.uniform()))
		}
	}
	s.work += int64(10 * len(s.roster.variables))
}

// perturbBounds breaks the ties of a primal degenerate basis: each basic variable on a bound
// gets a little room, by a different amount.
func (s *Simplex) perturbBounds() {
	size := s.run.perturbation()
	for k, state := range s.state {
		if j := int32(k); state == standard.Basic && !s.isRelaxed(j) {
			margin := size * (1 + 1e-3*math.Abs(s.x[j])) * (1 + s.uniform())
			if s.x[j]-margin < s.now.lower[j] || s.x[j]+margin > s.now.upper[j] {
				s.widenBounds(j, margin)
			}
		}
	}
	s.work += int64(10 * len(s.state))
}

// inward is the direction in which a variable on a bound can move.
func inward(state standard.State) float64 {
	if state == standard.AtUpper {
		return -1
	}
	return 1
}
