package analysis

import (
	"context"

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
	var bases [][]byte // after each pivot of phase 1
	listening := request.Steps
	if listening {
		options.OnPivot = func(p solver.Pivot) {
			if !listening {
				return
			}
			if pivots = append(pivots, p); p.Phase == 1 {
				bases = append(bases, s.Basis())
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

// describeSteps works out the objectives of phase 1 again, for the solver has bounds of its own there.
func describeSteps(m *model.Model, pivots []solver.Pivot, bases [][]byte) ([]Step, error) {
	replay, err := solver.New(m, solver.Options{})
	if err != nil {
		return nil, err
	}
	names, steps := labels(m), make([]Step, len(pivots))
	for k, p := range pivots {
		if p.Phase == 1 {
			if err := replay.SetBasis(bases[0]); err != nil {
				return nil, err
			}
			p.Objective, bases = basicObjective(m, replay), bases[1:]
		}
		steps[k] = Step{p.Phase, names[p.Entering], names[p.Leaving], Number(p.Objective)}
	}
	return steps, nil
}

func basicObjective(m *model.Model, s *solver.Solver) float64 {
	values := make([]float64, m.NumVariables()+m.NumRows())
	for j := range values {
		switch lower, upper := limits(m, j); s.Place(j) {
		case solver.AtLower, solver.Fixed:
			values[j] = lower
		case solver.AtUpper:
			values[j] = upper
		}
	}
	s.ValueRates(values) // the equations have no constant, so values follow as rates do
	objective := m.Constant
	for j, cost := range m.Cost {
		objective += cost * values[j]
	}
	return objective
}
