// Package inline writes a model as the [model] table of a sweep file.
package inline

import (
	"bufio"
	"fmt"
	"math"
	"strings"
	"unicode"

	"github.com/BurntSushi/toml"

	"github.com/lpsweep/lpsweep/internal/expression"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/internal/algebra"
	"github.com/lpsweep/lpsweep/model/internal/naming"
	"github.com/lpsweep/lpsweep/model/internal/number"
)

// RowName is the naming.Rule for rows, which are TOML keys.
func RowName(name string) string {
	if strings.TrimSpace(name) == "" {
		return "_"
	}
	return naming.Underscore(name, unicode.IsPrint)
}

// VariableName is the naming.Rule for variables, which stand in expressions.
func VariableName(name string) string {
	name = naming.Underscore(name, func(r rune) bool { return unicode.IsPrint(r) && r != '"' && r != '\\' })
	if !expression.IsName(name) && !expression.IsName("_"+name) {
		name = naming.Underscore(name, func(r rune) bool { return expression.IsName("_" + string(r)) })
	}
	if !expression.IsName(name) {
		name = "_" + name
	}
	return name
}

// Write writes the table. The model's names must be ones that it holds. Errors are left in out.
func Write(out *bufio.Writer, m *model.Model) {
	printf := func(format string, args ...any) { _, _ = fmt.Fprintf(out, format, args...) }
	sums := algebra.New(m)
	printf("[model]\nsense = %q\nobjective = %s\n", m.Sense, quoted(sums.Objective()))
	heading := "\n[model.constraints]\n"
	for i, name := range m.RowNames {
		printf("%s%s = %s\n", heading, toml.Key{name}, quoted(row(sums.Row(i), m.RowLower[i], m.RowUpper[i])))
		heading = ""
	}
	heading = "\n[model.bounds]\n"
	for j, name := range m.VariableNames {
		if m.Lower[j] != 0 || !math.IsInf(m.Upper[j], 1) {
			printf("%s%s = [%s, %s]\n", heading, toml.Key{name}, limit(m.Lower[j]), limit(m.Upper[j]))
			heading = ""
		}
	}
}

func row(terms string, lower, upper float64) string {
	switch {
	case lower == upper:
		return terms + " = " + limit(upper)
	case math.IsInf(lower, -1):
		return terms + " <= " + limit(upper)
	case math.IsInf(upper, 1):
		return terms + " >= " + limit(lower)
	}
	return limit(lower) + " <= " + terms + " <= " + limit(upper)
}

func limit(x float64) string {
	switch {
	case math.IsInf(x, 1):
		return "inf"
	case math.IsInf(x, -1):
		return "-inf"
	}
	return number.Format(x)
}

// quoted needs no escapes, since VariableName lets through nothing that would.
func quoted(text string) string {
	if strings.Contains(text, "\n") {
		return "\"\"\"\n   " + text + `"""`
	}
	return `"` + text + `"`
}
