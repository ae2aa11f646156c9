package lp

import (
	"bufio"
	"fmt"
	"math"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/internal/algebra"
	"github.com/lpsweep/lpsweep/model/internal/naming"
	"github.com/lpsweep/lpsweep/model/internal/number"
)

// HoldsRow reports whether every reader takes a row with these sides. Few take a two-sided one.
func HoldsRow(lower, upper float64) bool {
	return lower == upper || math.IsInf(lower, -1) || math.IsInf(upper, 1)
}

// Write writes an LP file. The model's names and rows must be ones that the format holds.
// Errors are left in out.
func Write(out *bufio.Writer, m *model.Model) {
	printf := func(format string, args ...any) { _, _ = fmt.Fprintf(out, format, args...) }
	printf("\\ %s %s\n", nameComment, naming.Shorten(m.Name, maxName))
	if m.Constant != 0 || m.NumVariables() == 0 {
		m = withConstantAsVariable(m)
		printf("%s %s\n", constantComment, m.VariableNames[m.NumVariables()-1])
	}
	sums, sense := algebra.New(m), "Minimize"
	if m.Sense == model.Maximize {
		sense = "Maximize"
	}
	printf("%s\n %s: %s\nSubject To\n", sense, m.ObjectiveName, sums.Objective())
	for i, name := range m.RowNames {
		relation, side := ">=", m.RowLower[i]
		if upper := m.RowUpper[i]; upper == side {
			relation = "="
		} else if !math.IsInf(upper, 1) {
			relation, side = "<=", upper
		}
		side = max(side, -math.MaxFloat64) // for a free row: CPLEX and GLPK refuse -inf, and to Gurobi and GLPK -1e+30 is finite
		printf(" %s: %s %s %s\n", name, sums.Row(i), relation, number.Format(side))
	}
	heading := "Bounds\n"
	for j, name := range m.VariableNames {
		if line := boundLine(name, m.Lower[j], m.Upper[j]); line != "" {
			printf("%s %s\n", heading, line)
			heading = ""
		}
	}
	printf("End\n")
}

// boundLine returns a variable's line under Bounds, or "" for the default.
func boundLine(name string, lower, upper float64) string {
	switch noUpper := math.IsInf(upper, 1); {
	case noUpper && lower == 0:
		return ""
	case noUpper && math.IsInf(lower, -1):
		return name + " free"
	case noUpper:
		return name + " >= " + number.Format(lower)
	case lower == upper:
		return name + " = " + number.Format(lower)
	case math.IsInf(lower, -1):
		return "-inf <= " + name + " <= " + number.Format(upper)
	}
	return number.Format(lower) + " <= " + name + " <= " + number.Format(upper)
}
