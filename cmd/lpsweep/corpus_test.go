package main

import (
	"encoding/json"
	"os/exec"
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
)

func TestCorpusThroughSolve(t *testing.T) {
	for method, slow := range map[string][]string{
		"dual":   nil,
		"primal": {"netlib/dfl001"},
	} {
		t.Run(method, func(t *testing.T) {
			lptest.EachKnown(t, []string{"netlib", "kennington", "infeasible", "applied"}, slow, func(t *testing.T, known lptest.Known) {
				output, err := exec.CommandContext(t.Context(), "lpsweep", "solve", known.Path, "--json", "--brief", "--method", method).Output()
				var got struct {
					Status    string
					Objective float64
				}
				if err == nil {
					err = json.Unmarshal(output, &got)
				}
				if err != nil || got.Status != known.Status || !lptest.Near(got.Objective, known.Objective, 1e-7) {
					t.Errorf("got %s (%v), want %s %v", output, err, known.Status, known.Objective)
				}
			})
		})
	}
}
