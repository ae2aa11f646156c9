// Package batchtest makes plans and results for tests, with every column and status and no solver.
// The results-folder fixtures hold these rows, so they must not change.
package batchtest

import (
	"fmt"
	"math"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/scenario"
)

// Plan returns a labelled and weighted plan of count scenarios, for Fill.
func Plan(count int64) *scenario.Plan {
	return &scenario.Plan{
		Name:   "sample",
		Family: model.Family{Origin: &model.Model{Sense: model.Maximize}},
		Parameters: []scenario.Parameter{
			{Name: "price", Unit: "EUR/t", High: float64(count-1) / 2},
			{Name: "load", Low: -3, High: 3},
		},
		Design: scenario.Table, Count: count, Labelled: true, Weighted: true,
		Outputs: []scenario.Output{
			{Kind: scenario.Value, Column: "x_coal", Subject: "coal"},
			{Kind: scenario.RHSHigh, Column: "rhs_high_cap", Subject: "cap"},
		},
	}
}

// Status is the status of scenario n. Stretches of 20 are all optimal, mixed, and without an optimum.
func Status(n int64) batch.Status {
	switch n / 20 % 3 {
	case 0:
		return batch.Optimal
	case 1:
		return batch.Status(n % 5)
	}
	return batch.Infeasible
}

// Labels are the scenarios' labels in turn.
var Labels = []string{"base", "=1+1", "", "größer, \"quoted\"", "-5", "@home", "two\nlines"}

// Objective is the objective of scenario n, if it is optimal.
func Objective(n int64) float64 { return float64(n%17) - 4.25 }

// Fill makes b the rows of Plan from scenario first on.
func Fill(b *batch.Batch, plan *scenario.Plan, first int64, rows int) {
	b.Input = scenario.Block{
		First: first, Len: rows, Values: [][]float64{make([]float64, rows), make([]float64, rows)},
		Labels: make([]string, rows), Weights: make([]float64, rows),
	}
	b.Fail(plan, "in conflict: cap, demand")
	b.Reasons = append(b.Reasons, "+ray")
	for i := range rows {
		n := first + int64(i)
		b.Input.Values[0][i], b.Input.Values[1][i] = float64(n)/2, float64(n%7-3)
		b.Input.Labels[i], b.Input.Weights[i] = Labels[n%int64(len(Labels))], 1/float64(plan.Count)
		b.Status[i], b.Iterations[i], b.Reason[i] = Status(n), int32(n%3), int32(n%2)
		if b.Status[i] == batch.Optimal {
			b.Objective[i], b.Basis[i], b.Residual[i] = Objective(n), math.MinInt64+n/10, 1e-9
			b.Outputs[0][i], b.Outputs[1][i] = float64(n)/3, math.Inf(1)
		}
	}
}

// Payload returns the payload of one chunk of Plan.
func Payload(plan *scenario.Plan, chunkSize int, chunk int64) []byte {
	var b batch.Batch
	first := chunk * int64(chunkSize)
	if first >= plan.Count {
		panic(fmt.Sprint("no chunk ", chunk))
	}
	Fill(&b, plan, first, int(min(int64(chunkSize), plan.Count-first)))
	return batch.NewEncoder(plan).Append(nil, &b)
}
