package simplex

import (
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// devex estimates the squared length of each nonbasic variable's edge, counting only the
// variables of a reference framework.
type devex struct {
	weight    []float64 `restart:"keep"`
	reference []bool    `restart:"keep"`
	stale     bool      // the framework is to be set before it is next used
	misses    int       `restart:"keep"` // estimates found far too large since the framework was set
}

// reset makes the nonbasic variables the framework, in which every edge has length 1.
func (v *devex) reset(state []standard.State) {
	for j := range state {
		v.weight[j], v.reference[j] = 1, state[j] != standard.Basic
	}
	v.misses, v.stale = 0, false
}

// measure returns the entering variable's true weight. Estimates only grow, so once several
// have proved far too large it starts a new framework.
func (v *devex) measure(entering int32, column []sparse.Entry, state []standard.State) float64 {
	weight := float64(sparse.Count(v.reference[entering]))
	for _, e := range column {
		weight += float64(sparse.Count(*sparse.At(v.reference, e.Index))) * e.Value * e.Value
	}
	weight = max(weight, 1)
	if v.weight[entering] > 9*weight {
		if v.misses++; v.misses > 3+len(state)/2000 {
			v.reset(state)
			return 1
		}
	}
	return weight
}
