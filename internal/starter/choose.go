// Package starter writes a first sweep file for a model, over the numbers that matter most in it.
package starter

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

const (
	sweptOfEach = 2    // rows, and costs
	largest     = 9e19 // a sweep file takes 1e20 for infinite
	// A first run should be quick. Past these, in pivots times coefficients, it is no grid, and then has few points.
	slowSolve, verySlowSolve = 1e6, 1e8
)

// draft is a sweep file before it is worded.
type draft struct {
	finding    string // what the model does as it stands
	parameters []parameter
	oneAtATime bool
	points     int
}

// parameter sets the one entry that it names, or adds its weights to several.
type parameter struct {
	name, comment string
	verb, target  string
	low, high     float64
	terms         []model.Term
}

// candidate is a right-hand side or a cost, with the objective's derivative by it.
type candidate struct {
	index        int
	value, slope float64
}

func choose(ctx context.Context, m *model.Model) (*draft, error) {
	s, result, err := solve(ctx, m)
	if err != nil {
		return nil, err
	}
	d := &draft{finding: fmt.Sprintf("As it stands, the model has no optimum (%s; %s).", result.Status, result.Reason), points: 21}
	switch result.Status {
	case solver.Optimal:
		d.finding = fmt.Sprintf("As it stands, its optimum is %s. These right-hand sides and costs move that most.", short(result.Objective))
	case solver.Infeasible, solver.Unbounded:
		if d.parameters, err = reliefs(ctx, m); err != nil || len(d.parameters) > 0 {
			return d, err
		}
	}
	d.parameters = append(rowParameters(m, s), costParameters(m, s)...)
	if len(d.parameters) == 0 {
		return nil, userinput.Errorf("the model has no variables and no constraints, so there is nothing to sweep")
	}
	effort := float64(result.Iterations) * float64(len(m.A.Value))
	if d.oneAtATime = effort > slowSolve; effort > verySlowSolve {
		d.points = 3
	} else if d.oneAtATime || len(d.parameters) > 2 {
		d.points = 9
	}
	return d, nil
}

func solve(ctx context.Context, m *model.Model) (*solver.Solver, solver.Result, error) {
	s, err := solver.New(m, solver.Options{})
	if err != nil {
		return nil, solver.Result{}, err
	}
	result, err := s.Solve(ctx)
	return s, result, err
}

func isConstraint(m *model.Model, i int) bool {
	return !math.IsInf(m.RowLower[i], 0) || !math.IsInf(m.RowUpper[i], 0)
}

func rowParameters(m *model.Model, s *solver.Solver) (parameters []parameter) {
	var rows []candidate
	for i := range m.NumRows() {
		if isConstraint(m, i) {
			rows = append(rows, candidate{i, m.RHS(i), s.Dual(i)})
		}
	}
	for _, c := range weightiest(rows) {
		parameters = append(parameters, c.parameter("rhs", m.RowNames[c.index], "Row %q has right-hand side %s and shadow price %s.", s.RHSRange))
	}
	return parameters
}

func costParameters(m *model.Model, s *solver.Solver) (parameters []parameter) {
	costs := make([]candidate, m.NumVariables())
	for j, cost := range m.Cost {
		costs[j] = candidate{j, cost, s.Value(j)}
	}
	for _, c := range weightiest(costs) {
		parameters = append(parameters, c.parameter("cost", m.VariableNames[c.index], "Variable %q has cost %s and value %s.", s.CostRange))
	}
	return parameters
}

// weightiest returns the few candidates with most effect on the objective, or else any one.
func weightiest(all []candidate) []candidate {
	slices.SortStableFunc(all, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(math.Abs(b.value*b.slope), math.Abs(a.value*a.slope)), cmp.Compare(math.Abs(b.slope), math.Abs(a.slope)))
	})
	n := min(len(all), 1)
	for n < min(len(all), sweptOfEach) && math.Abs(all[n].slope) > 0 {
		n++
	}
	return all[:n]
}

// parameter spans half the value to either side. A value of 0 gives no scale, so there the span
// is twice the way to the nearest change of basis.
func (c candidate) parameter(target, name, sentence string, ranging func(int) (low, high float64)) parameter {
	p := parameter{name: target + "_" + name, verb: "set", target: target, terms: []model.Term{{Index: c.index, Weight: 1}}}
	span := math.Abs(c.value) / 2
	if !math.IsNaN(c.slope) {
		low, high := ranging(c.index)
		p.comment = fmt.Sprintf(sentence+"\nThe basis stays optimal from %s to %s.", name, short(c.value), short(c.slope), short(low), short(high))
		for _, way := range []float64{min(-low, high), max(-low, high)} {
			if span == 0 && way > 1e-6 && way < 1e9 {
				span = 2 * way
			}
		}
	}
	span = rounded(cmp.Or(span, 1), 2)
	p.low, p.high = max(rounded(c.value-span, 12), -largest), min(rounded(c.value+span, 12), largest)
	return p
}

func rounded(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return x
}
