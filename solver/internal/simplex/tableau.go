package simplex

import (
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
)

// Column returns, for nonbasic j, the rate at which each basic variable changes as j rises,
// in the model's units. The result is written over into.
func (s *Simplex) Column(j int32, into []sparse.Entry) []sparse.Entry {
	s.factor.AddColumn(1, s.columns.Line(j))
	s.factor.Ftran(&s.change)
	into = into[:0]
	for _, e := range s.change.Entries {
		if e.Value*e.Value > tableauNoise*tableauNoise {
			into = append(into, sparse.Entry{Index: e.Index, Value: -e.Value * s.unit[e.Index] * s.perUnit[j]})
		}
	}
	return into
}

// Row returns, for basic j, the rate at which it changes as each nonbasic variable rises,
// in the model's units. The result is written over into.
func (s *Simplex) Row(j int32, into []sparse.Entry) []sparse.Entry {
	s.factor.AddCost(j, 1)
	s.factor.Btran(&s.change)
	s.priceAll(s.change.Entries)
	into = into[:0]
	for _, e := range s.row {
		if e.Value*e.Value > tableauNoise*tableauNoise {
			into = append(into, sparse.Entry{Index: e.Index, Value: -e.Value * s.unit[j] * s.perUnit[e.Index]})
		}
	}
	return into
}

// tableauNoise is the scaled size below which Column and Row take an entry for zero.
const tableauNoise = 1e-10

// Tolerances returns how far variable j's value and reduced cost may be from a limit, in the
// model's units, and still count as on it.
func (s *Simplex) Tolerances(j int32) (primal, dual float64) {
	return warmTolerance * s.unit[j], warmTolerance * s.dualUnit[j]
}
