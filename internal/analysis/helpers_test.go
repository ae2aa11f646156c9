package analysis

import (
	"fmt"
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

func report(t *testing.T, request Request) *Report {
	t.Helper()
	r, err := Solve(t.Context(), request)
	if err != nil || !r.Answered {
		t.Fatalf("%+v, %v", r, err)
	}
	return r
}

// solved solves a model from nothing.
func solved(t *testing.T, m *model.Model) (*solver.Solver, solver.Result) {
	t.Helper()
	s, err := solver.New(m, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return s, resolved(t, s)
}

func resolved(t *testing.T, s *solver.Solver) solver.Result {
	t.Helper()
	result, err := s.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// eachRandom runs a subtest on each of some small models, of either sense and with every kind of row and bound.
func eachRandom(t *testing.T, count int, solvable bool, test func(*testing.T, *model.Model)) {
	for seed := range lptest.Seeds(count) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r := lptest.Rand(seed)
			m := lptest.Random(r, lptest.Shape{Rows: r.IntN(7), Variables: 1 + r.IntN(7), Density: 0.7, Solvable: solvable, Degenerate: seed%2 == 0})
			if test(t, m); t.Failed() {
				t.Log(lptest.Text(m))
			}
		})
	}
}

func withRHS(m *model.Model, i int, rhs float64) *model.Model {
	moved, step := m.Clone(), rhs-m.RHS(i)
	moved.RowLower[i] += step
	moved.RowUpper[i] += step
	return moved
}

func withCost(m *model.Model, j int, cost float64) *model.Model {
	moved := m.Clone()
	moved.Cost[j] = cost
	return moved
}

// tally counts the kinds of case that a test has met.
type tally map[string]int

func (seen tally) require(t *testing.T, kinds ...string) {
	t.Helper()
	for _, kind := range kinds {
		if seen[kind] < 10 {
			t.Errorf("too few cases of %s were met: %v", kind, seen)
		}
	}
}
