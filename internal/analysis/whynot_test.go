package analysis

import (
	"math"
	"slices"
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// withOnly returns the model with no objective and no limits but the given ones.
func withOnly(m *model.Model, kept []Limit) *model.Model {
	only := m.Clone()
	clear(only.Cost)
	only.Lower, only.RowLower = slices.Repeat([]float64{math.Inf(-1)}, len(m.Lower)), slices.Repeat([]float64{math.Inf(-1)}, m.NumRows())
	only.Upper, only.RowUpper = slices.Repeat([]float64{math.Inf(1)}, len(m.Lower)), slices.Repeat([]float64{math.Inf(1)}, m.NumRows())
	for _, limit := range kept {
		switch j, i := slices.Index(m.VariableNames, limit.Name), slices.Index(m.RowNames, limit.Name); limit.Kind + limit.Relation {
		case "bound>=":
			only.Lower[j] = m.Lower[j]
		case "bound<=":
			only.Upper[j] = m.Upper[j]
		case "constraint>=":
			only.RowLower[i] = m.RowLower[i]
		case "constraint<=":
			only.RowUpper[i] = m.RowUpper[i]
		}
	}
	return only
}

// checkIrreducible solves from nothing with every limit, and without each of about that many.
func checkIrreducible(t *testing.T, m *model.Model, c *Conflict, trials int) {
	t.Helper()
	if _, result := solved(t, withOnly(m, c.Limits)); result.Status != solver.Infeasible || !c.Irreducible {
		t.Fatalf("the conflict is %v; irreducible: %v", result.Status, c.Irreducible)
	}
	for k := 0; k < len(c.Limits); k += 1 + len(c.Limits)/trials {
		if _, result := solved(t, withOnly(m, slices.Delete(slices.Clone(c.Limits), k, k+1))); result.Status == solver.Infeasible {
			t.Errorf("the conflict does not need %+v", c.Limits[k])
		}
	}
}

func checkRay(t *testing.T, m *model.Model, r *Report) {
	t.Helper()
	rates, gain := make([]float64, m.NumVariables()+m.NumRows()), 0.0
	for _, entry := range r.Ray {
		j := slices.Index(m.VariableNames, entry.Name)
		rates[j], gain = float64(entry.Value), gain+m.Cost[j]*float64(entry.Value)
		rows, coefficients := m.A.Column(j)
		for k, i := range rows {
			rates[m.NumVariables()+int(i)] += coefficients[k] * rates[j]
		}
	}
	for j, rate := range rates {
		if lower, upper := limits(m, j); rate < -1e-9 && !math.IsInf(lower, 0) || rate > 1e-9 && !math.IsInf(upper, 0) {
			t.Errorf("the ray %v meets a limit of variable %d", r.Ray, j)
		}
	}
	if !lptest.Near(float64(r.RayGain), gain, 1e-9) || math.Abs(gain) < 1e-9 || gain > 0 != (m.Sense == model.Maximize) {
		t.Errorf("the ray %v changes the objective by %v, and is said to by %v", r.Ray, gain, r.RayGain)
	}
}

func TestConflictsAndRaysOfRandomModels(t *testing.T) {
	seen := tally{}
	eachRandom(t, 1000, false, func(t *testing.T, m *model.Model) {
		r := report(t, Request{Model: m})
		switch seen[r.Status]++; r.Status {
		case "infeasible":
			checkIrreducible(t, m, r.Conflict, 100)
		case "unbounded":
			checkRay(t, m, r)
		}
	})
	seen.require(t, "infeasible", "unbounded")
}

func TestConflictsOfTheCorpus(t *testing.T) {
	lptest.EachKnown(t, []string{"infeasible"}, []string{"infeasible/gosh"}, func(t *testing.T, known lptest.Known) {
		m := known.Read(t)
		checkIrreducible(t, m, report(t, Request{Model: m}).Conflict, lptest.Seeds(8))
	})
}

func TestTheFilterDropsWhatAProofDoesNotNeed(t *testing.T) {
	m := lptest.Parse(t, "min; a; st; low: a + b >= 5; high: a + b <= 4; higher: a + b <= 3; other: a - b <= 1")
	proof := []model.Term{{Index: 0, Weight: -1}, {Index: 2, Weight: -1}, {Index: 3, Weight: 1}, {Index: 4, Weight: 1}, {Index: 5, Weight: 1}}
	members, irreducible, err := irreducibleConflict(t.Context(), m, proof)
	if err != nil || len(members) != 2 {
		t.Fatalf("%v, %v", members, err)
	}
	checkIrreducible(t, m, describeConflict(m, members, irreducible), 100)
}

func TestBoundsThatCrossAreAConflict(t *testing.T) {
	m := lptest.Parse(t, "min; a + b; st; a + b >= 1")
	m.Lower[1], m.Upper[1] = 3, 2
	c := report(t, Request{Model: m}).Conflict
	if checkIrreducible(t, m, c, 100); !slices.Equal(c.Bounds, []string{"b"}) || len(c.Limits) != 2 {
		t.Errorf("%+v", c)
	}
}
