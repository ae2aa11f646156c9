package lp

import (
	"bytes"
	"strconv"

	"github.com/lpsweep/lpsweep/model/internal/naming"
	"github.com/lpsweep/lpsweep/model/internal/number"
)

// label returns the name in "name:" at the current token, if there is one, and the colon's end.
// A colon leaves no doubt, so a label may begin with a digit or hold signs.
func (r *reader) label() (name []byte, end int) {
	t := r.token
	if end = r.endOfLabelField(); end > 0 {
		return r.Text[t.from : end-1], end
	}
	if t.kind != word && t.kind != numeral {
		return nil, 0
	}
	end = t.to
	for reach := min(len(r.Text), end+255); end < reach && isLabelPart(r.Text[end]); {
		end++
	}
	name = r.Text[t.from:end]
	for end < len(r.Text) && (r.Text[end] == ' ' || r.Text[end] == '\t') {
		end++
	}
	if end == len(r.Text) || r.Text[end] != ':' {
		return nil, 0
	}
	return name, end + 1
}

// endOfLabelField returns the end of a field that begins a line and ends in one colon, or 0.
// Writers leave anything in such a label, and SCIP blanks too.
func (r *reader) endOfLabelField() int {
	t := r.token
	if !t.startsLine || t.kind == endOfFile {
		return 0
	}
	end := t.to
	if !r.blankAt(end) {
		end = r.fieldEnd(end)
	}
	if r.origin == scip && r.Text[end-1] != ':' && !t.isSign() && !r.atMargin(t) {
		line, _, _ := bytes.Cut(r.Text[t.from:min(len(r.Text), t.from+maxField)], []byte{'\n'})
		if k := bytes.Index(line, []byte(": ")); k > 0 && line[k-1] != ' ' && !bytes.Contains(line[:k], []byte(` \`)) {
			end = t.from + k + 1
		}
	}
	if end-t.from < 2 || r.Text[end-1] != ':' || r.Text[end-2] == ':' {
		return 0
	}
	return end
}

func isLabelPart(c byte) bool { return !endsName[c] || c == '-' || c == '+' || c == '*' }

// sides are a row's limits, as far as they are read.
type sides struct{ lower, upper float64 }

// limit imposes "terms relation value".
func (s *sides) limit(relation kind, value float64) {
	if relation != atMost {
		s.lower = number.Limit(value)
	}
	if relation != atLeast {
		s.upper = number.Limit(value)
	}
}

func (r *reader) readRow() error {
	start := r.token.from
	label, end := r.label()
	if label != nil {
		r.seek(end)
		if r.token.startsLine && bytes.EqualFold(label, []byte("bounds")) {
			return r.Errorf(start, "%q could be a heading or a row's name; drop the colon, or rename the row", r.Text[start:end])
		}
	} else if r.atLindoLabel() {
		return r.lindo()
	}
	s, err := r.readRelations()
	if err != nil {
		return err
	}
	if !(s.lower < infinity && s.upper > -infinity) {
		return r.Errorf(start, "no value meets this row's infinite side (1e20 and above is infinite); check its sign")
	}
	if r.section == cutsSection {
		r.Warnf(start, "a user cut is no part of the LP relaxation, and is kept as a free row")
		s = sides{-infinity, infinity}
	}
	r.addRow(start, label, s)
	return r.checkRowEnd()
}

// readRelations reads: [sum] relation value, or value relation sum [relation value].
func (r *reader) readRelations() (s sides, err error) {
	s, r.terms = sides{-infinity, infinity}, r.terms[:0]
	var left float64
	if !r.token.isRelation() {
		if left, err = r.readSum(false); err != nil {
			return s, err
		}
	}
	if !r.token.isRelation() {
		return s, r.unexpected("+, -, <=, >= or =")
	}
	relation := r.token.kind
	r.advance()
	if len(r.terms) == 0 && !r.isLastValue(r.token) {
		outer := left
		if left, err = r.readSum(true); err != nil {
			return s, err
		}
		s.limit(relation.reversed(), outer-left)
		if !r.token.isRelation() {
			return s, nil
		}
		if r.token.kind != relation || relation == equal {
			return s, r.errorf("a two-sided row reads like 3 <= a + b <= 9")
		}
		r.advance()
	}
	right, err := r.readValue("a number on the right side (variables belong on the left)")
	s.limit(relation, right-left)
	return s, err
}

// isLastValue reports whether a number begins at t and ends the row, as it does in an empty row.
func (r *reader) isLastValue(t token) bool {
	saved := r.token
	defer func() { r.token = saved }()
	r.token = t
	r.readSigns()
	if r.token.kind != numeral {
		return false
	}
	r.advance()
	label, _ := r.label()
	return r.token.endsLine() || label != nil
}

// checkRowEnd keeps the tail of "x >= 2 + y" from becoming the start of the next row.
func (r *reader) checkRowEnd() error {
	if r.token.endsLine() {
		return nil
	}
	if label, _ := r.label(); label != nil || r.heading().section != noSection {
		return nil
	}
	if r.atArithmetic() {
		return r.refuseArithmetic()
	}
	return r.unexpected("the end of the row (its right side is one number; variables belong on the left)")
}

func (r *reader) addRow(at int, label []byte, s sides) {
	m := &r.Model
	for _, t := range r.terms {
		r.AddEntry(m.NumRows(), t.Index, t.Weight)
	}
	m.RowLower, m.RowUpper = append(m.RowLower, s.lower), append(m.RowUpper, s.upper)
	index := -1
	if label != nil {
		var added bool
		if index, added = r.labels.Add(label); !added {
			r.Warnf(at, "a second row is named %.80q, so its name gets a number, as in %.80s_2", label, label)
		}
	}
	r.rowLabel = append(r.rowLabel, int32(index))
}

// nameRows gives the rows without a label, or with a repeated one, names that no other row has.
func (r *reader) nameRows() {
	labels := r.labels.Strings()
	if len(labels) == len(r.rowLabel) {
		r.Model.RowNames = labels
		return
	}
	unique, next := naming.NewUniquer(labels), int32(0)
	r.Model.RowNames = make([]string, len(r.rowLabel))
	for i, index := range r.rowLabel {
		switch {
		case index == next:
			r.Model.RowNames[i] = labels[index]
			next++
		case index >= 0:
			r.Model.RowNames[i] = unique.Take(labels[index])
		default:
			r.Model.RowNames[i] = unique.Take("c" + strconv.Itoa(i+1))
		}
	}
}
