package model

import (
	"slices"
	"strconv"

	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/model/internal/sparse"
)

// Builder assembles a model one variable and one row at a time. The zero value is ready to use.
type Builder struct {
	Name          string
	ObjectiveName string
	Sense         Sense
	Constant      float64

	model   Model
	entries []sparse.Entry
	err     error // the first fault, kept for Model to report
}

// AddVariable adds a variable and returns its index. An empty name stands for x1, x2, ...
func (b *Builder) AddVariable(name string, cost, lower, upper float64) int {
	m := &b.model
	if name == "" {
		name = "x" + strconv.Itoa(m.NumVariables()+1)
	}
	m.VariableNames = append(m.VariableNames, name)
	m.Cost, m.Lower, m.Upper = append(m.Cost, cost), append(m.Lower, lower), append(m.Upper, upper)
	return m.NumVariables() - 1
}

// AddRow adds the row lower ≤ terms ≤ upper over variables already added, and returns its index.
// Terms on one variable add up. An empty name stands for r1, r2, ...
func (b *Builder) AddRow(name string, lower, upper float64, terms []Term) int {
	m := &b.model
	row := m.NumRows()
	if name == "" {
		name = "r" + strconv.Itoa(row+1)
	}
	for _, t := range terms {
		if t.Index >= 0 && t.Index < m.NumVariables() {
			b.entries = append(b.entries, sparse.Entry{Row: int32(row), Column: int32(t.Index), Value: t.Weight})
		} else if b.err == nil {
			b.err = userinput.Errorf("row %q uses variable %d, which has not been added", name, t.Index)
		}
	}
	m.RowNames = append(m.RowNames, name)
	m.RowLower, m.RowUpper = append(m.RowLower, lower), append(m.RowUpper, upper)
	return row
}

// Model returns the validated model. It shares no memory with the builder, which stays usable.
func (b *Builder) Model() (*Model, error) {
	if b.err != nil {
		return nil, b.err
	}
	m := b.model.Clone()
	m.Name, m.ObjectiveName, m.Sense, m.Constant = b.Name, b.ObjectiveName, b.Sense, b.Constant
	m.VariableNames, m.RowNames = slices.Clone(m.VariableNames), slices.Clone(m.RowNames)
	m.A.Start, m.A.Index, m.A.Value = sparse.ByColumn(b.entries, m.NumRows(), m.NumVariables())
	if err := m.Validate(); err != nil {
		return nil, err
	}
	return m, nil
}
