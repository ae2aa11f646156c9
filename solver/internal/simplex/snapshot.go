package simplex

import "github.com/lpsweep/lpsweep/solver/internal/lu"

// Snapshot is a Simplex's position and factors, to come back to.
type Snapshot struct {
	position
	factor *lu.Factor
}

// Save takes a snapshot, reusing old's memory unless it is nil.
func (s *Simplex) Save(old *Snapshot) *Snapshot {
	if old == nil {
		old = &Snapshot{newPosition(len(s.x)), lu.New(&s.columns, s.m)}
	}
	old.copyFrom(&s.position)
	old.factor.CopyFrom(s.factor)
	return old
}

// Restore returns to a snapshot, bounds and costs included. What follows does not depend on
// anything done since it was taken.
func (s *Simplex) Restore(from *Snapshot) {
	s.copyFrom(&from.position)
	s.factor.CopyFrom(from.factor)
	s.line.primalKnown, s.line.dualKnown = false, false
	s.epoch++
	s.work += int64(4*len(s.x) + 10*s.m)
}

// copyFrom copies all but the line.
func (p *position) copyFrom(from *position) {
	p.want.copyFrom(&from.want)
	p.now.copyFrom(&from.now)
	p.movedBound.CopyFrom(&from.movedBound)
	p.movedCost.CopyFrom(&from.movedCost)
	copy(p.state, from.state)
	copy(p.x, from.x)
	copy(p.d, from.d)
	copy(p.edgeWeight, from.edgeWeight)
	copy(p.devex.weight, from.devex.weight)
	copy(p.devex.reference, from.devex.reference)
	p.devex.misses = from.devex.misses
	p.hash, p.age, p.random = from.hash, from.age, from.random
	p.primalFeasible, p.dualFeasible = from.primalFeasible, from.dualFeasible
}

func (d *data) copyFrom(from *data) {
	copy(d.lower, from.lower)
	copy(d.upper, from.upper)
	copy(d.cost, from.cost)
}
