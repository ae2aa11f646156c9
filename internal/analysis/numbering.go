package analysis

import (
	"slices"

	"github.com/lpsweep/lpsweep/model"
)

// labels names the variables of a model and, after them, the slacks of its rows. A slack has its
// row's name, or slack(NAME) if a variable has that name too.
func labels(m *model.Model) []string {
	taken := make(map[string]bool, m.NumVariables())
	for _, name := range m.VariableNames {
		taken[name] = true
	}
	all := slices.Clone(m.VariableNames)
	for _, name := range m.RowNames {
		for taken[name] {
			name = "slack(" + name + ")"
		}
		all = append(all, name)
	}
	return all
}

// limits returns the bounds of variable j or, past the variables, the sides of a row.
func limits(m *model.Model, j int) (lower, upper float64) {
	if i := j - m.NumVariables(); i >= 0 {
		return m.RowLower[i], m.RowUpper[i]
	}
	return m.Lower[j], m.Upper[j]
}

// signOf turns a model's objective into one to minimize.
func signOf(m *model.Model) float64 {
	if m.Sense == model.Maximize {
		return -1
	}
	return 1
}
