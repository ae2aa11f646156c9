package mps

import (
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/internal/names"
	"github.com/lpsweep/lpsweep/model/internal/number"
)

type row struct {
	kind             byte  // N, L, G or E
	index            int32 // in the model, which leaves the objective out
	lastColumn       int32 // the last one with an entry here, to catch a repeat
	hasRHS, hasRange bool
	rhs, width       float64
}

func (r *reader) readRow() error {
	f := &r.fields
	if f.count > 2 && f.at(2)[0] == '$' {
		f.count = 2
	}
	kind := f.at(0)[0] &^ 0x20
	if f.count == 6 && kind == 'N' {
		if _, isPriority := number.Parse(f.at(2)); isPriority {
			return r.Unsupported(r.at, "several objectives")
		}
	}
	if f.count != 2 {
		return r.malformed("a row's type and name")
	}
	if len(f.at(0)) != 1 || kind != 'N' && kind != 'L' && kind != 'G' && kind != 'E' {
		return r.errorf("unknown row type %.40q; the types are N, L, G and E", f.at(0))
	}
	name := f.at(1)
	k, added := r.rowNames.Add(name)
	if !added {
		return r.errorf("two rows are named %.80q; rename one", name)
	}
	index := k
	switch wanted := r.Model.ObjectiveName; {
	case r.objective >= 0:
		index--
	case kind == 'N' && (wanted == "" || wanted == string(name)):
		r.objective, r.Model.ObjectiveName = k, string(name)
	}
	if r.section == cutsSection {
		r.Warnf(r.at, "user cut %.80q is no part of the LP relaxation, and is kept as a free row", name)
		kind = 'N'
	}
	r.rows = append(r.rows, row{kind: kind, index: int32(index), lastColumn: -1})
	return nil
}

// entry reads the row name and the value in fields k and k+1.
func (r *reader) entry(k int) (row int, value float64, err error) {
	if row = r.rowNames.Find(r.fields.at(k)); row < 0 {
		return 0, 0, r.errorf("row %.80q is not declared under ROWS%s", r.fields.at(k),
			names.Suggest(string(r.fields.at(k)), r.rowNames.Strings()))
	}
	value, err = r.number(k + 1)
	return row, value, err
}

func (r *reader) number(k int) (float64, error) {
	value, ok := number.Parse(r.fields.at(k))
	if !ok {
		return 0, r.errorf("%.40q is not a number; write numbers like 1234.5 or 1.2e3", r.fields.at(k))
	}
	return value, nil
}

// endsInEntry reports whether the line's last fields are a known row and a number.
func (r *reader) endsInEntry() bool {
	f := &r.fields
	if f.count < 2 {
		return false
	}
	_, ok := number.Parse(f.at(f.count - 1))
	return ok && r.rowNames.Find(f.at(f.count-2)) >= 0
}

// dropComment cuts the line at a $ that begins a field after the first entry and names no row.
func (r *reader) dropComment() {
	f := &r.fields
	for k := 2; k < f.count; k++ {
		if f.text[f.from[k]] == '$' && r.rowNames.Find(f.at(k)) < 0 {
			f.count = k
		}
	}
}

// readSides reads a line of RHS or RANGES: [set] row value [row value].
func (r *reader) readSides() error {
	r.dropComment()
	f := &r.fields
	if f.count < 2 || f.count > 5 {
		return r.malformed("a set's name, then one or two rows, each with its value")
	}
	first := f.count % 2
	for k := first; k < f.count; k += 2 {
		i, value, err := r.entry(k)
		if err != nil {
			return err
		}
		if first == 1 && !r.inFirstSet(f.at(0)) {
			continue
		}
		if err := r.setSide(i, number.Limit(value)); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) setSide(i int, value float64) error {
	row, name := &r.rows[i], r.rowNames.At(i)
	given, target, what := &row.hasRHS, &row.rhs, "right-hand side"
	if r.section == rangesSection {
		given, target, what = &row.hasRange, &row.width, "range"
	}
	if *given && *target != value {
		return r.errorf("row %.80q has a second %s; keep one", name, what)
	}
	*given, *target = true, value
	if i == r.objective && r.section == rhsSection {
		if r.Model.Constant = 0 - value; !number.IsFinite(value) {
			return r.errorf("the objective's constant must be below 1e20 in size")
		}
	} else if row.kind == 'N' && value != 0 {
		r.Warnf(r.at, "the %s of free row %.80q is ignored", what, name)
	}
	if lower, upper := row.sides(); !(lower < math.Inf(1) && upper > math.Inf(-1)) {
		return r.errorf("no value meets the infinite right-hand side of row %.80q (1e20 and above is infinite)", name)
	}
	return nil
}

func (w *row) sides() (lower, upper float64) {
	width := math.Abs(w.width)
	if !w.hasRange && w.kind != 'E' {
		width = math.Inf(1)
	}
	switch {
	case w.kind == 'N':
		return math.Inf(-1), math.Inf(1)
	case w.kind == 'L' || w.kind == 'E' && w.width < 0:
		if math.IsInf(width, 1) {
			return math.Inf(-1), w.rhs
		}
		return number.Limit(w.rhs - width), w.rhs
	case math.IsInf(width, 1):
		return w.rhs, math.Inf(1)
	}
	return w.rhs, number.Limit(w.rhs + width)
}

func (r *reader) finishRows() error {
	m := &r.Model
	if r.objective < 0 && m.ObjectiveName != "" {
		return r.Errorf(r.objectiveAt, "OBJNAME names %.80q, which is not an N row", m.ObjectiveName)
	}
	m.RowNames = r.rowNames.Strings()
	if r.objective >= 0 {
		m.RowNames = slices.Delete(m.RowNames, r.objective, r.objective+1)
	}
	m.RowLower, m.RowUpper = make([]float64, len(m.RowNames)), make([]float64, len(m.RowNames))
	for k := range r.rows {
		if row := &r.rows[k]; k != r.objective {
			m.RowLower[row.index], m.RowUpper[row.index] = row.sides()
		}
	}
	return nil
}
