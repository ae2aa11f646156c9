// Package algebra spells out a model's objective and rows as sums, for the LP and TOML writers.
package algebra

import (
	"math"
	"strings"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/internal/number"
)

// lineWidth is where a sum wraps. A term is never broken, so a line may be longer.
const lineWidth = 80

// Sums gives the sums of one model. Long ones wrap, with each further line indented.
type Sums struct {
	m    *model.Model
	rows model.Matrix
}

// New returns the sums of m.
func New(m *model.Model) Sums { return Sums{m, m.A.Transpose(m.NumRows())} }

// Objective returns the objective with its constant. Readers number variables as they meet them,
// so it includes as many zero costs as it takes to keep their order.
func (s Sums) Objective() string {
	var text sum
	listed := s.variablesToList()
	for j, cost := range s.m.Cost[:listed] {
		text.add(cost, s.m.VariableNames[j])
	}
	if s.m.Constant != 0 || listed == 0 {
		text.add(s.m.Constant, "")
	}
	return text.String()
}

// variablesToList returns the least n such that the variables from n on cost nothing, and are
// first met in order in the rows.
func (s Sums) variablesToList() int {
	n, nextRow := s.m.NumVariables(), int32(s.m.NumRows())
	for ; n > 1 && s.m.Cost[n-1] == 0; n-- {
		firstRow := int32(math.MaxInt32)
		index, _ := s.m.A.Column(n - 1)
		for _, i := range index {
			firstRow = min(firstRow, i)
		}
		if firstRow > nextRow {
			break
		}
		nextRow = firstRow
	}
	return n
}

// Row returns the terms of row i. An empty row gets a zero term, which most readers need.
func (s Sums) Row(i int) string {
	var text sum
	index, value := s.rows.Column(i)
	for k, j := range index {
		text.add(value[k], s.m.VariableNames[j])
	}
	switch {
	case len(index) > 0:
	case s.m.NumVariables() > 0:
		text.add(0, s.m.VariableNames[0])
	default:
		text.add(0, "")
	}
	return text.String()
}

type sum struct {
	strings.Builder
	lineStart int
}

// add appends a term, or a constant if there is no name.
func (s *sum) add(weight float64, name string) {
	term := number.Format(math.Abs(weight))
	if name != "" {
		term = strings.TrimPrefix(term+" "+name, "1 ")
	}
	if s.Len() > 0 && s.Len()-s.lineStart+len(term) > lineWidth {
		s.lineStart = s.Len()
		s.WriteString("\n  ")
	}
	switch {
	case s.Len() > 0 && weight < 0:
		s.WriteString(" - ")
	case s.Len() > 0:
		s.WriteString(" + ")
	case weight < 0:
		s.WriteString("-")
	}
	s.WriteString(term)
}
