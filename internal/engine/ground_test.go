package engine_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/lptest"
)

// These sweeps have one parameter over 0, 1, ..., 10, and a letter for each scenario's status.
var grounds = []struct{ name, model, effects, want string }{
	{"an infeasible base", "min; x1 + 2 x2; st; need: x1 + x2 >= 8; have: x1 + x2 <= 0", "add.rhs = 'have'", "iiiiiiiiooo"},
	{"an unbounded base", "max; 9 x1 - x2; st; x1 - x2 <= 4", "add.cost = { x2 = -1 }", "uuuuuuuuooo"},
	{"a base both primal and dual infeasible", "max; 9 x1 - x2; st; x1 - x2 <= 4; gap: x1 - x2 >= 10",
		"add.cost = { x2 = -1 }\nadd.rhs = { gap = -1 }", "iiiiiiuuooo"},
	{"no optimum anywhere", "max; x1 + x2; st; gap: x1 <= -5", "add.rhs = 'gap'", "iiiiiuuuuuu"},
	{"one feasible scenario", "min; x1 + x2; st; x1 = 1; same: x1 = 0", "set.rhs = 'same'", "ioiiiiiiiii"},
	{"a lower bound that crosses", "max; x1 + x2; st; x1 + x2 <= 20; bounds; x1 <= 3", "set.lower = 'x1'", "ooooiiiiiii"},
	{"bounds that start crossed", "min; x1 - x2; st; x2 - x1 <= 2; bounds; x1 >= 7", "set.upper = 'x1'", "iiiiiiioooo"},
	{"bounds that cross from both sides", "max; x1 - x2; st; x1 + x2 >= 5; bounds; 1 <= x1 <= 9",
		"add.lower = 'x1'\nadd.upper = { x1 = -1 }", "oooooiiiiii"},
	{"a fixed variable that opens", "max; x1 - x2; st; x1 - 2 x2 <= 5; bounds; x1 = 0", "add.upper = 'x1'", "ooooooooooo"},
	{"no rows", "max; x1 - 6 x2; bounds; x1 <= 2", "add.cost = 'x2'", "ooooooouuuu"},
}

func TestGroundWithoutAnOptimum(t *testing.T) {
	for _, c := range grounds {
		for design, values := range map[string]string{
			"'grid'": "range = [0, 10]\nstep = 1", "'one-at-a-time'": "range = [0, 10]\nstep = 1", "'table'\ntable = 'cases.csv'": "",
		} {
			t.Run(c.name+"/"+strings.Split(design, "'")[1], func(t *testing.T) {
				m, outputs := lptest.Parse(t, c.model), solutionOutputs
				if m.NumRows() == 0 {
					outputs = "[output]\nvariables = '*'\nreduced_costs = '*'"
				}
				text := fmt.Sprintf("[sweep]\ndesign = %s\n[parameters.p]\n%s\n%s\n%s", design, values, c.effects, outputs)
				s := prepare(t, m, text, "p\n0\n1\n2\n3\n4\n5\n6\n7\n8\n9\n10\n")
				b := s.solveWhole()
				got := ""
				for _, status := range b.Status {
					got += "oiule"[status : status+1]
				}
				if got != c.want {
					t.Errorf("statuses %s, want %s", got, c.want)
				}
				s.verify(b, 1, 1e-12)
			})
		}
	}
}

const joinery = "max; 3 x1 + x2 + 2 x3; st; x1 + x2 + 3 x3 <= 30; labour: 2 x1 + 2 x2 + 5 x3 <= 24; 4 x1 + x2 + 2 x3 <= 36"

// The profit is 1.5 an hour up to 18 hours, 1/6 more for each up to 60, and then flat.
func TestLineHasItsKinksWithAPivotAtEach(t *testing.T) {
	s := prepare(t, lptest.Parse(t, joinery), "[parameters.hours]\nrange = [0.05, 79.95]\npoints = 800\nset.rhs = 'labour'\n[output]\nslopes = '*'", "")
	b := s.solveWhole()
	regions, pivots := map[int64]float64{}, int32(0)
	for at, hours := range b.Input.Values[0] {
		profit, slope := min(1.5*hours, 24+hours/6, 34), 0.0
		if hours < 18 {
			slope = 1.5
		} else if hours < 60 {
			slope = 1.0 / 6
		}
		if !lptest.Near(b.Objective[at], profit, 1e-13) || !lptest.Near(b.Outputs[0][at], slope, 1e-13) {
			t.Fatalf("at %v hours: profit %v and slope %v, want %v and %v", hours, b.Objective[at], b.Outputs[0][at], profit, slope)
		}
		regions[b.Basis[at]] = slope
		pivots += b.Iterations[at]
	}
	if len(regions) != 3 || pivots < 2 || pivots > 3 { // the third is on the way from the centre
		t.Errorf("%d pivots, and these slopes by basis: %v", pivots, regions)
	}
}

func TestIterationLimitHoldsForEachScenario(t *testing.T) {
	r := lptest.Rand(5)
	m := lptest.Random(r, lptest.Shape{Rows: 40, Variables: 60, Density: 0.15, Solvable: true})
	for j := range m.Lower {
		m.Lower[j], m.Upper[j] = max(m.Lower[j], -40), min(m.Upper[j], 40)
	}
	const limit = 4
	sweepOf := func(values string) sweep {
		const text = "[sweep]\niteration_limit = %d\n[parameters.p]\n%s\nadd.cost = { 'x1*' = 1, 'x2*' = -1, 'x3*' = 2 }\n%s"
		return prepare(t, m, fmt.Sprintf(text, limit, values, solutionOutputs), "")
	}
	// Small steps take few pivots each and many in all. Long jumps take too many.
	for values, wantLimits := range map[string]bool{"range = [0, 50]\npoints = 600": false, "values = [-90, 0, 90]": true} {
		s := sweepOf(values)
		b := s.solveWhole()
		total, limited := int32(0), 0
		for at, pivots := range b.Iterations {
			if total += pivots; pivots > limit {
				t.Fatalf("scenario %d took %d pivots", at, pivots)
			}
			if b.Status[at] == batch.Limit && pivots == limit && b.Reasons[b.Reason[at]] != "" {
				limited++
			} else if err := s.fault(b, at, 1e-9); err != nil {
				t.Fatalf("scenario %d: %v", at, err)
			}
		}
		if wantLimits && limited == 0 || !wantLimits && (int(total) < 10*limit || limited > 0) {
			t.Errorf("%s: %d pivots, and %d scenarios at the limit", values, total, limited)
		}
	}
}

// A cap that was rounded from the least use of utilities, 3448.87869275 or so.
func TestRoundedCapIsAnswered(t *testing.T) {
	s := loadArchive(t, "testdata/edge.txtar")
	b := s.solveWhole()
	for at, limit := range b.Input.Values[0] {
		status := b.Status[at]
		if status > batch.Infeasible || limit > 3448.8787 && status != batch.Optimal || limit < 3448.878 && status != batch.Infeasible ||
			status == batch.Optimal && !lptest.Near(b.Objective[at], 1805.6549, 1e-7) && limit < 3448.8787 {
			t.Errorf("at %v: %v %v (%s)", limit, status, b.Objective[at], reason(b, at))
		}
	}
}
