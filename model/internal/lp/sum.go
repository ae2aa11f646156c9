package lp

import (
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/internal/number"
)

// readSum reads terms into r.terms for as long as signs join them, and returns their constant.
// If the statement mayEnd with the sum, a number at its end can be followed by a heading or a label.
func (r *reader) readSum(mayEnd bool) (constant float64, err error) {
	r.terms = r.terms[:0]
	for sign := 1.0; ; {
		value, err := r.readTerm(sign, mayEnd)
		if err != nil {
			return 0, err
		}
		constant += value
		if !r.token.isSign() {
			return constant, nil
		}
		r.spacing.count(hyphenated, r.blankAt(r.token.from-1))
		sign = r.readSign()
	}
}

// readTerm reads: signs [number ["*"]] variable, or signs number. It returns a constant's value.
func (r *reader) readTerm(weight float64, mayEnd bool) (constant float64, err error) {
	for !r.joinName(termStart) && r.token.isSign() {
		weight *= r.readSign()
	}
	if r.token.kind == numeral {
		weight *= r.token.value
		if err := r.passNumber(); err != nil {
			return 0, err
		}
		isConstant, err := r.passToVariable(mayEnd)
		if isConstant || err != nil {
			return weight, err
		}
	}
	if !number.IsFinite(weight) {
		return 0, r.errorf("the coefficient of %.80q is infinite; it must be below 1e20 in size", r.text(r.token))
	}
	j, err := r.readVariable("a number or a variable")
	r.terms = append(r.terms, model.Term{Index: j, Weight: weight})
	return 0, err
}

// passToVariable moves from a number to the variable that it multiplies, if there is one.
func (r *reader) passToVariable(mayEnd bool) (isConstant bool, err error) {
	if mayEnd && r.token.kind == word && r.endsSum() {
		return true, nil
	}
	if nextRow := mayEnd && r.token.startsLine && r.section != objectiveSection; !nextRow {
		r.joinName(afterCoefficient)
	}
	switch r.token.kind {
	case word:
		r.spacing.count(leadingDigit, r.blankAt(r.token.from-1))
		return false, nil
	case star:
		if next := scan(r.Text, r.token.to); next.kind == numeral || next.kind == star {
			return false, r.refuseProduct()
		}
		r.advance()
		return false, nil
	}
	return true, nil
}

// endsSum reports whether a word, where a variable could stand, begins something new instead.
func (r *reader) endsSum() bool {
	if label, _ := r.label(); label != nil && (r.token.startsLine || !r.origin.keeps(label)) {
		return true
	}
	h := r.heading()
	if r.section == objectiveSection && !h.section.isMain() {
		return false
	}
	return h.certain || h.section != noSection && r.token.startsLine
}

func (r *reader) readSign() float64 {
	sign := 1.0
	if r.token.kind == minus {
		sign = -1
	}
	r.advance()
	return sign
}

func (r *reader) readSigns() float64 {
	sign := 1.0
	for r.token.isSign() {
		sign *= r.readSign()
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
	if added && !r.token.joined {
		if err := r.checkName(name); err != nil {
			return 0, err
		}
	}
	if added && r.origin.keepsAnyName() && (!r.blankAt(r.token.from-1) || !r.blankAt(r.token.to)) {
		r.spacing.fragments.Add(name)
	}
	r.advance()
	return j, nil
}
