package analysis

import (
	"cmp"
	"math"

	"github.com/lpsweep/lpsweep/solver"
)

// Dictionary gives the basic variables and the objective in terms of the nonbasic ones. A slack is
// the distance from a row's right-hand side to its activity, and a free row stands for its activity.
// Nonbasic variables that are fixed, such as the slacks of equations, are left out.
type Dictionary struct {
	Nonbasic  Values     `json:"nonbasic"` // with the values that they rest at
	Basic     []Equation `json:"basic"`
	Objective Equation   `json:"objective"`
}

// Equation is Name = Value + Σ rate × (nonbasic variable - the value that it rests at).
type Equation struct {
	Name  string `json:"name"`
	Value Number `json:"value"`
	Rates Values `json:"rates"`
}

func (o *optimum) dictionary(objective Number) *Dictionary {
	names := labels(o.model)
	d := &Dictionary{Basic: []Equation{}, Objective: Equation{Name: cmp.Or(o.model.ObjectiveName, "objective"), Value: objective}}
	var basics []int
	for j, place := range o.places {
		if place == solver.Basic {
			basics, d.Basic = append(basics, j), append(d.Basic, Equation{Name: names[j], Value: o.textbookValue(j)})
		}
	}
	rates := make([]float64, len(o.places))
	for j, place := range o.places {
		if lower, upper := limits(o.model, j); place == solver.Basic || lower == upper {
			continue
		}
		d.Nonbasic = append(d.Nonbasic, Named{names[j], o.textbookValue(j)})
		clear(rates)
		rates[j] = o.orientation(j)
		o.solver.ValueRates(rates)
		for k, basic := range basics {
			d.Basic[k].add(names[j], Number(o.orientation(basic)*rates[basic]))
		}
		_, reduced := o.shown(j)
		d.Objective.add(names[j], Number(o.orientation(j))*reduced)
	}
	return d
}

func (e *Equation) add(name string, rate Number) {
	if rate != 0 {
		e.Rates = append(e.Rates, Named{name, rate})
	}
}

// orientation is -1 for a row whose slack falls as its activity rises, and otherwise 1.
func (o *optimum) orientation(j int) float64 {
	if _, upper := limits(o.model, j); j >= o.n && !math.IsInf(upper, 0) {
		return -1
	}
	return 1
}

// textbookValue returns a variable's value or a row's slack.
func (o *optimum) textbookValue(j int) Number {
	value := o.values[j]
	if j >= o.n {
		value = o.orientation(j) * (value - o.model.RHS(j-o.n))
	}
	tolerance, _ := o.solver.Tolerances(j)
	return denoised(value, tolerance)
}
