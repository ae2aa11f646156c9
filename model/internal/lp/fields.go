package lp

import (
	"bytes"

	"github.com/lpsweep/lpsweep/model/internal/number"
)

// A field is the text between two blanks. Gurobi, SCIP and PuLP write each name as one field, even
// where the format would split it into several tokens, as it does wind-sea and 2030_gas. This file
// finds the fields that can be such names; spacing.go decides which are.

// position is where in a statement a name is looked for.
type position int8

const (
	termStart position = iota
	afterCoefficient
	boundStart
	afterLimit // in a bound, as in 0 <= x
	inList     // of integer variables
)

// joinName makes one word of the field at the current token, if that is read as a name.
func (r *reader) joinName(p position) bool {
	t := r.token
	switch { // these shortcuts keep ordinary files fast
	case t.kind == word && r.blankAt(t.to) && !isPunctuation(r.Text[t.from]) && r.origin != scip,
		t.isSign() && r.blankAt(t.to),
		p <= afterCoefficient && r.isNumberBefore(" "),
		p == boundStart && r.isNumberBefore(" <= "),
		r.spacing.accepted == 0 && (r.spacing.decided || !r.blankAt(t.from-1)):
		return false
	}
	end := r.fieldEnd(t.from)
	if r.origin == scip {
		end = r.endWithBlanks(p, end)
	}
	if !r.canBeName(p, end) || !r.spacing.accept(r.Text[t.from:end], t.from, p) {
		if end = r.endOfAcceptedName(); end == t.from {
			return false
		}
	}
	r.token.kind, r.token.to, r.token.joined = word, end, true
	return true
}

// isNumberBefore reports whether the current token is a number, followed by gap and a letter.
func (r *reader) isNumberBefore(gap string) bool {
	rest := r.Text[r.token.to:]
	return r.token.kind == numeral && len(rest) > len(gap) && string(rest[:len(gap)]) == gap && isLetter(rest[len(gap)])
}

func (r *reader) blankAt(at int) bool { return at < 0 || at >= len(r.Text) || r.Text[at] <= ' ' }

// maxField is beyond any writer's longest name. It keeps reading linear in a line without blanks.
const maxField = 300

func (r *reader) fieldEnd(from int) int {
	end, comments := from, !r.origin.keepsAnyName() && r.origin != pulp
	for end < from+maxField && !r.blankAt(end) && (!comments || r.Text[end] != '\\') {
		end++
	}
	return end
}

// endWithBlanks extends a field over the further words of a name, since SCIP keeps even blanks.
func (r *reader) endWithBlanks(p position, end int) int {
	from := r.token.from
	for at := end; p != termStart && at < from+maxField && !r.blankAt(at+1) && r.Text[at] == ' ' && r.Text[at+1] != '\\'; {
		next := r.fieldEnd(at + 1)
		field := r.Text[at+1 : next]
		if isOperators(field) || p == afterCoefficient && (field[0] == '+' || field[0] == '-') {
			break
		}
		at = next
		if p == afterCoefficient || p == afterLimit || r.VariableNames.Find(r.Text[from:at]) >= 0 {
			end = at
		}
	}
	return end
}

// endOfAcceptedName finds a name that is known to be whole where a typed line sets it against its
// neighbours, as in coal+wind-sea<=4. It returns the token's start if there is none.
func (r *reader) endOfAcceptedName() int {
	from := r.token.from
	if r.spacing.accepted == 0 {
		return from
	}
	field := r.Text[from:r.fieldEnd(from)]
	for end := len(field); end > r.token.to-from; end-- {
		if (end == len(field) || endsName[field[end]]) && r.spacing.isAccepted(field[:end]) {
			return from + end
		}
	}
	return from
}

// canBeName reports whether the text from the current token to end is a name that the format does
// not allow, and stands between its neighbours as a name would.
func (r *reader) canBeName(p position, end int) bool {
	t := r.token
	field := r.Text[t.from:end]
	if !r.blankAt(t.from-1) || isOperators(field) || t.kind == word && t.to == end && !isMispunctuated(field) ||
		t.kind != word && t.kind != numeral && !r.origin.keeps(field) || bytes.IndexByte([]byte(":<>="), field[len(field)-1]) >= 0 {
		return false
	}
	if t.isSign() && isNumber(field) {
		return false
	}
	next := scan(r.Text, end)
	if t.kind == numeral && t.to == end && !r.numberCanBeName(p, next) {
		return false
	}
	if next.startsLine && bytes.ContainsAny(field, "<>=") && !r.origin.keeps(field) {
		return false // the end of a row, as in x+y<=4
	}
	switch p {
	case boundStart:
		return !next.startsLine && (next.isRelation() || r.isFree(next))
	case afterLimit:
		return next.endsLine() || next.isRelation()
	case inList:
		return true
	}
	return next.isSign() || next.isRelation() ||
		r.section == objectiveSection && headingAt(r.Text, next).section != noSection && (next.startsLine || t.to < end)
}

// numberCanBeName tells a variable called 1 from the number, as far as its neighbours do.
func (r *reader) numberCanBeName(p position, next token) bool {
	switch {
	case p == boundStart && next.isRelation():
		return r.boundsLeftNumber(next)
	case p != termStart:
		return true
	case !r.origin.writesBareNames() && !number.IsInfinity(r.text(r.token)) && !r.spacing.isAccepted(r.text(r.token)):
		return false
	case len(r.terms) == 0 && !next.isSign() && r.token.value == 0 && !r.spacing.isAccepted(r.text(r.token)):
		return false // an empty sum
	case next.isRelation() && len(r.terms) == 0:
		return r.isLastValue(scan(r.Text, next.to))
	}
	return next.kind == word || r.blankAt(next.to)
}

// boundsLeftNumber reports whether the variable is on the left in a bound such as 1 <= 5.
func (r *reader) boundsLeftNumber(relation token) bool {
	from := scan(r.Text, relation.to).from
	end := r.fieldEnd(from)
	left, right := r.text(r.token), r.Text[from:end]
	if !isNumber(right) || !scan(r.Text, end).endsLine() {
		return false
	}
	if relation.kind != atMost || r.origin == gurobi {
		return true
	}
	if r.origin == scip {
		return false
	}
	leftKnown, rightKnown := r.VariableNames.Find(left) >= 0, r.VariableNames.Find(right) >= 0
	if leftKnown && rightKnown {
		r.Warnf(r.token.from, "%q and %q are both variables, and this line is read as an upper bound on the first; "+
			"for a lower bound on the second, write %s >= %s", left, right, right, left)
	}
	return !rightKnown || leftKnown
}

func isNumber(field []byte) bool {
	if len(field) > 0 && (field[0] == '+' || field[0] == '-') {
		field = field[1:]
	}
	_, length := number.Scan(field)
	return length > 0 && length == len(field) || number.IsInfinity(field)
}

func isOperators(field []byte) bool {
	for _, c := range field {
		if !endsName[c] && c != '[' && c != ']' {
			return false
		}
	}
	return true
}

// isPunctuation reports whether a word that begins with c may be a slip of the pen.
func isPunctuation(c byte) bool { return c == '(' || c == '/' || c == ',' || c == ';' }

func isMispunctuated(name []byte) bool {
	return isPunctuation(name[0]) && (name[0] != '(' || bytes.Count(name, []byte{'('}) != bytes.Count(name, []byte{')'}))
}
