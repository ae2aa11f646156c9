package analysis

import (
	"context"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// Step is one pivot. A variable that goes from one bound to the other both enters and leaves.
type Step struct {
	Phase     int    `json:"phase"`
	Entering  string `json:"entering"`
	Leaving   string `json:"leaving"`
	Objective Number `json:"objective"` // of the basic solution after it, feasible or not
}

// solveWithSteps solves the model, and lists the pivots if they are asked for.
func solveWithSteps(ctx context.Context, request Request) (s *solver.Solver, result solver.Result, steps []Step, err error) {
	m, options := request.Model, solver.Options{Method: request.Method, Pricing: request.Pricing}
	if request.Plan != nil {
		options.IterationLimit = request.Plan.IterationLimit
	}
	var pivots []solver.Pivot
	var bases [][]byte // after each pivot of the dual method's phase 1, and otherwise nil
	listening := request.Steps
	if listening {
		options.OnPivot = func(p solver.Pivot) {
			if !listening {
				return
			}
			if pivots, bases = append(pivots, p), append(bases, nil); p.Phase == 1 && request.Method == solver.Dual {
				bases[len(bases)-1] = s.Basis()
			}
		}
	}
	if s, err = solver.New(m, options); err != nil {
		return nil, result, nil, err
	}
	result, err = s.Solve(ctx)
	if listening = false; err == nil && request.Steps {
		steps, err = describeSteps(m, pivots, bases)
	}
	return s, result, steps, err
}

// describeSteps works out the objectives of the dual phase 1 again, for the solver has bounds of its own there.
func describeSteps(m *model.Model, pivots []solver.Pivot, bases [][]byte) ([]Step, error) {
	replay, err := solver.New(m, solver.Options{})
	if err != nil {
		return nil, err
	}
	names, steps := labels(m), make([]Step, len(pivots))
	for k, p := range pivots {
		if bases[k] != nil {
			if err := replay.SetBasis(bases[k]); err != nil {
				return nil, err
			}
			p.Objective = basicObjective(m, replay)
		}
		steps[k] = Step{p.Phase, names[p.Entering], names[p.Leaving], Number(p.Objective)}
	}
	return steps, nil
}

// basicObjective puts a nonbasic variable with two bounds on the one that its reduced cost favours.
func basicObjective(m *model.Model, s *solver.Solver) float64 {
	values := slices.Concat(m.Cost, make([]float64, m.NumRows()))
	s.ReducedCostRates(values)
	for j, reduced := range values {
		switch lower, upper := limits(m, j); {
		case !math.IsInf(upper, 0) && (math.IsInf(lower, 0) || signOf(m)*reduced < 0):
			values[j] = upper
		case !math.IsInf(lower, 0):
			values[j] = lower
		default:
			values[j] = 0
		}
	}
	s.ValueRates(values) // the equations have no constant, so values follow as rates do
	objective := m.Constant
	for j, cost := range m.Cost {
		objective += cost * values[j]
	}
	return objective
}
