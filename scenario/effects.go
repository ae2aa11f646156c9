package scenario

import (
	"fmt"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/internal/sweepfile"
	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/model"
)

// entry is one number of the model that a parameter can move.
type entry struct {
	target string // rhs, cost, lower or upper
	index  int
}

// familyBuilder turns effects into directions, and clears the origin's entries that they replace.
type familyBuilder struct {
	base   *model.Model
	names  namespaces
	family model.Family
	owners map[entry]string // the parameter that sets or scales each entry
	byRow  *model.Matrix    // made when a price needs it
}

func newFamilyBuilder(base *model.Model, names namespaces) *familyBuilder {
	return &familyBuilder{base: base, names: names, family: model.Family{Origin: base.Clone()}, owners: map[entry]string{}}
}

// add appends a parameter's direction. It returns the value at which the parameter leaves the
// model as it is, or NaN if its effects name no such value.
func (f *familyBuilder) add(spec *sweepfile.Parameter) (neutral float64, err error) {
	var d model.Direction
	for i, effect := range spec.Effects {
		terms, err := f.spaceOf(effect.Target).terms(effect.Names)
		if err != nil {
			return 0, fmt.Errorf("%s.%s %w", effect.Verb, effect.Target, err)
		}
		if own := f.neutral(effect, terms); i == 0 {
			neutral = own
		} else if own != neutral || effect.Verb == "set" {
			neutral = math.NaN()
		}
		if effect.Verb != "add" {
			if err := f.replace(spec.Name, effect, terms); err != nil {
				return 0, err
			}
		}
		switch effect.Target {
		case "rhs":
			d.RHS = append(d.RHS, terms...)
		case "cost":
			d.Cost = append(d.Cost, terms...)
		case "price":
			before := len(d.Cost)
			d.Cost = f.appendPrices(d.Cost, terms)
			if err := f.names.rows.count(len(d.Cost) - before); err != nil {
				return 0, fmt.Errorf("add.price %w", err)
			}
		case "lower":
			d.Lower = append(d.Lower, terms...)
		case "upper":
			d.Upper = append(d.Upper, terms...)
		}
	}
	f.family.Directions = append(f.family.Directions, d)
	return neutral, nil
}

func (f *familyBuilder) spaceOf(target string) *namespace {
	switch target {
	case "rhs":
		return f.names.constraints
	case "price":
		return f.names.rows
	}
	return f.names.variables
}

func (f *familyBuilder) neutral(effect sweepfile.Effect, terms []model.Term) float64 {
	switch {
	case effect.Verb == "scale":
		return 1
	case effect.Verb == "add":
		return 0
	case len(terms) == 1:
		if t := f.baseValue(entry{effect.Target, terms[0].Index}) / terms[0].Weight; math.Abs(t) < sweepfile.Infinity {
			return t + 0 // never -0
		}
	}
	return math.NaN()
}

func (f *familyBuilder) baseValue(e entry) float64 {
	if e.target == "rhs" {
		return f.base.RHS(e.index)
	}
	return vectorOf(f.base, e.target)[e.index]
}

func vectorOf(m *model.Model, target string) []float64 {
	switch target {
	case "lower":
		return m.Lower
	case "upper":
		return m.Upper
	}
	return m.Cost
}

// replace zeroes the origin's entries under a set or a scale, and gives a scale's terms their weights.
func (f *familyBuilder) replace(parameter string, effect sweepfile.Effect, terms []model.Term) error {
	origin := f.family.Origin
	for k, t := range terms {
		e := entry{effect.Target, t.Index}
		if owner, taken := f.owners[e]; taken {
			return f.conflict(owner, parameter, effect, e)
		}
		f.owners[e] = parameter
		value := f.baseValue(e)
		if effect.Verb == "scale" {
			if terms[k].Weight = value; math.IsInf(value, 0) {
				continue // the entry stays infinite, so finish drops the term
			}
		}
		if e.target == "rhs" {
			origin.RowLower[e.index] -= value
			origin.RowUpper[e.index] -= value
		} else {
			vectorOf(origin, e.target)[e.index] = 0
		}
	}
	return nil
}

func (f *familyBuilder) conflict(owner, parameter string, effect sweepfile.Effect, e entry) error {
	who := fmt.Sprintf("parameters %q and %q both set or scale it", owner, parameter)
	if owner == parameter {
		who = fmt.Sprintf("parameter %q both sets and scales it", parameter)
	}
	return userinput.Errorf("%s.%s %q: %s; narrow the names, or make one an add, which stacks",
		effect.Verb, effect.Target, f.spaceOf(e.target).index.Names()[e.index], who)
}

// appendPrices appends the weighted coefficients of the given rows to costs.
func (f *familyBuilder) appendPrices(costs, rows []model.Term) []model.Term {
	if f.byRow == nil {
		f.byRow = new(f.base.A.Transpose(f.base.NumRows()))
	}
	for _, row := range rows {
		variables, coefficients := f.byRow.Column(row.Index)
		for k, j := range variables {
			costs = append(costs, model.Term{Index: int(j), Weight: row.Weight * coefficients[k]})
		}
	}
	return costs
}

// finish sums each direction's terms by entry, and drops those that move nothing. It comes last
// because a set makes an infinite bound finite for the adds of every parameter.
func (f *familyBuilder) finish() model.Family {
	tidy := func(terms []model.Term, origin []float64) []model.Term {
		terms = slices.DeleteFunc(merged(terms, sumOfWeights), func(t model.Term) bool {
			return t.Weight == 0 || (origin != nil && math.IsInf(origin[t.Index], 0))
		})
		if len(terms) == 0 {
			return nil
		}
		return terms
	}
	for k, d := range f.family.Directions {
		f.family.Directions[k] = model.Direction{
			RHS: tidy(d.RHS, nil), Cost: tidy(d.Cost, nil),
			Lower: tidy(d.Lower, f.family.Origin.Lower), Upper: tidy(d.Upper, f.family.Origin.Upper),
		}
	}
	return f.family
}
