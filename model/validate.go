package model

import (
	"math"

	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/model/internal/naming"
)

// Validate reports the first way in which m is malformed: slices of unequal length, an empty or
// repeated name, a NaN, an infinite cost or coefficient, a lower limit of +∞, an upper limit of -∞,
// or a broken matrix. Limits that cross are allowed: such a model is merely infeasible.
func (m *Model) Validate() error {
	for _, check := range []func() error{m.checkShape, m.checkNames, m.checkVectors, m.checkMatrix} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

func (m *Model) checkShape() error {
	n, rows, a := m.NumVariables(), m.NumRows(), &m.A
	switch {
	case m.Sense != Minimize && m.Sense != Maximize:
		return userinput.Errorf("sense %d is neither Minimize nor Maximize", m.Sense)
	case len(m.VariableNames) != n || len(m.Lower) != n || len(m.Upper) != n:
		return userinput.Errorf("the model has %d costs, but %d variable names, %d lower and %d upper bounds",
			n, len(m.VariableNames), len(m.Lower), len(m.Upper))
	case len(m.RowNames) != rows || len(m.RowUpper) != rows:
		return userinput.Errorf("the model has %d lower sides, but %d row names and %d upper sides",
			rows, len(m.RowNames), len(m.RowUpper))
	case len(a.Start) != n+1:
		return userinput.Errorf("the matrix has %d column starts; %d variables need %d", len(a.Start), n, n+1)
	case a.Start[0] != 0 || int(a.Start[n]) != len(a.Index) || len(a.Index) != len(a.Value):
		return userinput.Errorf("the matrix's columns run from %d to %d, but it has %d indices and %d values",
			a.Start[0], a.Start[n], len(a.Index), len(a.Value))
	}
	for j := range n {
		if a.Start[j] > a.Start[j+1] {
			return userinput.Errorf("the column of variable %q ends before it starts", m.VariableNames[j])
		}
	}
	return nil
}

func (m *Model) checkNames() error {
	if err := checkDistinct("variable", m.VariableNames); err != nil {
		return err
	}
	return checkDistinct("row", m.RowNames)
}

func checkDistinct(kind string, list []string) error {
	var seen naming.Table
	seen.Reserve(len(list))
	for k, name := range list {
		if name == "" {
			return userinput.Errorf("%s %d has an empty name", kind, k+1)
		}
		if _, added := seen.Add([]byte(name)); !added {
			return userinput.Errorf("two %ss are named %q; rename one", kind, name)
		}
	}
	return nil
}

func (m *Model) checkVectors() error {
	if !isFinite(m.Constant) {
		return userinput.Errorf("the objective's constant is %v; it must be finite", m.Constant)
	}
	for j, name := range m.VariableNames {
		if !isFinite(m.Cost[j]) {
			return userinput.Errorf("variable %q has cost %v; a cost must be finite", name, m.Cost[j])
		}
		if !areLimits(m.Lower[j], m.Upper[j]) {
			return userinput.Errorf("variable %q has bounds [%v, %v]; %s", name, m.Lower[j], m.Upper[j], limitRule)
		}
	}
	for i, name := range m.RowNames {
		if !areLimits(m.RowLower[i], m.RowUpper[i]) {
			return userinput.Errorf("row %q has sides [%v, %v]; %s", name, m.RowLower[i], m.RowUpper[i], limitRule)
		}
	}
	return nil
}

func (m *Model) checkMatrix() error {
	lastColumn := make([]int, m.NumRows()) // counted from 1
	for j, name := range m.VariableNames {
		index, value := m.A.Column(j)
		for k, i := range index {
			switch {
			case i < 0 || int(i) >= m.NumRows():
				return userinput.Errorf("variable %q has an entry in row %d, but there are %d rows", name, i, m.NumRows())
			case lastColumn[i] == j+1:
				return userinput.Errorf("variable %q has two entries in row %q", name, m.RowNames[i])
			case !isFinite(value[k]):
				return userinput.Errorf("variable %q has coefficient %v in row %q; it must be finite", name, value[k], m.RowNames[i])
			}
			lastColumn[i] = j + 1
		}
	}
	return nil
}

const limitRule = "the lower must be a number or -inf, and the upper a number or inf"

func areLimits(lower, upper float64) bool { return lower < math.Inf(1) && upper > math.Inf(-1) }

func isFinite(x float64) bool { return math.Abs(x) < math.Inf(1) }
