// Package scenario turns a sweep file into a plan, and a scenario's number into parameter values.
package scenario

import (
	"sync/atomic"

	"github.com/lpsweep/lpsweep/internal/table"
	"github.com/lpsweep/lpsweep/model"
)

// Plan is a sweep with every name resolved. It does not change once loaded.
type Plan struct {
	Name       string       // the sweep file's stem
	Family     model.Family // one direction per parameter
	Parameters []Parameter
	Design     Design
	Count      int64 // of scenarios, at least 1
	Labelled   bool  // scenarios have a label column
	Weighted   bool  // scenarios have a weight column
	Outputs    []Output

	Chunk          int // scenarios per chunk; 0 leaves it to lpsweep
	IterationLimit int // pivots per scenario; 0 leaves it to the solver

	Notes []string // warnings and hints for the user; no part of the fingerprint
	// Warnings are those of the Notes that say that an input may not mean what it was read as.
	Warnings []string

	base      *model.Model
	axes      []axis // one per parameter
	seed      int64
	tableHash string
	rows      *table.Spool // of a table; nil in a decoded plan

	lastWindow *atomic.Pointer[window] // a cache, shared by concurrent calls of Fill
}

// Design is the rule that picks the scenarios.
type Design string

// The designs, spelled as in a sweep file.
const (
	Grid       Design = "grid"
	OneAtATime Design = "one-at-a-time"
	Random     Design = "random"
	LHS        Design = "lhs"
	Sobol      Design = "sobol"
	Table      Design = "table"
)

// Parameter is one thing that a sweep moves.
type Parameter struct {
	Name, Unit string
	Base       float64 // its resting value
	Low, High  float64 // the least and greatest finite value that it takes; Base, if it takes none
	From, To   float64 // its range as written; Low and High, if none is
	Points     int64   // how many values it has; 0 if it is continuous or read from a table
}

// Output is one recorded float64 column.
type Output struct {
	Kind    OutputKind
	Column  string       // its name in the results, such as dual_labour
	Subject string       // the parameter, variable, row or total, such as labour
	Index   int          // of the parameter, variable or row
	Terms   []model.Term // of a total, by variable
}

// OutputKind says what an Output records. Its value is the prefix of the column's name.
type OutputKind string

// The kinds of output, in column order.
const (
	Slope       OutputKind = "slope"
	Value       OutputKind = "x"
	ReducedCost OutputKind = "reduced_cost"
	Dual        OutputKind = "dual"
	Slack       OutputKind = "slack"
	Activity    OutputKind = "activity"
	RHSLow      OutputKind = "rhs_low"
	RHSHigh     OutputKind = "rhs_high"
	CostLow     OutputKind = "cost_low"
	CostHigh    OutputKind = "cost_high"
	Total       OutputKind = "total"
)

// Block is the input of the scenarios First, First+1, ..., First+Len-1, by column.
type Block struct {
	First   int64
	Len     int
	Values  [][]float64 // Values[k][s] is parameter k in scenario First+s; a table's "no limit" is infinite
	Labels  []string    // if the plan is Labelled
	Weights []float64   // if the plan is Weighted
}
