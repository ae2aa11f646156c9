package analysis

import (
	"context"
	"math"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// Variable is a variable's line of the sensitivity report.
type Variable struct {
	Name        string `json:"name"`
	Value       Number `json:"value"`
	ReducedCost Number `json:"reduced_cost"`
	Cost        Number `json:"cost"`
	CostLow     Number `json:"cost_low"`
	CostHigh    Number `json:"cost_high"`
}

// Constraint is a row's line of the sensitivity report.
type Constraint struct {
	Name     string `json:"name"`
	Activity Number `json:"activity"`
	Slack    Number `json:"slack"`
	Dual     Number `json:"dual"`
	RHS      Number `json:"rhs"`
	RHSLow   Number `json:"rhs_low"`
	RHSHigh  Number `json:"rhs_high"`
	// DualLeft and DualRight are the objective's slopes below and above RHS, set only if they
	// differ. One is infinite if the model is infeasible on that side.
	DualLeft  *Number `json:"dual_left,omitempty"`
	DualRight *Number `json:"dual_right,omitempty"`
}

// optimum is an optimal basic solution. Its vectors hold the variables, then the rows' activities.
type optimum struct {
	model  *model.Model
	solver *solver.Solver
	n      int

	places           []solver.Place
	values           []float64
	onLower, onUpper []bool
	priced           []bool // the reduced cost is not zero

	basis []byte // saved if the solver has left it
}

func newOptimum(m *model.Model, s *solver.Solver) *optimum {
	n, size := m.NumVariables(), m.NumVariables()+m.NumRows()
	o := &optimum{
		model: m, solver: s, n: n, places: make([]solver.Place, size), values: make([]float64, size),
		onLower: make([]bool, size), onUpper: make([]bool, size), priced: make([]bool, size),
	}
	for j := range size {
		value, reduced := o.read(j)
		lower, upper := limits(m, j)
		valueTolerance, costTolerance := s.Tolerances(j)
		valueTolerance += 1e-12 * math.Abs(value)
		o.places[j], o.values[j], o.priced[j] = s.Place(j), value, math.Abs(reduced) > costTolerance
		o.onLower[j], o.onUpper[j] = value-lower <= valueTolerance, upper-value <= valueTolerance
	}
	return o
}

// read returns the solver's present value and reduced cost for j.
func (o *optimum) read(j int) (value, reduced float64) {
	if j < o.n {
		return o.solver.Value(j), o.solver.ReducedCost(j)
	}
	return o.solver.Activity(j - o.n), o.solver.Dual(j - o.n)
}

// shown is read, with 0 in place of what is only rounding.
func (o *optimum) shown(j int) (value, reduced Number) {
	x, d := o.read(j)
	valueTolerance, costTolerance := o.solver.Tolerances(j)
	return denoised(x, valueTolerance), denoised(d, costTolerance)
}

func denoised(x, tolerance float64) Number {
	if math.Abs(x) < tolerance/1000 {
		return 0
	}
	return Number(x)
}

// isDegenerate reports whether a basic variable is on a bound.
func (o *optimum) isDegenerate() bool {
	for j, place := range o.places {
		if place == solver.Basic && (o.onLower[j] || o.onUpper[j]) {
			return true
		}
	}
	return false
}

func (o *optimum) sensitivity(ctx context.Context) ([]Variable, []Constraint, error) {
	m := o.model
	variables, constraints := make([]Variable, o.n), make([]Constraint, m.NumRows())
	for j := 0; j < o.n && ctx.Err() == nil; j++ {
		value, reduced := o.shown(j)
		_, tolerance := o.solver.Tolerances(j)
		low, high := o.solver.CostRange(j)
		variables[j] = Variable{m.VariableNames[j], value, reduced, Number(m.Cost[j]), denoised(low, tolerance), denoised(high, tolerance)}
	}
	for i := 0; i < m.NumRows() && ctx.Err() == nil; i++ {
		activity, dual := o.shown(o.n + i)
		tolerance, _ := o.solver.Tolerances(o.n + i)
		low, high := o.solver.RHSRange(i)
		constraints[i] = Constraint{
			Name: m.RowNames[i], Activity: activity, Slack: denoised(o.solver.Slack(i), tolerance), Dual: dual,
			RHS: Number(m.RHS(i)), RHSLow: denoised(low, tolerance), RHSHigh: denoised(high, tolerance),
		}
		if math.IsInf(m.RowLower[i], 0) && math.IsInf(m.RowUpper[i], 0) {
			constraints[i].RHS = Number(math.NaN())
		}
	}
	return variables, constraints, ctx.Err()
}
