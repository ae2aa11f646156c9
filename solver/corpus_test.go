package solver_test

import (
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/solver"
)

var bothMethods = []solver.Options{{Method: solver.Dual}, {Method: solver.Primal}}

func knownAnswer(known lptest.Known) answer {
	if known.Status == "infeasible" {
		return noPoint
	}
	return optimalAt(known.Objective)
}

func TestCorpusCold(t *testing.T) {
	slow := []string{"netlib/dfl001", "netlib/pilot87"} // the command's tests solve these too
	for _, options := range bothMethods {
		t.Run(optionsName(options), func(t *testing.T) {
			lptest.EachKnown(t, []string{"netlib", "kennington", "infeasible", "applied"}, slow, func(t *testing.T, known lptest.Known) {
				s := track(t, known.Read(t), options)
				if err := s.fault(s.solve(), knownAnswer(known), 1e-7); err != nil {
					t.Fatal(err)
				}
				if again := s.solve(); known.Status == "optimal" && again.Iterations != 0 {
					t.Errorf("solving the optimum again takes %d pivots", again.Iterations)
				}
			})
		})
	}
}

func TestCorpusShuffledAndRescaled(t *testing.T) {
	lptest.EachKnown(t, []string{"netlib"}, []string{"netlib/dfl001", "netlib/pilot87"}, func(t *testing.T, known lptest.Known) {
		m := known.Read(t)
		for seed, options := range bothMethods {
			s := track(t, lptest.Disguise(lptest.Rand(seed), m, 10), options)
			if err := s.fault(s.solve(), knownAnswer(known), 1e-6); err != nil {
				t.Errorf("seed %d, %s: %v", seed, optionsName(options), err)
			}
		}
	})
}
