// Package outline tells a user what a plan will do, before it is run.
package outline

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/report/terminal"
	"github.com/lpsweep/lpsweep/internal/words"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/scenario"
)

// How much is shown unless all is asked for.
const (
	fewParameters = 20
	fewEntries    = 3
	fewColumns    = 24
)

type writer struct {
	*bufio.Writer
	plan     *scenario.Plan
	resting  *model.Model // with every parameter at its base
	infinite []infinities // by parameter
	all      bool
	cut      bool // something was left out
}

// Write describes the plan's model, design, results and parameters.
func Write(out io.Writer, plan *scenario.Plan, all bool) error {
	base := make([]float64, len(plan.Parameters))
	for k, p := range plan.Parameters {
		base[k] = p.Base
	}
	infinite, err := findInfinities(plan)
	if err != nil {
		return err
	}
	w := &writer{Writer: bufio.NewWriter(out), plan: plan, resting: plan.Family.At(base), infinite: infinite, all: all}
	m := plan.Model()
	w.line("Model    %s; %s, %s, %s", m.Sense, words.Counted(m.NumRows(), "row"), words.Counted(m.NumVariables(), "variable"), words.Counted(len(m.A.Value), "coefficient"))
	w.line("Design   %s; %s%s", plan.Design, words.Counted(plan.Count, "scenario"), gridShape(plan))
	w.results()
	shown := w.shown(len(plan.Parameters), fewParameters)
	for k := range shown {
		w.parameter(k)
	}
	if rest := len(plan.Parameters) - shown; rest > 0 {
		w.line("")
		w.line("and %s more", words.Counted(rest, "parameter"))
	}
	if w.cut {
		w.line("")
		w.line("Add --all for the full lists.")
	}
	return w.Flush()
}

// line leaves a failure to Flush.
func (w *writer) line(format string, args ...any) {
	fmt.Fprintln(w, terminal.Safe(fmt.Sprintf(format, args...)))
}

// shown returns how many of n items to list. It never hides just one.
func (w *writer) shown(n, few int) int {
	if w.all || n <= few+1 {
		return n
	}
	w.cut = true
	return few
}

func gridShape(plan *scenario.Plan) string {
	if plan.Design != scenario.Grid || len(plan.Parameters) < 2 || len(plan.Parameters) > fewParameters {
		return ""
	}
	sizes := make([]string, len(plan.Parameters))
	for k, p := range plan.Parameters {
		sizes[k] = words.Grouped(p.Points)
	}
	return " (" + strings.Join(sizes, " × ") + ")"
}

func (w *writer) results() {
	const indent, width = "        ", 100
	fields := batch.Schema(w.plan).Fields()
	w.line("Results  about %s in %s:", words.Bytes(float64(w.plan.Count)*float64(batch.RowBytes(w.plan))), words.Counted(len(fields), "column"))
	names := make([]string, w.shown(len(fields), fewColumns))
	for i := range names {
		if names[i] = fields[i].Name; i < len(fields)-1 {
			names[i] += ","
		}
	}
	if rest := len(fields) - len(names); rest > 0 {
		names = append(names, "and "+words.Grouped(rest)+" more")
	}
	line := indent
	for _, word := range names {
		if line != indent && len(line)+len(word) >= width {
			w.line("%s", line)
			line = indent
		}
		line += " " + word
	}
	w.line("%s", line)
}

func (w *writer) parameter(k int) {
	p, d, m := w.plan.Parameters[k], w.plan.Family.Directions[k], w.resting
	values := number(p.Low)
	if p.High > p.Low {
		values = "from " + values + " to " + number(p.High)
	}
	if p.Points > 1 {
		values = words.Counted(p.Points, "value") + " " + values
	}
	values = strings.TrimSpace(values + " " + p.Unit)
	infinite := w.infinite[k]
	if infinite.count == w.plan.Count {
		values = "no limit"
	} else if infinite.count > 0 {
		values += ", and no limit in " + words.Counted(infinite.count, "scenario")
	}
	low, high := infinite.widen(p.Low, p.High, w.plan.Count)
	w.line("")
	w.line("%s: %s; base %s", p.Name, values, number(p.Base))
	for _, target := range []struct {
		key, noun string
		terms     []model.Term
		names     []string
		resting   func(int) float64
	}{
		{"rhs", "row", d.RHS, m.RowNames, m.RHS},
		{"cost", "variable", d.Cost, m.VariableNames, func(j int) float64 { return m.Cost[j] }},
		{"lower", "variable", d.Lower, m.VariableNames, func(j int) float64 { return m.Lower[j] }},
		{"upper", "variable", d.Upper, m.VariableNames, func(j int) float64 { return m.Upper[j] }},
	} {
		shown := w.shown(len(target.terms), fewEntries)
		for _, t := range target.terms[:shown] {
			at := func(theta float64) string { return number(moved(target.resting(t.Index), t.Weight*(theta-p.Base))) }
			w.line("  %s of %s: %s to %s", target.key, target.names[t.Index], at(low), at(high))
		}
		if shown < len(target.terms) {
			w.line("  %s of %s in all", target.key, words.Counted(len(target.terms), target.noun))
		}
	}
}

// moved returns value + change, and 0 where only rounding is left of them.
func moved(value, change float64) float64 {
	if math.Abs(value+change) <= 1e-14*math.Abs(value) {
		return 0
	}
	return value + change
}

func number(x float64) string {
	return strings.TrimPrefix(strings.ToLower(strconv.FormatFloat(x+0, 'g', 10, 64)), "+") // inf, as a table has it
}
