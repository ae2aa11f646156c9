package engine_test

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/engine"
	"github.com/lpsweep/lpsweep/internal/lptest"
)

// faultyContext panics in the chosen attempts of the simplex, each of which asks for Done once.
// By then the solver has taken the scenario's data, and has yet to pivot.
type faultyContext struct {
	context.Context
	attempts int
	faults   []int
}

func (c *faultyContext) Done() <-chan struct{} {
	c.attempts++
	if slices.Contains(c.faults, c.attempts) {
		panic("a planted fault")
	}
	return nil
}

func TestAPanicCostsAtMostItsOwnRow(t *testing.T) {
	t.Parallel()
	for seed, design := range designs {
		for errorRows, faults := range [][]int{{3}, {3, 4}} { // in a warm solve, and in the cold one after it
			t.Run(fmt.Sprint(design, faults), func(t *testing.T) {
				r := lptest.Rand(seed)
				s := generateSweep(t, lptest.Network(r, 12), seed+3*len(designs), r)
				s.plan.IterationLimit = 0
				e, b, encoder := s.newEngine(), new(batch.Batch), batch.NewEncoder(s.plan)
				want := encoder.Append(nil, s.solve(e, b, 0, int(s.plan.Count)))

				check(t, e.Solve(&faultyContext{Context: t.Context(), faults: faults}, b))
				crashes := e.Crashes()
				if len(crashes) != len(faults) || !strings.Contains(crashes[0].String(), "solver.(*Solver).solve") {
					t.Fatalf("crashes: %v", crashes)
				}
				for at, status := range b.Status {
					if errorRows > 0 && int64(at) == crashes[0].Scenario {
						if status != batch.Error || !strings.HasSuffix(b.Reasons[b.Reason[at]], "a planted fault") {
							t.Errorf("scenario %d is %v, with the reasons %q", at, status, b.Reasons)
						}
					} else if err := s.fault(b, at, 1e-8); err != nil {
						t.Errorf("scenario %d: %v", at, err)
					}
				}
				if !bytes.Equal(encoder.Append(nil, s.solve(e, b, 0, int(s.plan.Count))), want) {
					t.Error("the chunk has other bytes after a crash")
				}
			})
		}
	}
}

func joineryLine(t *testing.T) sweep {
	return prepare(t, lptest.Parse(t, joinery), "[parameters.hours]\nrange = [1, 80]\npoints = 200\nset.rhs = 'labour'\n"+solutionOutputs, "")
}

// A line's rows are read at both ends of each basis: after a solve, and after a slide.
func TestAPanicInASlideCostsNoRow(t *testing.T) {
	s := joineryLine(t)
	for fault := 1; fault <= 6; fault++ {
		e, b, reads := s.newEngine(), new(batch.Batch), 0
		e.BeforeFirstOutput(func() {
			reads++
			if reads == fault {
				panic("a planted fault")
			}
		})
		check(t, s.plan.Fill(&b.Input, 0, int(s.plan.Count)))
		check(t, e.Solve(t.Context(), b))
		if counts := s.verify(b, 1, 1e-12); len(e.Crashes()) != 1 || counts[batch.Optimal] != b.Input.Len {
			t.Errorf("at read %d: %d crashes, and the counts %v", fault, len(e.Crashes()), counts)
		}
	}
}

func TestPanicsBeforeTheFirstChunkCostNoRow(t *testing.T) {
	t.Parallel()
	s := joineryLine(t)
	every := make([]int, 10_000)
	for k := range every {
		every[k] = k + 1
	}
	for _, faults := range [][]int{{1}, {2}, every} {
		var err error
		s.start, err = engine.Prepare(&faultyContext{Context: t.Context(), faults: faults}, s.plan)
		check(t, err)
		if len(s.start.Crashes) == 0 {
			t.Errorf("no crash is kept of %d", len(faults))
		}
		s.verify(s.solveWhole(), 1, 1e-8)
	}
}
