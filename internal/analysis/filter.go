package analysis

import (
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// filter is a model with no objective and no limits but those of the members that are kept.
type filter struct {
	original *model.Model
	members  []member
	kept     []bool

	solver       *solver.Solver
	n            int         // its variables
	position     map[int]int // of each original variable and row that it has
	lower, upper []float64
}

func newFilter(m *model.Model, members []member) (*filter, error) {
	f := &filter{original: m, members: members, kept: make([]bool, len(members)), position: map[int]int{}}
	var b model.Builder
	n, inf, byRow := m.NumVariables(), math.Inf(1), m.A.Transpose(m.NumRows())
	variable := func(j int) int {
		if _, known := f.position[j]; !known {
			f.position[j] = b.AddVariable("", 0, -inf, inf)
			f.n++
		}
		return f.position[j]
	}
	var rows []int
	for _, limit := range members {
		if limit.index < n {
			variable(limit.index)
		} else if len(rows) == 0 || rows[len(rows)-1] != limit.index {
			columns, coefficients := byRow.Column(limit.index - n)
			terms := make([]model.Term, len(columns))
			for k, j := range columns {
				terms[k] = model.Term{Index: variable(int(j)), Weight: coefficients[k]}
			}
			b.AddRow("", -inf, inf, terms)
			rows = append(rows, limit.index)
		}
	}
	for i, j := range rows {
		f.position[j] = f.n + i
	}
	small, err := b.Model()
	if err != nil {
		return nil, err
	}
	f.lower, f.upper = slices.Concat(small.Lower, small.RowLower), slices.Concat(small.Upper, small.RowUpper)
	for k := range members {
		f.note(k, true)
	}
	small.Lower, small.RowLower = slices.Clone(f.lower[:f.n]), slices.Clone(f.lower[f.n:])
	small.Upper, small.RowUpper = slices.Clone(f.upper[:f.n]), slices.Clone(f.upper[f.n:])
	f.solver, err = solver.New(small, solver.Options{})
	return f, err
}

// note records whether member k is kept, and returns its position.
func (f *filter) note(k int, kept bool) int {
	limit := f.members[k]
	lower, upper := math.Inf(-1), math.Inf(1)
	if f.kept[k] = kept; kept {
		lower, upper = limits(f.original, limit.index)
	}
	j := f.position[limit.index]
	if limit.upper {
		f.upper[j] = upper
	} else {
		f.lower[j] = lower
	}
	return j
}

func (f *filter) set(k int, kept bool) {
	j := f.note(k, kept)
	setLimits(f.solver, f.n, j, f.lower[j], f.upper[j])
}

// keepOnly drops the members that a proof for the filter's own model does not use.
func (f *filter) keepOnly(used []member) {
	isUsed := make(map[member]bool, len(used))
	for _, limit := range used {
		isUsed[limit] = true
	}
	for k, limit := range f.members {
		if f.kept[k] && !isUsed[member{f.position[limit.index], limit.upper}] {
			f.set(k, false)
		}
	}
}
