package simplex

import (
	"slices"

	"github.com/lpsweep/lpsweep/solver/internal/lu"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// Snapshot is a basis with its factors, values and duals, to come back to.
type Snapshot struct {
	state                     []standard.State
	x, y, d, cost, edgeWeight []float64
	movedBound, movedCost     []int32
	hash, random              uint64
	age                       int
	expected                  [5]float32
	factor                    *lu.Factor
}

func (v *solutions) all() [5]*lu.Vector {
	return [...]*lu.Vector{&v.column, &v.rho, &v.tau, &v.change, &v.fresh}
}

// Save takes a snapshot.
func (s *Simplex) Save() *Snapshot {
	to := &Snapshot{
		state: slices.Clone(s.state), x: slices.Clone(s.x), y: slices.Clone(s.y),
		cost: slices.Clone(s.now.cost), edgeWeight: slices.Clone(s.edgeWeight),
		movedBound: slices.Clone(s.movedBound.List), movedCost: slices.Clone(s.movedCost.List),
		hash: s.hash, random: s.random, age: s.age, factor: lu.New(&s.columns, s.m),
	}
	to.d = make([]float64, len(s.d))
	for j, state := range s.state {
		if state != standard.Basic {
			to.d[j] = s.reducedCost(int32(j))
		}
	}
	s.factor.Complete()
	to.factor.CopyFrom(s.factor)
	for k, v := range s.all() {
		to.expected[k] = v.Expected
	}
	return to
}

// Restore returns to a snapshot. Before the next solve the caller must set again every bound and
// cost that it has changed since, in an order of its own that is always the same.
func (s *Simplex) Restore(from *Snapshot) {
	for _, j := range s.movedBound.List {
		s.now.lower[j], s.now.upper[j] = s.want.lower[j], s.want.upper[j]
	}
	s.movedBound.Replace(from.movedBound)
	s.movedCost.Replace(from.movedCost)
	copy(s.state, from.state)
	copy(s.x, from.x)
	copy(s.y, from.y)
	copy(s.now.cost, from.cost)
	copy(s.edgeWeight, from.edgeWeight)
	s.hash, s.random, s.age = from.hash, from.random, from.age
	s.factor.CopyFrom(from.factor)
	if !s.roster.sifting {
		s.enrollAll()
		clear(s.d)
	}
	for _, j := range s.roster.variables {
		s.d[j] = from.d[j]
	}
	s.primalFeasible, s.dualFeasible, s.devex.stale = false, false, true
	s.line.primalKnown, s.line.dualKnown = false, false
	s.epoch++
	s.work += int64(len(s.x) + 4*s.m)
	s.assertRestored()
}

// Restart is Restore, and forgets what has been learnt since: no bit of what follows depends on it.
func (s *Simplex) Restart(from *Snapshot) {
	s.roster.sifting = false
	s.Restore(from)
	s.begin(Limits{}, warmTolerance)
	s.ranking.clear()
	s.SetLine(Direction{})
	for k, v := range s.all() {
		v.Expected = from.expected[k]
	}
}
