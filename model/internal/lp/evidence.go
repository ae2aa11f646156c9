package lp

import (
	"bytes"
	"iter"

	"github.com/lpsweep/lpsweep/model/internal/number"
)

// evidence is what a file holds for and against a candidate being one name.
type evidence struct {
	*candidate
	name []byte

	written bool // the file's origin keeps such names
	proven  bool // it stands in a sum, and also where it cannot be split

	// Of the tokens that it would split into: some or all are variables elsewhere in the file, or
	// look like algebra's x and y1.
	someVariables, allVariables bool
	repeats                     bool // split, it would put a variable into one sum twice
}

func (e *evidence) recurs() bool { return e.uses > 1 || e.uses == 1 && e.declared }

// parts yields the variables that a field splits into, and nil for each constant.
func parts(field []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for t := scan(field, 0); t.kind != endOfFile; {
			next := scan(field, t.to)
			if t.kind == word && !yield(bytes.TrimLeft(field[t.from:t.to], "(/,;")) ||
				t.kind == numeral && next.kind != word && next.kind != star && !yield(nil) {
				return
			}
			t = next
		}
	}
}

// gatherEvidence looks back over a first reading.
func (r *reader) gatherEvidence() []evidence {
	s := r.spacing
	all := make([]evidence, len(s.candidates))
	withCoefficient := map[string]bool{} // the x of 3x
	for k, c := range s.candidates {
		if c.shape == leadingDigit && !r.origin.keepsAnyName() {
			withCoefficient[string(afterNumber(s.fields.At(k)))] = true
		}
	}
	for k := range all {
		c, name := &s.candidates[k], s.fields.At(k)
		e := evidence{candidate: c, name: name, written: r.origin.keeps(name), allVariables: true}
		mayBeAlgebra := !e.written || c.shape == leadingDigit && !r.origin.keepsAnyName()
		for part := range parts(name) {
			isVariable := r.VariableNames.Find(part) >= 0 && s.fragments.Find(part) < 0 ||
				mayBeAlgebra && isSymbol(part) || c.shape != leadingDigit && withCoefficient[string(part)]
			e.someVariables = e.someVariables || isVariable
			e.allVariables = e.allVariables && (isVariable || part == nil && c.shape != hyphenated)
		}
		// A typed file may have 2x <= 4 under Bounds by mistake.
		e.proven = c.multiplied && (e.written || e.recurs()) || c.declared && c.uses > 0 && (e.written || !e.allVariables)
		all[k] = e
	}
	if !r.origin.keepsAnyName() {
		r.findRepeats(all)
	}
	return all
}

func afterNumber(field []byte) []byte {
	_, length := number.Scan(field)
	return field[length:]
}

// isSymbol reports whether a name is one letter, perhaps with a number.
func isSymbol(name []byte) bool {
	return len(name) > 0 && isLetter(name[0]) && len(bytes.TrimRight(name[1:], "0123456789")) == 0
}

// findRepeats sets repeats, judging by the objective and the first rows.
func (r *reader) findRepeats(all []evidence) {
	const enough = 10_000 // terms
	type use struct {
		row  int32
		part string
	}
	firstUser := map[use]*evidence{} // nil for a plain variable
	note := func(row int32, variable int) {
		name := r.VariableNames.At(variable)
		var e *evidence
		if k := r.spacing.fields.Find(name); k >= 0 {
			e = &all[k]
		}
		for part := range parts(name) {
			first, seen := firstUser[use{row, string(part)}]
			if !seen {
				firstUser[use{row, string(part)}] = e
			}
			for _, user := range [...]*evidence{first, e} {
				if seen && part != nil && first != e && user != nil {
					user.repeats = true
				}
			}
		}
	}
	for j := range min(r.objectiveVariables, enough) {
		note(-1, j)
	}
	for _, entry := range r.Entries[:min(len(r.Entries), enough)] {
		note(entry.Row, int(entry.Column))
	}
}

// favoursName weighs one candidate by itself. The more of its parts are variables, the more it takes.
func (e *evidence) favoursName(spaced bool) bool {
	switch {
	case e.shape == numeric && !e.proven:
		return e.written && (e.recurs() || e.declared || number.IsInfinity(e.name))
	case e.proven, e.recurs() && (e.written || e.declared), e.multiplied:
		return true
	case e.shape == otherShape:
		return e.written && !e.allVariables
	case e.allVariables:
		return spaced && e.recurs() && e.repeats
	case e.someVariables:
		return spaced && e.recurs()
	case e.shape == leadingDigit:
		return afterNumber(e.name)[0] == '_' || e.written && spaced || e.recurs() && (spaced || e.repeats)
	}
	return spaced && (e.recurs() || e.repeats || !bytes.ContainsAny(e.name, "0123456789")) || e.recurs() && e.repeats
}
