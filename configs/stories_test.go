// Package configs holds example sweeps. Its test holds them to what their comments tell.
package configs

import (
	"math"
	"slices"
	"testing"

	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/solver"
)

// fact is a figure from a story. The column "reason" stands for an infeasible scenario.
type fact struct {
	theta     []float64
	column    string
	low, high float64
}

func at(theta ...float64) []float64 { return theta }

var stories = map[string][]fact{
	"factory.toml": {
		{at(24, 2), "objective", 28, 28}, {at(24, 2), "x_chairs", 8, 8}, {at(24, 2.1), "x_tables", 0, 0}, {at(24, 2.2), "x_tables", 1, 9},
		{at(19, 2), "dual_labour", 1. / 6, 1. / 6}, {at(61, 2), "dual_labour", 0, 0}, {at(2, 2), "objective", 3, 3}, {at(1, 2), "reason", 0, 0},
	},
	"diet.toml": {
		{at(92, 9), "dual_protein", 0, 0}, {at(92, 9), "objective", 1.865, 1.875},
		{at(100, 9), "dual_protein", 0.005, 0.015}, {at(220, 9), "dual_protein", 0.155, 0.165}, {at(230, 2), "reason", 0, 0},
	},
	"transport.toml": {
		{at(1, 0, 420, 260, 300, 120, 21), "objective", 12160, 12160}, {at(1, 0, 420, 260, 300, 120, 21), "dual_mill_port", -7, -7},
		{at(1, 0, 280, 260, 300, 120, 21), "objective", 12160, 12160}, {at(1, 0, 560, 260, 0, 60, 21), "reason", 0, 0},
	},
	"dispatch.toml": {
		{at(1, 30, 600), "dual_co2", -14.5, -13.5}, {at(1, 30, 500), "dual_co2", -28.5, -27.5}, {at(1, 30, 350), "dual_co2", -48.5, -47.5},
		{at(1, 30, 220), "dual_co2", -1000, -150}, {at(1, 30, 200), "reason", 0, 0},
		{at(1, 30, 700), "activity_co2", 620e3, 640e3}, {at(2, 30, 700), "activity_co2", 0, 420e3},
	},
}

func TestStories(t *testing.T) {
	for name, facts := range stories {
		plan, err := scenario.Load(name)
		if err != nil || len(plan.Notes) > 0 {
			t.Fatal(name, err, plan)
		}
		for _, f := range facts {
			s, err := solver.New(plan.Family.At(f.theta), solver.Options{})
			if err != nil {
				t.Fatal(err)
			}
			result, err := s.Solve(t.Context())
			got := result.Objective
			if k := slices.IndexFunc(plan.Outputs, func(o scenario.Output) bool { return o.Column == f.column }); k >= 0 {
				read := map[scenario.OutputKind]func(int) float64{scenario.Value: s.Value, scenario.Dual: s.Dual, scenario.Activity: s.Activity}
				got = read[plan.Outputs[k].Kind](plan.Outputs[k].Index)
			}
			if infeasible := f.column == "reason"; err != nil || infeasible != (result.Status == solver.Infeasible) ||
				math.IsNaN(got) || got < f.low-1e-9 || got > f.high+1e-9 {
				t.Errorf("%s: %+v, but it is %s with %g (%v)", name, f, result.Status, got, err)
			}
		}
	}
}
