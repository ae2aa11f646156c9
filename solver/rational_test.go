package solver_test

import (
	"math"
	"math/big"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// solveExactly is the textbook two-phase method on a dense tableau of rationals, with Bland's
// rule. It has no tolerance, and no code in common with the solver.
func solveExactly(m *model.Model) answer {
	n, sign := m.NumVariables(), 1.0
	if m.Sense == model.Maximize {
		sign = -1
	}
	t := rationalTableau{variables: n}
	rows := m.A.Transpose(m.NumRows())
	for i := range m.NumRows() {
		index, value := rows.Column(i)
		t.addLimits(index, value, m.RowLower[i], m.RowUpper[i])
	}
	for j := range n {
		t.addLimits([]int32{int32(j)}, []float64{1}, m.Lower[j], m.Upper[j])
	}
	objective := t.newRow()
	for j, cost := range m.Cost {
		objective[j].SetFloat64(sign * cost)
	}
	status, least := t.minimize(objective)
	return answer{status, sign*least + m.Constant}
}

// rationalTableau is a dictionary: basic variable i is rows[i]·(nonbasic..., 1). The model's
// variables are free, and every limit is a slack that must not be negative.
type rationalTableau struct {
	variables       int
	rows            [][]big.Rat
	basic, nonbasic []int // the model's variables, then the artificial one, then the slacks
	objectives      [][]big.Rat
}

func (t *rationalTableau) newRow() []big.Rat { return make([]big.Rat, t.variables+2) }
func (t *rationalTableau) isFree(v int) bool { return v < t.variables }

func (t *rationalTableau) addLimits(index []int32, value []float64, lower, upper float64) {
	for side, limit := range []float64{lower, upper} {
		if math.IsInf(limit, 0) {
			continue
		}
		row, sign := t.newRow(), float64(1-2*side)
		for k, j := range index {
			row[j].SetFloat64(sign * value[k])
		}
		row[t.variables+1].SetFloat64(-sign * limit)
		t.basic, t.rows = append(t.basic, t.variables+1+len(t.rows)), append(t.rows, row)
	}
}

// minimize adds one artificial variable to every slack, drives it to zero, and goes on from there.
func (t *rationalTableau) minimize(objective []big.Rat) (solver.Status, float64) {
	artificial, constant := t.variables, t.variables+1
	for v := range artificial + 1 {
		t.nonbasic = append(t.nonbasic, v)
	}
	infeasibility, worst := t.newRow(), -1
	infeasibility[artificial].SetInt64(1)
	t.objectives = [][]big.Rat{infeasibility, objective}
	for i, row := range t.rows {
		row[artificial].SetInt64(1)
		if row[constant].Sign() < 0 && (worst < 0 || row[constant].Cmp(&t.rows[worst][constant]) < 0) {
			worst = i
		}
	}
	if worst >= 0 {
		t.pivot(worst, artificial)
		if t.descend(infeasibility); infeasibility[constant].Sign() > 0 {
			return solver.Infeasible, 0
		}
	}
	// To hold it at zero, its negative becomes one more slack.
	held := t.newRow()
	for k := range held {
		held[k].Neg(&infeasibility[k])
	}
	t.basic, t.rows = append(t.basic, t.variables+1+len(t.rows)), append(t.rows, held)
	if !t.descend(objective) {
		return solver.Unbounded, 0
	}
	least, _ := objective[constant].Float64()
	return solver.Optimal, least
}

// descend pivots until the objective is least, or reports false if it has no least value.
func (t *rationalTableau) descend(objective []big.Rat) bool {
	for {
		column := -1
		for k, v := range t.nonbasic {
			if slope := objective[k].Sign(); (slope < 0 || slope > 0 && t.isFree(v)) && (column < 0 || v < t.nonbasic[column]) {
				column = k
			}
		}
		if column < 0 {
			return true
		}
		row := t.blocking(column, -objective[column].Sign())
		if row < 0 {
			return false
		}
		t.pivot(row, column)
	}
}

func (t *rationalTableau) blocking(column, direction int) int {
	best, least := -1, new(big.Rat)
	for i, row := range t.rows {
		if t.isFree(t.basic[i]) || row[column].Sign()*direction >= 0 {
			continue
		}
		step := new(big.Rat).Quo(&row[len(row)-1], &row[column])
		if order := step.Abs(step).Cmp(least); best < 0 || order < 0 || order == 0 && t.basic[i] < t.basic[best] {
			best, least = i, step
		}
	}
	return best
}

func (t *rationalTableau) pivot(at, column int) {
	solved, factor, term := t.rows[at], new(big.Rat), new(big.Rat)
	factor.Inv(&solved[column]).Neg(factor)
	solved[column].SetInt64(-1)
	for k := range solved {
		solved[k].Mul(&solved[k], factor)
	}
	for _, rows := range [][][]big.Rat{t.rows[:at], t.rows[at+1:], t.objectives} {
		for _, row := range rows {
			if factor.Set(&row[column]); factor.Sign() == 0 {
				continue
			}
			row[column].SetInt64(0)
			for k := range row {
				if solved[k].Sign() != 0 {
					row[k].Add(&row[k], term.Mul(factor, &solved[k]))
				}
			}
		}
	}
	t.basic[at], t.nonbasic[column] = t.nonbasic[column], t.basic[at]
}
