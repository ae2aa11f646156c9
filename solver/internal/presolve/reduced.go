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

// left counts the rows or variables that are not gone.
func left(gone []bool) (count int) {
	for _, isGone := range gone {
		count += sparse.Count(!isGone)
	}
	return count
}

// extract returns to the standard form, in which a slack serves as its row's logical.
func (p *problem) extract() *Reduced {
	r := &Reduced{problem: p, rows: make([]keptRow, 0, left(p.rowGone))}
	number, skipped, nonzeros := make([]int32, len(p.rows)), slices.Clone(p.columnGone), 0
	for i := range int32(len(p.rows)) {
		if p.rowGone[i] {
			continue
		}
		slack := p.slackOf(i)
		if slack.value != 0 {
			skipped[slack.index] = true
		}
		number[i], nonzeros = int32(len(r.rows)), nonzeros+len(p.rows[i])
		r.rows = append(r.rows, keptRow{i, slack})
	}
	n, m := left(skipped), len(r.rows)
	lp := &standard.LP{
		N: n, M: m, Cost: make([]float64, n+m), Lower: make([]float64, n+m), Upper: make([]float64, n+m),
		Columns: sparse.Matrix{Start: make([]int32, 1, n+1), Entries: make([]sparse.Entry, 0, nonzeros)},
	}
	for j := range int32(len(p.columns)) {
		if skipped[j] {
			continue
		}
		for _, c := range p.columns[j] {
			lp.Columns.Entries = append(lp.Columns.Entries, sparse.Entry{Index: number[c.index], Value: c.value})
		}
		lp.Columns.EndLine()
		k := len(r.variables)
		r.variables, lp.Cost[k] = append(r.variables, j), p.cost[j]
		lp.Lower[k], lp.Upper[k] = p.lower[j], max(p.lower[j], p.upper[j])
	}
	for k, row := range r.rows {
		var least, greatest float64
		if j := row.slack.index; row.slack.value != 0 {
			least, greatest = scaled(-row.slack.value, p.lower[j], max(p.lower[j], p.upper[j]))
		}
		lp.Lower[n+k], lp.Upper[n+k] = p.rhs[row.index]+least, p.rhs[row.index]+greatest
	}
	lp.Rows, r.LP = lp.Columns.Transpose(m), lp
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
