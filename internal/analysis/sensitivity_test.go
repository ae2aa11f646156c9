package analysis

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// checkRange re-solves from the optimal basis just inside and just outside each end of a range.
// Inside, the basis holds and the objective follows the slope; outside, it does not hold.
func checkRange(t *testing.T, m *model.Model, moved func(float64) *model.Model, value, low, high, slope Number) {
	t.Helper()
	s, base := solved(t, m)
	holdsAt := func(x float64) (bool, solver.Result) {
		other, err := solver.New(moved(x), solver.Options{})
		if err != nil || other.SetBasis(s.Basis()) != nil {
			t.Fatal(err)
		}
		result := resolved(t, other)
		return result.Status == solver.Optimal && result.Basis == base.Basis, result
	}
	if !(low <= value && value <= high) {
		t.Fatalf("%v is outside its range of %v to %v", value, low, high)
	}
	for way, end := range map[float64]float64{-1: float64(low), 1: float64(high)} {
		inside := float64(value) + 0.9999*(end-float64(value))
		if math.IsInf(end, 0) {
			inside = float64(value) + way*1000
		} else if holds, _ := holdsAt(end + way*1e-4); holds {
			t.Errorf("the basis holds past %v, the end of the range of %v", end, value)
		}
		want := base.Objective + float64(slope)*(inside-float64(value))
		if holds, result := holdsAt(inside); !holds || !lptest.Near(result.Objective, want, 1e-9) {
			t.Errorf("at %v, inside %v to %v: %+v, want %v on the same basis", inside, low, high, result, want)
		}
	}
}

func relationOf(m *model.Model, i int) string {
	switch lower, upper := m.RowLower[i], m.RowUpper[i]; {
	case lower == upper:
		return "="
	case math.IsInf(lower, 0):
		return "<="
	case math.IsInf(upper, 0):
		return ">="
	}
	return "two-sided"
}

func TestRangesHoldInsideAndNotOutside(t *testing.T) {
	seen := tally{}
	eachRandom(t, 400, true, func(t *testing.T, m *model.Model) {
		r := report(t, Request{Model: m})
		for j, v := range r.Variables {
			checkRange(t, m, func(x float64) *model.Model { return withCost(m, j, x) }, v.Cost, v.CostLow, v.CostHigh, v.Value)
		}
		for i, c := range r.Constraints {
			if !math.IsNaN(float64(c.RHS)) {
				seen[fmt.Sprint(m.Sense, relationOf(m, i), c.Slack > 0)]++
				checkRange(t, m, func(x float64) *model.Model { return withRHS(m, i, x) }, c.RHS, c.RHSLow, c.RHSHigh, c.Dual)
			}
		}
	})
	for _, sense := range []model.Sense{model.Minimize, model.Maximize} {
		for _, relation := range []string{"<=", ">=", "=", "two-sided"} {
			seen.require(t, fmt.Sprint(sense, relation, false), fmt.Sprint(sense, relation, relation != "="))
		}
	}
}

// slopeOf returns the objective's slope by a small step of a right-hand side, infinite if that is infeasible.
func slopeOf(t *testing.T, m *model.Model, i int, step float64, objective Number) float64 {
	_, result := solved(t, withRHS(m, i, m.RHS(i)+step))
	if result.Status == solver.Infeasible {
		result.Objective = math.Inf(1 - 2*int(m.Sense))
	}
	return (result.Objective - float64(objective)) / step
}

func TestOneSidedPricesAreTheSlopesOnEachSide(t *testing.T) {
	seen := tally{}
	eachRandom(t, 500, true, func(t *testing.T, m *model.Model) {
		r := report(t, Request{Model: m})
		for i, c := range r.Constraints {
			left, right := c.Dual, c.Dual
			if c.DualLeft != nil {
				left, right = *c.DualLeft, *c.DualRight
				if seen[fmt.Sprint("finite ", !math.IsInf(float64(left-right), 0))]++; !r.Degenerate || lptest.Near(float64(left), float64(right), 1e-9) {
					t.Errorf("%s has two prices, %v and %v; degenerate: %v", c.Name, left, right, r.Degenerate)
				}
			}
			wantLeft, wantRight := slopeOf(t, m, i, -0x1p-15, r.Objective), slopeOf(t, m, i, 0x1p-15, r.Objective)
			if !lptest.Near(float64(left), wantLeft, 1e-5) || !lptest.Near(float64(right), wantRight, 1e-5) || r.UnpricedRows > 0 {
				t.Errorf("%s: prices %v and %v, want %v and %v", c.Name, left, right, wantLeft, wantRight)
			}
		}
	})
	seen.require(t, "finite true", "finite false")
}

// isUnique reports whether every variable keeps its value when its cost is nudged either way.
func isUnique(t *testing.T, m *model.Model, r *Report) bool {
	for j, v := range r.Variables {
		for _, nudge := range []float64{-1e-5, 1e-5} {
			if s, _ := solved(t, withCost(m, j, m.Cost[j]+nudge)); !lptest.Near(s.Value(j), float64(v.Value), 1e-7) {
				return false
			}
		}
	}
	return true
}

func TestAlternativeOptimaAreFlaggedOnlyIfTheyExist(t *testing.T) {
	seen := tally{}
	eachRandom(t, 1000, true, func(t *testing.T, m *model.Model) {
		r, brief := report(t, Request{Model: m}), report(t, Request{Model: m, Brief: true})
		if want := !isUnique(t, m, r); *r.AlternativeOptima != want || *brief.AlternativeOptima != want || brief.Variables != nil {
			t.Errorf("alternative optima: %v, and in brief %v; want %v", *r.AlternativeOptima, *brief.AlternativeOptima, want)
		}
		tied := slices.ContainsFunc(r.Variables, func(v Variable) bool { return v.CostLow == v.Cost || v.CostHigh == v.Cost })
		seen[fmt.Sprint(tied, *r.AlternativeOptima)]++
	})
	seen.require(t, "true true", "true false", "false false")
}

func TestTheCorpusIsExplained(t *testing.T) {
	lptest.EachKnown(t, []string{"netlib"}, nil, func(t *testing.T, known lptest.Known) {
		m := known.Read(t)
		if size := len(m.A.Index); size > 2500 && !lptest.Slow() || size > 20_000 {
			t.Skip("a large model")
		}
		r := report(t, Request{Model: m, AllPrices: true})
		if r.AlternativeOptima == nil || r.UnpricedRows > 0 {
			t.Errorf("alternative optima: %v; %d rows have no one-sided prices", r.AlternativeOptima, r.UnpricedRows)
		}
		// The objective is convex in a right-hand side, so the dual lies between the two prices.
		for _, c := range r.Constraints {
			if slack := 1e-6 * (1 + Number(math.Abs(float64(c.Dual)))); c.DualLeft != nil && m.Sense == model.Minimize &&
				!(*c.DualLeft <= c.Dual+slack && c.Dual-slack <= *c.DualRight) {
				t.Errorf("%s: the dual %v is not between %v and %v", c.Name, c.Dual, *c.DualLeft, *c.DualRight)
			}
		}
	})
}
