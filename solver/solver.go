// Package solver solves linear programs by the revised simplex method, and solves them again,
// from where it stopped, after changes to right-hand sides, costs and bounds.
//
// No answer is given unchecked. An optimum has passed a test of primal and dual feasibility on
// the model as given, and an infeasible or unbounded model has a ray that proves it.
//
// A dual is the change in the objective per unit increase of a row's right-hand side, and a
// reduced cost the change per unit increase of a variable, for either sense.
package solver

import (
	"fmt"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver/internal/simplex"
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
	"github.com/lpsweep/lpsweep/solver/internal/verify"
)

// Method is the simplex method that a solve from nothing begins with. Later solves use the dual
// method for what sides and bounds have changed, and the primal for costs.
type Method int8

// The methods.
const (
	Dual Method = iota
	Primal
)

// Pricing is the rule that picks the next pivot.
type Pricing int8

// The rules. The last two are the textbooks', and start from the basis of slacks.
const (
	Steepest Pricing = iota // steepest edge in the dual method, Devex in the primal
	Dantzig                 // the largest violation
	Bland                   // the lowest index
)

// Options configure a Solver. The zero value is the fastest.
type Options struct {
	Method  Method
	Pricing Pricing
	// IterationLimit is the most pivots that one call of Solve may make; 0 sets no practical limit.
	IterationLimit int
	// OnPivot, if set, is called after each pivot.
	OnPivot func(Pivot)
}

// Pivot describes one step of the simplex method. Variables are numbered as in the model, and
// the slack of row i is NumVariables+i. A variable that goes from one bound to the other both
// enters and leaves.
type Pivot struct {
	Phase             int // 1 while it seeks a feasible basis to start from, then 2
	Entering, Leaving int
	Objective         float64 // of the basic solution, feasible or not
}

// Solver holds a linear program and the basis that it last reached. It is not safe for
// concurrent use, and it does not alter the model that it was made from.
type Solver struct {
	model   *model.Model // for names, sense and constant
	sign    float64      // standard.Sign of the sense
	options Options

	lp       *standard.LP // with every change so far
	crossing sparse.Set   // holds every variable whose lower bound is above its upper
	invalid  error        // the first change that made no sense
	simplex  *simplex.Simplex
	hasBasis bool

	checker *verify.Checker
	checked checked
	status  Status
	proof   verify.Proof   // if Infeasible
	ray     []sparse.Entry // if Unbounded
	entries []sparse.Entry `restart:"keep"` // scratch

	afterAttempt func(s *Solver, rung int) // lets a test inject a fault
}

// New returns a Solver for a model, or an error if the model is not valid.
func New(m *model.Model, options Options) (*Solver, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	return newSolver(m, options), nil
}

func newSolver(m *model.Model, options Options) *Solver {
	lp := standard.FromModel(m)
	s := &Solver{
		model: m, sign: standard.Sign(m.Sense), options: options, status: Error,
		lp: lp, crossing: sparse.NewSet(lp.N + lp.M), checker: verify.New(lp),
	}
	inner := simplex.Options{Pricing: simplex.Pricing(options.Pricing)}
	if options.OnPivot != nil {
		inner.OnPivot = s.reportPivot
	}
	s.simplex = simplex.New(lp, inner)
	for j := range lp.Lower {
		if lp.Lower[j] > lp.Upper[j] {
			s.setBounds(int32(j), lp.Lower[j], lp.Upper[j])
		}
	}
	return s
}

func (s *Solver) reportPivot(phase int, entering, leaving int32) {
	scaled, unit := s.simplex.Values()
	objective := 0.0
	for j, cost := range s.lp.Cost {
		objective += cost * scaled[j] * unit[j]
	}
	s.options.OnPivot(Pivot{phase, int(entering), int(leaving), s.sign*objective + s.model.Constant})
}

// SetCost changes variable j's objective coefficient.
func (s *Solver) SetCost(j int, cost float64) {
	if s.accept(j >= 0 && j < s.lp.N && cost-cost == 0, "SetCost(%d, %v)", j, cost) {
		s.setCost(int32(j), s.sign*cost)
	}
}

// SetBounds changes variable j's bounds. Bounds that cross make the model infeasible.
func (s *Solver) SetBounds(j int, lower, upper float64) {
	if s.accept(j >= 0 && j < s.lp.N && areBounds(lower, upper), "SetBounds(%d, %v, %v)", j, lower, upper) {
		s.setBounds(int32(j), lower, upper)
	}
}

// SetRowBounds changes both sides of row i.
func (s *Solver) SetRowBounds(i int, lower, upper float64) {
	if s.accept(i >= 0 && i < s.lp.M && areBounds(lower, upper), "SetRowBounds(%d, %v, %v)", i, lower, upper) {
		s.setBounds(int32(s.lp.N+i), lower, upper)
	}
}

// SetRHS changes row i's right-hand side. For a two-sided row that is the upper side, and the
// lower side moves along. A free row has none.
func (s *Solver) SetRHS(i int, rhs float64) {
	j := s.lp.N + i
	hasSide := i >= 0 && i < s.lp.M && (!math.IsInf(s.lp.Lower[j], 0) || !math.IsInf(s.lp.Upper[j], 0))
	if !s.accept(hasSide && rhs-rhs == 0, "SetRHS(%d, %v)", i, rhs) {
		return
	}
	if lower, upper := s.lp.Lower[j], s.lp.Upper[j]; math.IsInf(upper, 1) {
		s.setBounds(int32(j), rhs, upper)
	} else {
		s.setBounds(int32(j), rhs-(upper-lower), rhs)
	}
}

func areBounds(lower, upper float64) bool { return lower < math.Inf(1) && upper > math.Inf(-1) }

// accept returns ok. If that is false the change is dropped, and the next Solve says so.
func (s *Solver) accept(ok bool, call string, index int, values ...float64) bool {
	if !ok && s.invalid == nil {
		args := []any{index}
		for _, v := range values {
			args = append(args, v)
		}
		s.invalid = fmt.Errorf("solver: %s: no such entry, or a value that it cannot take", fmt.Sprintf(call, args...))
	}
	return ok
}

func (s *Solver) setCost(j int32, cost float64) {
	costs := []sparse.Entry{{Index: j, Value: cost}}
	s.checker.SetCosts(costs)
	s.simplex.SetCosts(costs)
	s.checked.dualHolds = false
}

// pruneCrossing leaves in s.crossing only what the present bounds put there, in order.
func (s *Solver) pruneCrossing() {
	if len(s.crossing.List) > 0 {
		s.crossing.DeleteFunc(func(j int32) bool { return s.lp.Lower[j] <= s.lp.Upper[j] })
		slices.Sort(s.crossing.List)
	}
}

func (s *Solver) setBounds(j int32, lower, upper float64) {
	s.lp.Lower[j], s.lp.Upper[j] = lower, upper
	if lower > upper {
		s.crossing.Add(j)
		upper = lower
	}
	s.simplex.SetBounds(j, lower, upper)
	s.checked.primalHolds = false
}
