package lp

import (
	"bufio"
	"fmt"
	"math"
	"strings"
	"unicode"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/internal/algebra"
	"github.com/lpsweep/lpsweep/model/internal/naming"
	"github.com/lpsweep/lpsweep/model/internal/number"
)

var roundBrackets = strings.NewReplacer("[", "(", "]", ")")

// Name is the naming.Rule for variables and rows. It is stricter than our reader, for the sake of others.
func Name(name string) string {
	name = naming.Underscore(roundBrackets.Replace(name), func(r rune) bool {
		return r > ' ' && r < 0x7f && !endsName[r] && r != ';' || r > 0x7f && unicode.IsLetter(r)
	})
	if strings.IndexByte("0123456789.,/(", name[0]) >= 0 || isReserved(name) {
		name = "_" + name
	}
	return naming.Shorten(name)
}

// isReserved reports whether some reader takes a name for a keyword, or its start for a number.
func isReserved(name string) bool {
	upper := strings.ToUpper(name)
	return headingAt([]byte(name), token{kind: word, to: len(name)}).section != noSection ||
		upper == "FREE" || upper == "SUBJECT" || upper == "SUCH" ||
		strings.HasPrefix(upper, "INF") || strings.HasPrefix(upper, "NAN")
}

// HoldsRow reports whether every reader takes a row with these sides. Few take a two-sided one.
func HoldsRow(lower, upper float64) bool {
	return lower == upper || math.IsInf(lower, -1) || math.IsInf(upper, 1)
}

// Write writes an LP file. The model's names and rows must be ones that the format holds.
// Errors are left in out.
func Write(out *bufio.Writer, m *model.Model) {
	printf := func(format string, args ...any) { _, _ = fmt.Fprintf(out, format, args...) }
	sums, sense := algebra.New(m), "Minimize"
	if m.Sense == model.Maximize {
		sense = "Maximize"
	}
	printf("\\ %s %s\n%s\n %s: %s\nSubject To\n", nameComment, m.Name, sense, m.ObjectiveName, sums.Objective())
	for i, name := range m.RowNames {
		relation, side := ">=", m.RowLower[i]
		if upper := m.RowUpper[i]; upper == side {
			relation = "="
		} else if !math.IsInf(upper, 1) {
			relation, side = "<=", upper
		}
		printf(" %s: %s %s %s\n", name, sums.Row(i), relation, number.Format(side))
	}
	heading := "Bounds\n"
	for j, name := range m.VariableNames {
		if line := bound(name, m.Lower[j], m.Upper[j]); line != "" {
			printf("%s %s\n", heading, line)
			heading = ""
		}
	}
	printf("End\n")
}

// bound returns a variable's line under Bounds, or "" for the default.
func bound(name string, lower, upper float64) string {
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
