package simplex

import (
	"errors"
	"fmt"
	"math"

	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// driftTolerance is the share of a vector's largest entry by which its updates may miss. It is
// far above rounding, and far below what a lost update leaves.
const driftTolerance = 1e-4

// allowedDrift takes the size of a vector. A poor basis on the way makes every vector huge for a
// moment, and its rounding stays until they are computed afresh.
func (s *Simplex) allowedDrift(size float64) float64 {
	s.peakSize = max(s.peakSize, size)
	return driftTolerance * (1 + size + s.peakSize/1000)
}

// assertInvariants panics, in a build with the tag "checked", if the last step has broken one.
func (s *Simplex) assertInvariants(step string) {
	if sparse.Checked {
		s.mustHold(step, s.checkBounds())
	}
}

// assertRestored leaves out the bounds, which the caller of Restore has yet to set.
func (s *Simplex) assertRestored() {
	if sparse.Checked {
		s.mustHold("a restore", nil)
	}
}

func (s *Simplex) mustHold(step string, bounds error) {
	if s.age == 0 {
		s.peakSize = 0
	}
	err := errors.Join(bounds, s.checkBasis(), s.checkRoster(), s.checkEquations(), s.checkBuffers())
	if err != nil {
		panic(fmt.Sprintf("simplex: after %s: %v", step, err))
	}
}

func (s *Simplex) checkBasis() error {
	basics, hash := 0, uint64(0)
	for k, state := range s.state {
		j := int32(k)
		hash += stateHash(j, state)
		switch state {
		case standard.Basic:
			basics++
			if !s.factor.Holds(j) {
				return fmt.Errorf("basic variable %d is not in the factors", j)
			}
		case standard.AtLower, standard.AtUpper, standard.AtZero, standard.Fixed:
		default:
			return fmt.Errorf("variable %d has the state %d", j, state)
		}
	}
	if hash != s.hash {
		return errors.New("the hash is not that of the states")
	}
	if basics != s.m {
		return fmt.Errorf("%d basic variables for %d rows", basics, s.m)
	}
	return nil
}

// checkBounds demands that every nonbasic variable rests on a bound that it has, and that the
// working data differ from the wanted only where that is recorded.
func (s *Simplex) checkBounds() error {
	for k, state := range s.state {
		j := int32(k)
		lower, upper := s.now.lower[j], s.now.upper[j]
		switch {
		case s.now.cost[j] != s.want.cost[j] && !s.movedCost.Has(j):
			return fmt.Errorf("variable %d has a shifted cost that is not recorded", j)
		case (lower != s.want.lower[j] || upper != s.want.upper[j]) && !s.movedBound.Has(j) && s.run.phase != 1:
			return fmt.Errorf("variable %d has a shifted bound that is not recorded", j)
		case state == standard.Basic:
		case state == standard.Fixed && lower != upper,
			state == standard.AtZero && (!math.IsInf(lower, 0) || !math.IsInf(upper, 0)),
			!(math.Abs(s.x[j]-s.restingValue(j)) <= driftTolerance*(1+math.Abs(s.x[j]))):
			return fmt.Errorf("variable %d in state %d is at %v in [%v, %v]", j, state, s.x[j], lower, upper)
		}
	}
	return nil
}

func (s *Simplex) checkRoster() error {
	r, awake := &s.roster, 0
	for k, state := range s.state {
		j := int32(k)
		awake += sparse.Count(r.has(j))
		switch {
		case r.has(j) && r.variables[r.slot[j]] != j:
			return fmt.Errorf("variable %d is not in its slot", j)
		case !r.has(j) && !r.sifting && canEnter(state):
			return fmt.Errorf("variable %d could enter, but is asleep", j)
		case (!r.has(j) || state == standard.Basic) && (s.d[j] != 0 || s.line.dualKnown && s.line.dd[j] != 0):
			return fmt.Errorf("variable %d is basic or asleep, but has a reduced cost", j)
		}
	}
	if awake != len(r.variables) {
		return errors.New("a variable has two slots")
	}
	return nil
}

// checkEquations demands that the updates have kept [A -I] x = 0 and d = cost - [A -I]ᵀy, and the
// same of the derivatives along the line.
func (s *Simplex) checkEquations() error {
	err := errors.Join(s.checkValues("x", s.x), s.checkDuals("d", s.d, s.now.cost, s.y))
	if l := &s.line; l.primalKnown {
		err = errors.Join(err, s.checkValues("dx", l.dx))
	}
	if l := &s.line; l.dualKnown {
		err = errors.Join(err, s.checkDuals("dd", l.dd, l.rate.cost, l.dy))
	}
	return err
}

func (s *Simplex) checkValues(name string, x []float64) error {
	allowed := s.allowedDrift(largest(x))
	for i := range int32(s.m) {
		if miss := sparse.Dot(x, s.rows.Line(i)); !(math.Abs(miss) <= allowed) {
			return fmt.Errorf("%s misses row %d by %v", name, i, miss)
		}
	}
	return nil
}

func (s *Simplex) checkDuals(name string, d, cost, y []float64) error {
	allowed := s.allowedDrift(largest(y) + largest(cost))
	for k, state := range s.state {
		if j := int32(k); state == standard.Basic || s.roster.has(j) {
			if miss := cost[j] - sparse.Dot(y, s.columns.Line(j)) - d[j]; !(math.Abs(miss) <= allowed) {
				return fmt.Errorf("%s misses variable %d by %v", name, j, miss)
			}
		}
	}
	return nil
}

func (s *Simplex) checkBuffers() error {
	if largest(s.dense) != 0 || largest(s.denseRho) != 0 || !s.marks.Empty() || !s.factor.AtRest() {
		return errors.New("a buffer is not zero at rest")
	}
	return nil
}
