package presolve

import (
	"slices"

	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// Reduced is what presolve has left of a linear program.
type Reduced struct {
	LP *standard.LP

	problem   *problem
	variables []int32 // the original number of each structural variable
	rows      []keptRow
}

// keptRow is a row of LP: its logical is rhs - slack.value·z[slack.index], or rhs without a slack.
type keptRow struct {
	index int32
	slack cell // has value 0 if there is none
}

func (p *problem) columnsLeft() (count int) {
	for _, gone := range p.columnGone {
		count += sparse.Count(!gone)
	}
	return count
}

// extract returns to the standard form, in which a column singleton serves as each row's logical.
func (p *problem) extract() *Reduced {
	r := &Reduced{problem: p}
	number, skipped := make([]int32, len(p.rows)), slices.Clone(p.columnGone)
	var rowLower, rowUpper []float64
	for i := range int32(len(p.rows)) {
		if p.rowGone[i] {
			continue
		}
		row := keptRow{index: i, slack: p.slackOf(i)}
		var least, greatest float64
		if j := row.slack.index; row.slack.value != 0 {
			least, greatest = scaled(-row.slack.value, p.lower[j], max(p.lower[j], p.upper[j]))
			skipped[j] = true
		}
		number[i] = int32(len(r.rows))
		r.rows, rowLower, rowUpper = append(r.rows, row), append(rowLower, p.rhs[i]+least), append(rowUpper, p.rhs[i]+greatest)
	}
	lp := &standard.LP{M: len(r.rows), Columns: sparse.Matrix{Start: []int32{0}}}
	for j, column := range p.columns {
		if skipped[j] {
			continue
		}
		for _, c := range column {
			lp.Columns.Entries = append(lp.Columns.Entries, sparse.Entry{Index: number[c.index], Value: c.value})
		}
		lp.Columns.EndLine()
		r.variables, lp.Cost = append(r.variables, int32(j)), append(lp.Cost, p.cost[j])
		lp.Lower, lp.Upper = append(lp.Lower, p.lower[j]), append(lp.Upper, max(p.lower[j], p.upper[j]))
	}
	lp.N, lp.Rows = len(r.variables), lp.Columns.Transpose(lp.M)
	lp.Cost = append(lp.Cost, make([]float64, lp.M)...)
	lp.Lower, lp.Upper = append(lp.Lower, rowLower...), append(lp.Upper, rowUpper...)
	r.LP = lp
	return r
}

// slackOf returns a column singleton of row i that costs nothing, if there is one. One with a cost
// would serve too, but the basis of logicals would then seldom be dual feasible.
func (p *problem) slackOf(i int32) cell {
	for _, c := range p.rows[i] {
		if len(p.columns[c.index]) == 1 && p.cost[c.index] == 0 {
			return c
		}
	}
	return cell{}
}

// BasicSolution is a basis with its values and its rows' duals, each as scaled[k]·unit[k].
type BasicSolution interface {
	States() []standard.State
	Values() (scaled, unit []float64)
	Duals() (scaled, unit []float64)
}

func unscaled(scaled, unit []float64) []float64 {
	values := make([]float64, len(scaled))
	for k, v := range scaled {
		values[k] = v * unit[k]
	}
	return values
}

// Basis returns the states of the original variables, given a basic solution of LP.
// If that is optimal, so is this basis, but for rounding and rare kinds of degeneracy.
func (r *Reduced) Basis(from BasicSolution) []standard.State {
	p, states, values, duals := r.problem, from.States(), unscaled(from.Values()), unscaled(from.Duals())
	size, m := len(p.columns), len(p.rows)
	s := &solution{
		x: make([]float64, size), d: make([]float64, size), y: make([]float64, m),
		state: make([]standard.State, size), vacant: make([]bool, m),
	}
	for k, row := range r.rows {
		s.y[row.index] = duals[k]
	}
	restore := func(j int32, state standard.State, value float64) {
		if s.x[j] = value; state != standard.Basic {
			s.d[j] = p.cost[j] - dot(p.columns[j], s.y)
		}
		s.seat(j, state)
	}
	for k, j := range r.variables {
		restore(j, states[k], values[k])
	}
	for k, row := range r.rows {
		state, activity := states[r.LP.N+k], values[r.LP.N+k]
		if weight := row.slack.value; weight != 0 {
			restore(row.slack.index, sameOrOpposite(state, -weight), (p.rhs[row.index]-activity)/weight)
		} else {
			s.vacant[row.index] = state == standard.Basic
		}
	}
	for _, undo := range slices.Backward(p.undo) {
		undo(s)
	}
	for i, vacant := range s.vacant {
		if vacant {
			s.state[p.n+i] = standard.Basic
		}
	}
	return s.state
}
