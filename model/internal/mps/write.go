package mps

import (
	"bufio"
	"fmt"
	"math"
	"strings"
	"unicode"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/internal/naming"
	"github.com/lpsweep/lpsweep/model/internal/number"
)

const maxName = 255 // bytes, the limit of most solvers

// RowName is the naming.Rule for rows.
func RowName(name string) string {
	name = naming.Underscore(name, func(r rune) bool {
		return r != ' ' && unicode.IsPrint(r) && !strings.ContainsRune("−≤≥", r) // reading respells these
	})
	if name[0] == '*' || name[0] == '$' || strings.EqualFold(string(unquoted([]byte(name))), "MARKER") {
		name = "_" + name
	}
	return naming.Shorten(name, maxName)
}

// VariableName is the naming.Rule for variables. They begin lines, where some readers take a
// keyword for a header however it is indented.
func VariableName(name string) string {
	if s, _ := sectionNamed([]byte(name)); s != noSection {
		name = "_" + name
	}
	return RowName(name)
}

// HoldsRow reports whether one MPS row can have exactly these sides.
func HoldsRow(lower, upper float64) bool {
	_, ok := rowWith(lower, upper)
	return ok
}

// rowWith inverts row.sides. A reader gets one side by adding a range to the other, which rounds,
// so both directions and the neighbours of the difference are tried.
func rowWith(lower, upper float64) (w row, ok bool) {
	switch {
	case math.IsInf(lower, -1) && math.IsInf(upper, 1):
		return row{kind: 'N'}, true
	case math.IsInf(lower, -1):
		return row{kind: 'L', rhs: upper}, true
	case math.IsInf(upper, 1):
		return row{kind: 'G', rhs: lower}, true
	case lower == upper:
		return row{kind: 'E', rhs: upper}, true
	}
	gap := upper - lower
	for _, width := range [...]float64{gap, math.Nextafter(gap, 0), math.Nextafter(gap, math.Inf(1))} {
		for _, w := range [...]row{{kind: 'L', rhs: upper}, {kind: 'G', rhs: lower}} {
			w.hasRange, w.width = true, width
			if l, u := w.sides(); l == lower && u == upper && number.IsFinite(width) {
				return w, true
			}
		}
	}
	return row{}, false
}

// Write writes free MPS. The model's names and rows must be ones that the format holds, and its
// objective must have a name of its own. Errors are left in out.
func Write(out *bufio.Writer, m *model.Model) {
	w := writer{out: out, m: m, rows: make([]row, m.NumRows())}
	w.printf("NAME          %s FREE\n", m.Name) // FREE keeps Clp from reading by column
	if m.Sense == model.Maximize {
		w.printf("OBJSENSE\n    MAX\n")
	}
	w.printf("ROWS\n N  %s\n", m.ObjectiveName)
	for i, name := range m.RowNames {
		w.rows[i], _ = rowWith(m.RowLower[i], m.RowUpper[i])
		w.printf(" %c  %s\n", w.rows[i].kind, name)
	}
	w.writeColumns()
	w.writeSides()
	w.writeBounds()
	w.printf("ENDATA\n")
}

type writer struct {
	out     *bufio.Writer
	m       *model.Model
	rows    []row
	pending string // a header that is written only if a line follows
}

func (w *writer) printf(format string, args ...any) { _, _ = fmt.Fprintf(w.out, format, args...) }

func (w *writer) line(kind, first, second, value string) {
	line := fmt.Sprintf(" %-2s %-8s  %-8s  %s", kind, first, second, value)
	w.printf("%s%s\n", w.pending, strings.TrimRight(line, " "))
	w.pending = ""
}

func (w *writer) writeColumns() {
	m := w.m
	w.printf("COLUMNS\n")
	for j, name := range m.VariableNames {
		index, value := m.A.Column(j)
		if m.Cost[j] != 0 || len(index) == 0 {
			w.line("", name, m.ObjectiveName, number.Format(m.Cost[j]))
		}
		for k, i := range index {
			w.line("", name, m.RowNames[i], number.Format(value[k]))
		}
	}
}

// writeSides names its sets unlike any row, because some readers tell by that whether a set is named.
func (w *writer) writeSides() {
	m := w.m
	unique := naming.NewUniquer(append([]string{m.ObjectiveName}, m.RowNames...))
	set := unique.Take("RHS")
	w.printf("RHS\n")
	if m.Constant != 0 {
		w.line("", set, m.ObjectiveName, number.Format(-m.Constant))
	}
	for i, row := range w.rows {
		if row.rhs != 0 {
			w.line("", set, m.RowNames[i], number.Format(row.rhs))
		}
	}
	set, w.pending = unique.Take("RANGE"), "RANGES\n"
	for i, row := range w.rows {
		if row.hasRange {
			w.line("", set, m.RowNames[i], number.Format(row.width))
		}
	}
}

func (w *writer) writeBounds() {
	m := w.m
	set := naming.NewUniquer(m.VariableNames).Take("BOUND")
	w.pending = "BOUNDS\n"
	for j, name := range m.VariableNames {
		lower, upper := m.Lower[j], m.Upper[j]
		switch {
		case lower == upper:
			w.line("FX", set, name, number.Format(lower))
			continue
		case math.IsInf(lower, -1) && math.IsInf(upper, 1):
			w.line("FR", set, name, "")
		case math.IsInf(lower, -1):
			w.line("MI", set, name, "")
		case lower != 0 || upper < 0: // a negative upper bound alone would free the lower
			w.line("LO", set, name, number.Format(lower))
		}
		if !math.IsInf(upper, 1) {
			w.line("UP", set, name, number.Format(upper))
		}
	}
}
