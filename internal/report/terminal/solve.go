package terminal

import (
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/lpsweep/lpsweep/internal/analysis"
	"github.com/lpsweep/lpsweep/internal/words"
)

// WriteReport shows the outcome of one solve.
func WriteReport(w io.Writer, r *analysis.Report) error {
	p := newPage(w)
	p.outcome(r)
	if len(r.Steps) > 0 {
		p.steps(r.Steps)
	}
	if r.Dictionary != nil {
		p.dictionary(r.Dictionary)
	}
	if len(r.Variables) > 0 {
		p.variables(r.Variables)
	}
	if len(r.Constraints) > 0 {
		p.constraints(r.Constraints)
	}
	p.caveats(r)
	if r.Conflict != nil {
		p.conflict(r.Conflict)
	}
	if r.Repair != nil {
		p.repair(r.Repair)
	}
	if r.Ray != nil {
		p.ray(r)
	}
	return p.Flush()
}

func (p *page) outcome(r *analysis.Report) {
	if len(r.Parameters) > 0 {
		p.linef(plain, "At %s", assignments(r.Parameters))
	}
	pivots := words.Counted(r.Iterations, "pivot")
	switch {
	case r.Status == "optimal":
		p.linef(green, "Optimal: the %sum is %s, after %s.", r.Sense[:len("maxim")], digits(float64(r.Objective), 10), pivots)
	case r.Conflict != nil:
		p.linef(red, "Infeasible, after %s.", pivots)
	case r.Ray != nil:
		p.linef(red, "Unbounded, after %s.", pivots)
	default:
		p.linef(red, "Status %s, after %s: %s", r.Status, pivots, r.Reason)
	}
}

func (p *page) steps(steps []analysis.Step) {
	rows := make([][]string, len(steps))
	for k, s := range steps {
		if rows[k] = []string{strconv.Itoa(k + 1), strconv.Itoa(s.Phase), s.Entering, s.Leaving, number(s.Objective)}; s.Entering == s.Leaving {
			rows[k][3] = "(to its other bound)"
		}
	}
	p.table("rrllr", []string{"Pivot", "Phase", "Enters", "Leaves", "Objective"}, rows)
}

func (p *page) variables(variables []analysis.Variable) {
	rows := make([][]string, len(variables))
	for k, v := range variables {
		rows[k] = numbers(v.Name, v.Value, v.ReducedCost, v.Cost, v.CostLow, v.CostHigh)
	}
	p.table("lrrrrr", []string{"Variable", "Value", "Reduced cost", "Cost", "Cost from", "Cost to"}, rows)
}

func (p *page) constraints(constraints []analysis.Constraint) {
	rows := make([][]string, len(constraints))
	for k, c := range constraints {
		if rows[k] = numbers(c.Name, c.Activity, c.Slack, c.Dual, c.RHS, c.RHSLow, c.RHSHigh); math.IsNaN(float64(c.RHS)) {
			rows[k] = rows[k][:2] // a free row only measures
		} else if c.DualLeft != nil {
			rows[k] = append(rows[k], price(*c.DualLeft), price(*c.DualRight))
		}
	}
	headings := []string{"Constraint", "Activity", "Slack", "Shadow price", "RHS", "RHS from", "RHS to"}
	if slices.ContainsFunc(constraints, hasTwoPrices) {
		headings = append(headings, "Left price", "Right price")
	}
	p.table("lrrrrrrrr", headings, rows)
}

func hasTwoPrices(c analysis.Constraint) bool { return c.DualLeft != nil }

func price(x analysis.Number) string {
	if math.IsInf(float64(x), 0) {
		return "infeasible"
	}
	return number(x)
}

func (p *page) caveats(r *analysis.Report) {
	if r.Degenerate || r.AlternativeOptima == nil || *r.AlternativeOptima {
		p.gap()
	}
	if r.Degenerate {
		p.linef(plain, "Degenerate: a basic variable is on a bound, so a price or the plan may hold beyond its range.")
	}
	if slices.ContainsFunc(r.Constraints, hasTwoPrices) {
		p.linef(plain, "Where two prices are given, the left holds for a lower right-hand side and the right for a higher.")
	}
	if r.UnpricedRows > 0 {
		p.linef(plain, "Left and right prices were not worked out for %s; --all-prices takes the time to.", words.Counted(r.UnpricedRows, "row"))
	}
	if r.AlternativeOptima == nil {
		p.linef(plain, "Another plan may be just as good: the search for one came to no answer.")
	} else if *r.AlternativeOptima {
		p.linef(plain, "Alternative optima: another plan is just as good.")
	}
}
