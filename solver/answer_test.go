package solver_test

import (
	"fmt"
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// answer is what all correct solves of a model have in common.
type answer struct {
	status    solver.Status
	objective float64 // if optimal
}

func optimalAt(objective float64) answer { return answer{solver.Optimal, objective} }

var (
	noPoint = answer{status: solver.Infeasible}
	noLimit = answer{status: solver.Unbounded}
)

// everyOption is each method with each pricing rule, and the path that reports its pivots.
var everyOption = func() []solver.Options {
	var all []solver.Options
	for _, method := range []solver.Method{solver.Dual, solver.Primal} {
		for _, pricing := range []solver.Pricing{solver.Steepest, solver.Dantzig, solver.Bland} {
			all = append(all, solver.Options{Method: method, Pricing: pricing})
		}
		all = append(all, solver.Options{Method: method, OnPivot: func(solver.Pivot) {}})
	}
	return all
}()

func optionsName(o solver.Options) string {
	name := [...]string{"dual", "primal"}[o.Method] + "-" + [...]string{"steepest", "dantzig", "bland"}[o.Pricing]
	if o.OnPivot != nil {
		name += "-watched"
	}
	return name
}

// withEveryOption runs a subtest for each of everyOption.
func withEveryOption(t *testing.T, test func(*testing.T, solver.Options)) {
	for _, options := range everyOption {
		t.Run(optionsName(options), func(t *testing.T) { test(t, options) })
	}
}

// tracked is a Solver beside a model that receives the same changes.
type tracked struct {
	*solver.Solver
	t     testing.TB
	model *model.Model
}

func track(t testing.TB, m *model.Model, options solver.Options) tracked {
	t.Helper()
	s, err := solver.New(m, options)
	if err != nil {
		t.Fatal(err)
	}
	return tracked{s, t, m.Clone()}
}

func (s tracked) setCost(j int, cost float64) {
	s.model.Cost[j] = cost
	s.SetCost(j, cost)
}

func (s tracked) setBounds(j int, lower, upper float64) {
	s.model.Lower[j], s.model.Upper[j] = lower, upper
	s.SetBounds(j, lower, upper)
}

func (s tracked) setSides(i int, lower, upper float64) {
	s.model.RowLower[i], s.model.RowUpper[i] = lower, upper
	s.SetRowBounds(i, lower, upper)
}

// shiftRHS goes through SetRHS. It leaves a free row alone.
func (s tracked) shiftRHS(i int, by float64) {
	m := s.model
	if rhs := m.RHS(i); rhs == m.RowLower[i] || rhs == m.RowUpper[i] {
		m.RowLower[i] += by
		m.RowUpper[i] += by
		s.SetRHS(i, rhs+by)
	}
}

func (s tracked) solve() solver.Result {
	s.t.Helper()
	result, err := s.Solve(s.t.Context())
	if err != nil {
		s.t.Fatal(err)
	}
	return result
}

// fault says how a result differs from the answer, or fails to prove itself optimal.
func (s tracked) fault(got solver.Result, want answer, tolerance float64) error {
	switch {
	case got.Status != want.status:
		return fmt.Errorf("%v (%v %s), want %v (%v)", got.Status, got.Objective, got.Reason, want.status, want.objective)
	case (got.Reason == "") != (got.Status == solver.Optimal):
		return fmt.Errorf("%v with the reason %q", got.Status, got.Reason)
	case got.Status != solver.Optimal:
		return nil
	case !lptest.Near(got.Objective, want.objective, tolerance):
		return fmt.Errorf("objective %.12g, want %.12g", got.Objective, want.objective)
	case !(got.Residual >= 0 && got.Residual <= 1e-7):
		return fmt.Errorf("residual %v", got.Residual)
	}
	return lptest.CheckOptimum(s.model, s, got.Objective, 10*tolerance)
}

// expect solves a small model and demands the answer.
func (s tracked) expect(want answer) solver.Result {
	s.t.Helper()
	result := s.solve()
	if err := s.fault(result, want, 1e-9); err != nil {
		s.t.Fatalf("%v\n%s", err, lptest.Text(s.model))
	}
	return result
}

// coldAnswer solves the model from nothing.
func coldAnswer(t testing.TB, m *model.Model) answer {
	t.Helper()
	result := track(t, m, solver.Options{}).solve()
	if result.Status > solver.Unbounded {
		t.Fatalf("the cold solve has no answer: %s", result.Reason)
	}
	return answer{result.Status, result.Objective}
}
