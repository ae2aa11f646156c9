package modelfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/internal/naming"
	"github.com/lpsweep/lpsweep/model/internal/number"
	"github.com/lpsweep/lpsweep/model/internal/sparse"
)

// adapt returns an equivalent of the valid model m that the format holds, and what had to change.
func (f format) adapt(m *model.Model) (adapted *model.Model, warnings []string, err error) {
	m = m.Clone()
	for _, limits := range [][]float64{m.Lower, m.Upper, m.RowLower, m.RowUpper} {
		for k, x := range limits {
			limits[k] = number.Limit(x)
		}
	}
	if err := cmp.Or(m.Validate(), checkSizes(m)); err != nil {
		return nil, nil, fmt.Errorf("a file takes 1e20 and above for infinite, so the model needs rescaling: %w", err)
	}
	warnings = slices.Concat(
		f.splitRows(m),
		f.rename("variable", &m.VariableNames, f.variableName),
		f.rename("row", &m.RowNames, f.rowName),
	)
	m.Name = cmp.Or(strings.TrimSpace(naming.Underscore(m.Name, unicode.IsPrint)), "unnamed")
	m.ObjectiveName = naming.NewUniquer(m.RowNames).Take(f.rowName(cmp.Or(m.ObjectiveName, "objective")))
	return m, warnings, nil
}

func checkSizes(m *model.Model) error {
	if !number.IsFinite(m.Constant) {
		return fmt.Errorf("the objective's constant is %g", m.Constant)
	}
	tooLarge := func(x float64) bool { return !number.IsFinite(x) }
	for j, name := range m.VariableNames {
		if _, values := m.A.Column(j); tooLarge(m.Cost[j]) || slices.ContainsFunc(values, tooLarge) {
			return fmt.Errorf("variable %q has a cost or coefficient that large", name)
		}
	}
	return nil
}

func (f format) rename(kind string, list *[]string, rule naming.Rule) (warnings []string) {
	const shown = 3
	var examples []string
	adapted, count := naming.Adapt(*list, rule), 0
	for k, name := range *list {
		if adapted[k] == name {
			continue
		}
		if count++; count <= shown {
			examples = append(examples, fmt.Sprintf("%.60q is now %.60q", name, adapted[k]))
		}
	}
	if *list = adapted; count == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s names that %s cannot hold were changed: %s%s",
		kind, f.name, strings.Join(examples, ", "), andMore(count-shown))}
}

// splitRows moves the lower side of each row that the format cannot hold to a new row at the end.
func (f format) splitRows(m *model.Model) (warnings []string) {
	var split []int
	for i := range m.NumRows() {
		if f.holdsRow != nil && !f.holdsRow(m.RowLower[i], m.RowUpper[i]) {
			split = append(split, i)
		}
	}
	if len(split) == 0 {
		return nil
	}
	copyOf, firstCopy := make([]int32, m.NumRows()), m.NumRows() // 0 for a row that stays whole
	unique := naming.NewUniquer(m.RowNames)
	m.RowNames = slices.Clone(m.RowNames)
	for _, i := range split {
		copyOf[i] = int32(m.NumRows())
		m.RowNames = append(m.RowNames, unique.Take(m.RowNames[i]+"_low"))
		m.RowLower, m.RowUpper = append(m.RowLower, m.RowLower[i]), append(m.RowUpper, math.Inf(1))
		m.RowLower[i] = math.Inf(-1)
	}
	var entries []sparse.Entry
	for j := range m.NumVariables() {
		index, value := m.A.Column(j)
		for k, i := range index {
			entries = append(entries, sparse.Entry{Row: i, Column: int32(j), Value: value[k]})
			if copyOf[i] != 0 {
				entries = append(entries, sparse.Entry{Row: copyOf[i], Column: int32(j), Value: value[k]})
			}
		}
	}
	m.A.Start, m.A.Index, m.A.Value = sparse.ByColumn(entries, m.NumRows(), m.NumVariables())
	return []string{fmt.Sprintf("two-sided rows that %s cannot hold were split: the lower side of %.60q is now row %.60q%s",
		f.name, m.RowNames[split[0]], m.RowNames[firstCopy], andMore(len(split)-1))}
}

func andMore(count int) string {
	if count <= 0 {
		return ""
	}
	return fmt.Sprintf(", and %d more", count)
}
