package starter

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/BurntSushi/toml"

	"github.com/lpsweep/lpsweep/internal/report/terminal"
	"github.com/lpsweep/lpsweep/model"
)

// Source says how a sweep file reads its model.
type Source struct {
	File            string // from the sweep file's folder
	Relax, Maximize bool
}

// recordAll is the size, in rows plus variables, up to which a starter records the whole solution.
const recordAll = 200

// Sweep solves m and returns the text of a sweep file for it.
func Sweep(ctx context.Context, m *model.Model, source Source) ([]byte, error) {
	d, err := choose(ctx, m)
	if err != nil {
		return nil, err
	}
	w := &writer{model: m, taken: map[string]bool{}}
	w.comment("A starter sweep for " + filepath.Base(source.File) + ": 'lpsweep run' solves it, and 'lpsweep check' describes it.\n" + d.finding)
	w.printf("\n[model]\nfile = %s\n", quoted(source.File))
	if source.Maximize {
		w.printf("sense = \"maximize\"\n")
	}
	if source.Relax {
		w.printf("relax = true  # the results are those of the LP relaxation, not of the integer model\n")
	}
	if w.printf("\n[sweep]\n"); d.oneAtATime {
		w.printf("design = \"one-at-a-time\"  # or \"grid\" for every combination, or \"lhs\" with samples = 1000\n")
	} else {
		w.printf("design = \"grid\"  # every combination; or \"one-at-a-time\", or \"lhs\" with samples = 1000\n")
	}
	for _, p := range d.parameters {
		w.parameter(p, d.points)
	}
	w.printf("\n")
	w.comment("More parameters: set, scale or add to the rhs of rows, or the cost, lower or upper of variables.\nIn a name, * matches any text.")
	w.printf("# [parameters.all_costs]\n# values = [0, 1, 10]\n# add.cost = \"*\"\n")
	w.output(d.parameters)
	return w.Bytes(), nil
}

type writer struct {
	bytes.Buffer
	model *model.Model
	taken map[string]bool // parameters' names, in lower case
}

func (w *writer) printf(format string, args ...any) { fmt.Fprintf(w, format, args...) }

func (w *writer) comment(text string) {
	const width = 100
	for paragraph := range strings.Lines(text) {
		line := "#"
		for word := range strings.FieldsSeq(paragraph) {
			if len(line) > 1 && len(line)+len(word) >= width {
				w.printf("%s\n", line)
				line = "#"
			}
			line += " " + terminal.Safe(word)
		}
		w.printf("%s\n", line)
	}
}

func (w *writer) names(target string) []string {
	if target == "rhs" {
		return w.model.RowNames
	}
	return w.model.VariableNames
}

func (w *writer) parameter(p parameter, points int) {
	name, names := w.identifier(p.name), w.names(p.target)
	w.printf("\n")
	w.comment(p.comment)
	w.printf("[parameters.%s]\nrange = [%s, %s]\npoints = %d\n", name, exact(p.low), exact(p.high), points)
	if p.verb == "set" {
		w.printf("set.%s = %s\n", p.target, quoted(names[p.terms[0].Index]))
		return
	}
	for _, t := range p.terms {
		w.printf("add.%s.%s = %s\n", p.target, quoted(names[t.Index]), exact(t.Weight))
	}
}

// identifier makes a name that needs no quotes in TOML, Python or SQL, and that is not yet taken.
func (w *writer) identifier(text string) string {
	words := strings.FieldsFunc(text, func(r rune) bool { return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	stem := strings.Join(words, "_")
	stem = stem[:min(len(stem), 60)]
	name := stem
	for n := 2; w.taken[strings.ToLower(name)]; n++ {
		name = stem + "_" + strconv.Itoa(n)
	}
	w.taken[strings.ToLower(name)] = true
	return name
}

func (w *writer) output(parameters []parameter) {
	const mostListed = 10
	w.printf("\n")
	w.comment("What to record beside the objective and its slopes.\nAlso: reduced_costs, slacks, activities, rhs_ranges, cost_ranges and totals.")
	w.printf("[output]\n")
	for _, list := range []struct{ key, target string }{{"variables", "cost"}, {"duals", "rhs"}} {
		var listed []string
		for _, p := range parameters {
			for k := 0; p.target == list.target && k < min(len(p.terms), mostListed); k++ {
				listed = append(listed, quoted(w.names(p.target)[p.terms[k].Index]))
			}
		}
		if w.takesStar(list.target) {
			w.printf("%s = \"*\"\n", list.key)
		} else {
			w.printf("%s = [%s]\n", list.key, strings.Join(listed, ", "))
		}
	}
}

// takesStar reports whether "*" would match something, all of it, and not too much.
func (w *writer) takesStar(target string) bool {
	m := w.model
	if m.NumRows()+m.NumVariables() > recordAll || slices.Contains(w.names(target), "*") {
		return false
	}
	for k := range w.names(target) {
		if target != "rhs" || isConstraint(m, k) {
			return true
		}
	}
	return false
}

// quoted returns a TOML string.
func quoted(text string) string {
	encoded, _ := toml.Marshal(map[string]string{"k": text}) // a string always encodes
	return strings.TrimSuffix(strings.TrimPrefix(string(encoded), "k = "), "\n")
}

// exact spells a number in TOML so that it reads back the same.
func exact(x float64) string {
	switch size := math.Abs(x); {
	case math.IsInf(x, 0):
		return strings.TrimPrefix(strings.ToLower(fmt.Sprint(x)), "+")
	case size == 0 || size >= 1e-4 && size < 1e15:
		return strconv.FormatFloat(x+0, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'e', -1, 64)
}

func short(x float64) string { return exact(rounded(x, 6)) }
