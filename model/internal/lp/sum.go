package lp

import (
	"bytes"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/internal/number"
)

// readSum reads terms into r.terms for as long as signs join them, and returns their constant.
// If the statement mayEnd with the sum, a number at its end can be followed by a heading or a label.
func (r *reader) readSum(mayEnd bool) (constant float64, err error) {
	r.terms = r.terms[:0]
	for {
		value, err := r.readTerm(mayEnd)
		if err != nil {
			return 0, err
		}
		constant += value
		if !r.token.isSign() {
			return constant, nil
		}
	}
}

// readTerm reads: signs [number ["*"]] variable, or signs number. It returns a constant's value.
func (r *reader) readTerm(mayEnd bool) (constant float64, err error) {
	weight := r.readSigns()
	if r.token.kind == numeral {
		weight *= r.token.value
		if err := r.passNumber(); err != nil {
			return 0, err
		}
		if r.token.kind == star {
			r.advance()
		} else if r.token.kind != word || mayEnd && r.endsSum() {
			return weight, nil
		}
	}
	if !number.IsFinite(weight) {
		return 0, r.errorf("the coefficient of %.80q is infinite; it must be below 1e20 in size", r.text(r.token))
	}
	j, err := r.readVariable("a number or a variable")
	r.terms = append(r.terms, model.Term{Index: j, Weight: weight})
	return 0, err
}

// endsSum reports whether a word, where a variable could stand, begins something new instead.
func (r *reader) endsSum() bool {
	if label, _ := r.label(); label != nil {
		return true
	}
	h := r.heading()
	if r.section == objectiveSection && !h.section.isMain() {
		return false
	}
	return h.certain || h.section != noSection && r.token.startsLine
}

func (r *reader) readSigns() float64 {
	sign := 1.0
	for ; r.token.isSign(); r.advance() {
		if r.token.kind == minus {
			sign = -sign
		}
	}
	return sign
}

// passNumber moves past a number, unless what touches it shows that it is written another way.
func (r *reader) passNumber() error {
	if rest := r.Text[r.token.to:]; len(rest) > 1 && rest[1]-'0' <= 9 {
		switch rest[0] {
		case ',', '.', '\'', '/', '_':
			return r.errorf("%.40q does not begin with a plain number; write a decimal point and no separators or fractions, like 1234.5",
				r.restOfLine())
		}
	}
	r.advance()
	return nil
}

// readValue reads a signed number.
func (r *reader) readValue(wanted string) (float64, error) {
	sign := r.readSigns()
	if r.token.kind != numeral {
		return 0, r.unexpected(wanted)
	}
	value := sign*r.token.value + 0 // adding 0 turns -0 into 0
	return value, r.passNumber()
}

func (r *reader) readVariable(wanted string) (int, error) {
	if r.token.kind != word {
		return 0, r.unexpected(wanted)
	}
	name := r.text(r.token)
	j, added := r.Variable(name)
	if added {
		if err := r.checkName(name); err != nil {
			return 0, err
		}
	}
	r.advance()
	return j, nil
}

// checkName refuses what would pass for a variable but was surely meant otherwise.
func (r *reader) checkName(name []byte) error {
	switch {
	case name[0] == '(' && bytes.Count(name, []byte{'('}) != bytes.Count(name, []byte{')'}):
		return r.errorf("the LP format has no parentheses; multiply %.40q out", r.restOfLine())
	case name[0] == ';', name[len(name)-1] == ';' && r.section == objectiveSection && scan(r.Text, r.token.to).endsLine():
		return r.lpSolve()
	case bytes.HasPrefix(name, []byte("–")), bytes.HasPrefix(name, []byte("—")):
		return r.errorf("%.40q begins with a dash; write - for minus", name)
	case name[0] == '/' || name[0] == ',':
		return r.unexpected("+, - or a variable's name")
	case r.atMargin(r.token) && headingAt(r.Text, r.token).section.isMain():
		return r.errorf("expected a variable, found the heading %q; finish the line before it", name)
	case isQuotient(name):
		r.Warnf(r.token.from, "%.80q is read as one name: the LP format has no division", name)
	case bytes.EqualFold(name, []byte("nan")):
		return r.errorf("NaN is neither a number nor a name; fill in the missing value")
	}
	return nil
}

func isQuotient(name []byte) bool {
	_, divisor, _ := bytes.Cut(name, []byte{'/'})
	_, isNumber := number.Parse(divisor)
	return isNumber
}
