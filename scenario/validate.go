package scenario

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/internal/sample"
	"github.com/lpsweep/lpsweep/internal/sweepfile"
	"github.com/lpsweep/lpsweep/model"
)

// validate checks a decoded plan for all that its users index by, so that none of them panics.
func (p *Plan) validate() error {
	origin := p.Family.Origin
	if err := origin.Validate(); err != nil {
		return errors.New(err.Error()) // not the user's input, so not marked as such
	}
	variables, rows := origin.NumVariables(), origin.NumRows()
	if b := p.base; len(b.Cost) != variables || len(b.Lower) != variables || len(b.Upper) != variables ||
		len(b.RowLower) != rows || len(b.RowUpper) != rows {
		return errors.New("the base model has another size")
	}
	if len(p.Family.Directions) != len(p.Parameters) {
		return errors.New("directions and parameters differ in number")
	}
	for k, d := range p.Family.Directions {
		q := p.Parameters[k]
		if !validTerms(d.RHS, rows) || !validTerms(d.Cost, variables) || !validTerms(d.Lower, variables) ||
			!validTerms(d.Upper, variables) || !allFinite(q.Base, q.Low, q.High, q.From, q.To) {
			return fmt.Errorf("parameter %q is out of range", q.Name)
		}
	}
	subjects := map[OutputKind]int{
		Slope: len(p.Parameters), Total: 1,
		Value: variables, ReducedCost: variables, CostLow: variables, CostHigh: variables,
		Dual: rows, Slack: rows, Activity: rows, RHSLow: rows, RHSHigh: rows,
	}
	for _, o := range p.Outputs {
		if o.Index < 0 || o.Index >= subjects[o.Kind] || !validTerms(o.Terms, variables) {
			return fmt.Errorf("output %q is out of range", o.Column)
		}
	}
	if p.Count < 1 || p.Count > sweepfile.MaxScenarios || p.Chunk < 0 || p.IterationLimit < 0 || !p.validDesign() {
		return errors.New("the design does not add up")
	}
	return nil
}

func (p *Plan) validDesign() bool {
	if len(p.axes) != len(p.Parameters) {
		return len(p.axes) == 0 // a plan that was put together in Go, which Fill refuses
	}
	sum, product, listed := 0.0, 1.0, true
	for k, a := range p.axes {
		if a.size != p.Parameters[k].Points || !allFinite(a.list...) || !allFinite(a.shares...) {
			return false
		}
		if a.size < 0 || (a.list != nil && int64(len(a.list)) != a.size) || (a.shares != nil && int64(len(a.shares)) != a.size) {
			return false
		}
		sum, product = sum+float64(a.size), product*float64(a.size)
		listed = listed && int64(len(a.list)) == a.size
	}
	switch p.Design {
	case Grid:
		return product == float64(p.Count)
	case OneAtATime:
		return sum == float64(p.Count)
	case Sobol:
		return listed && len(p.axes) <= sample.MaxSobolDimensions
	case Random, LHS:
		return listed
	}
	return p.Design == Table
}

func validTerms(terms []model.Term, size int) bool {
	return !slices.ContainsFunc(terms, func(t model.Term) bool { return t.Index < 0 || t.Index >= size || !allFinite(t.Weight) })
}

func allFinite(xs ...float64) bool {
	return !slices.ContainsFunc(xs, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) })
}
