// Package analysis explains one linear program, or one line or plane of a sweep, in the user's
// names: the sensitivity of an optimum, the reason for having none, and the exact parametric curve.
// Its types are the documents that the commands solve and trace print as JSON.
package analysis

import (
	"context"
	"math"

	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/solver"
)

// Request says what to solve, and how much to tell.
type Request struct {
	Model *model.Model
	// If the model is a scenario: its sweep and its parameter values.
	Plan  *scenario.Plan
	Theta []float64

	Method  solver.Method
	Pricing solver.Pricing

	Brief             bool // leaves out the lists
	AllPrices         bool // lifts the limit on the work spent on one-sided prices
	Steps, Dictionary bool
}

// Report is the outcome of one solve.
type Report struct {
	Status     string `json:"status"`
	Sense      string `json:"sense"`
	Objective  Number `json:"objective"`
	Iterations int    `json:"iterations"`
	Degenerate bool   `json:"degenerate"`
	// AlternativeOptima is nil if the search for another optimum came to no answer.
	AlternativeOptima *bool  `json:"alternative_optima"`
	Reason            string `json:"reason,omitempty"`
	Parameters        Values `json:"parameters,omitzero"`

	Variables   []Variable   `json:"variables,omitzero"`
	Constraints []Constraint `json:"constraints,omitzero"`
	// UnpricedRows counts the rows whose one-sided prices may differ, but were not worked out.
	UnpricedRows int `json:"unpriced_rows,omitempty"`

	Conflict *Conflict `json:"conflict,omitempty"`
	Repair   *Repair   `json:"repair,omitempty"`
	Ray      Values    `json:"ray,omitzero"`
	RayGain  Number    `json:"ray_objective,omitempty"` // the objective's change per step along Ray

	Steps      []Step      `json:"steps,omitzero"`
	Dictionary *Dictionary `json:"dictionary,omitempty"`

	Answered bool `json:"-"` // the status is optimal, infeasible or unbounded
}

// MaxShown is the most rows plus variables that a model may have for its steps or dictionary.
const MaxShown = 1000

// Solve solves a model and explains the answer.
func Solve(ctx context.Context, request Request) (*Report, error) {
	m := request.Model
	if size := m.NumVariables() + m.NumRows(); (request.Steps || request.Dictionary) && size > MaxShown {
		return nil, userinput.Errorf("--steps and --dictionary take models of up to %d rows plus variables, and this one has %d; leave them out",
			MaxShown, size)
	}
	s, result, steps, err := solveWithSteps(ctx, request)
	if err != nil {
		return nil, err
	}
	r := &Report{
		Status: result.Status.String(), Sense: m.Sense.String(), Objective: Number(math.NaN()), Iterations: result.Iterations,
		AlternativeOptima: new(false), Reason: result.Reason, Steps: steps, Answered: result.Status < solver.Limit,
	}
	for k, t := range request.Theta {
		r.Parameters = append(r.Parameters, Named{request.Plan.Parameters[k].Name, Number(t)})
	}
	switch {
	case result.Status == solver.Optimal:
		r.Objective = Number(result.Objective)
		err = r.explainOptimum(ctx, newOptimum(m, s), request)
	case request.Brief:
	case result.Status == solver.Infeasible:
		err = r.explainInfeasible(ctx, s, request)
	case result.Status == solver.Unbounded:
		r.Ray, r.RayGain = rayOf(m, s.Ray())
	}
	return r, err
}

func (r *Report) explainOptimum(ctx context.Context, o *optimum, request Request) (err error) {
	r.Degenerate = o.isDegenerate()
	if request.Dictionary {
		r.Dictionary = o.dictionary(r.Objective)
	}
	if !request.Brief {
		if r.Variables, r.Constraints, err = o.sensitivity(ctx); err != nil {
			return err
		}
	}
	// From here on the solver is put to other problems.
	if r.AlternativeOptima, err = o.hasAlternative(ctx); err != nil || request.Brief || !r.Degenerate {
		return err
	}
	r.UnpricedRows, err = o.addOneSidedPrices(ctx, r.Constraints, request.AllPrices)
	return err
}

func (r *Report) explainInfeasible(ctx context.Context, s *solver.Solver, request Request) error {
	members, irreducible, err := findConflict(ctx, request.Model, s.Proof())
	if err != nil {
		return err
	}
	if r.Conflict = describeConflict(request.Model, members, irreducible); request.Plan != nil {
		r.Repair, err = repair(ctx, request.Plan, request.Theta, members, s.Basis())
	}
	return err
}

// rayOf scales a ray so that its largest entry is ±1.
func rayOf(m *model.Model, terms []model.Term) (ray Values, gain Number) {
	largest := 0.0
	for _, t := range terms {
		largest = max(largest, math.Abs(t.Weight))
	}
	for _, t := range terms {
		if direction := t.Weight / largest; math.Abs(direction) > 1e-13 {
			ray, gain = append(ray, Named{m.VariableNames[t.Index], Number(direction)}), gain+Number(direction*m.Cost[t.Index])
		}
	}
	return ray, gain
}
