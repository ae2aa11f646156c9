// Package batch holds the results of one chunk and encodes them as an Arrow record batch.
package batch

import "github.com/lpsweep/lpsweep/scenario"

// Status is the outcome of one scenario.
type Status uint8

// The statuses. The first three are answers.
const (
	Optimal Status = iota
	Infeasible
	Unbounded
	Limit
	Error
)

// Batch is one chunk's rows, by column. Every per-row slice has Input.Len entries.
// Whoever solves the chunk writes every entry: zero where a row without an optimum has no value.
type Batch struct {
	Input scenario.Block

	Status     []Status
	Objective  []float64
	Reason     []int32 // index into Reasons; not read for an optimal row
	Reasons    []string
	Iterations []int32
	Basis      []int64
	Residual   []float32
	Outputs    [][]float64 // one column per output of the plan
}
