package lp

import (
	"bytes"
	"regexp"
)

var (
	spacedLabel  = regexp.MustCompile(`^[^\s:<>=+\\]+( +[^\s:<>=+\\]+)+:`)
	arithmetic   = regexp.MustCompile(`^[-+×÷·%]([-+*/^×÷·%().\d \t]|\d[eE])*[\n\\]`)
	otherComment = regexp.MustCompile(`^(#|//|/\*)`)
	lindoComment = regexp.MustCompile(`^!($|[^=])`)
)

func (r *reader) restOfLine() []byte {
	line, _, _ := bytes.Cut(r.Text[r.token.from:], []byte{'\n'})
	return bytes.TrimSpace(line)
}

func (r *reader) errorf(format string, args ...any) error {
	return r.Errorf(r.token.from, format, args...)
}

// unexpected reports the current token, by the name of the feature or dialect if it begins one.
func (r *reader) unexpected(wanted string) error {
	switch t := r.token; {
	case t.kind == endOfFile:
		return r.errorf("expected %s, but the file ends; it may be cut short", wanted)
	case lindoComment.Match(r.restOfLine()), lindoComment.Match(r.wholeLine()):
		return r.lindo()
	case otherComment.Match(r.restOfLine()), otherComment.Match(r.wholeLine()):
		return r.errorf(`a comment begins with \ in the LP format; write %.60q so`, r.wholeLine())
	case r.Text[t.from] == '!', bytes.HasPrefix(r.Text[max(t.from-1, 0):], []byte("<>")):
		return r.errorf(`a linear program cannot say "not equal"; use <=, >= or =`)
	case t.kind == star || t.kind == quadratic || r.Text[t.from] == '/' || r.Text[t.from] == '(':
		return r.refuseProduct()
	case t.kind == arrow:
		return r.Unsupported(t.from, "indicator constraints")
	case t.kind == colon && r.Text[t.from-1] == ':', bytes.HasPrefix(r.Text[t.from:], []byte("::")),
		string(r.restOfLine()) == "S1", string(r.restOfLine()) == "S2":
		return r.Unsupported(t.from, orderedSets)
	case r.Text[t.from] == ';':
		return r.refuseSemicolons()
	case r.section == rowsSection && spacedLabel.Match(r.wholeLine()) && bytes.IndexByte(r.lineUpTo(t.from), ':') < 0:
		return r.errorf("a row's name has no blanks; join the words of %.60q with _", spacedLabel.Find(r.wholeLine()))
	case t.kind == word && r.section != objectiveSection && bytes.HasSuffix(r.lineUpTo(t.from), []byte{','}):
		return r.errorf("the LP format has no lists with commas; give each row or bound its own line")
	}
	return r.errorf("expected %s, found %.40q", wanted, r.restOfLine())
}

func (r *reader) lineUpTo(at int) []byte {
	return bytes.TrimSpace(r.Text[bytes.LastIndexByte(r.Text[:at], '\n')+1 : at])
}

// refuseProduct tells a product of variables from arithmetic that the user can work out.
func (r *reader) refuseProduct() error {
	t := r.token
	operator := r.Text[t.from]
	next := scan(r.Text, t.from+1)
	isPower := operator == '^' || operator == '*' && next.kind == star
	before := lastToken(r.lineUpTo(t.from))
	switch {
	case operator == '(':
		return r.errorf("the LP format has no parentheses; multiply %.40q out", r.restOfLine())
	case operator == '[' || operator == ']', before == word && (isPower || operator == '*' && next.kind == word):
		return r.Unsupported(t.from, quadraticTerms)
	case next.kind == word && (operator == '/' || isPower):
		return r.Unsupported(t.from, "nonlinear terms")
	case next.kind == word && r.section == boundsSection:
		return r.refuseRowAsBound()
	case next.kind == word && before == numeral:
		return r.errorf("a row's right side is one number; move the term with %.40q to the left, and change its sign", r.text(next))
	case before == word:
		return r.errorf("a coefficient is one number before its variable, as in 0.5 x; rewrite %.60q so", r.wholeLine())
	}
	return r.refuseArithmetic()
}

// atArithmetic reports whether more numbers follow a side and end its line, as in x <= 10 + 2.
func (r *reader) atArithmetic() bool {
	return !r.token.endsLine() && arithmetic.Match(r.Text[r.token.from:min(len(r.Text), r.token.from+maxField)])
}

func (r *reader) refuseArithmetic() error {
	return r.errorf("the LP format has no arithmetic; work out the numbers in %.60q, and write the result", r.wholeLine())
}

func (r *reader) refuseRowAsBound() error {
	return r.errorf("expected a bound, which has one variable and no coefficient or label; move %.60q under Subject To", r.wholeLine())
}

func (r *reader) wholeLine() []byte {
	line, _, _ := bytes.Cut(r.Text[bytes.LastIndexByte(r.Text[:r.token.from], '\n')+1:], []byte{'\n'})
	return bytes.TrimSpace(line)
}

func lastToken(text []byte) (last kind) {
	for t := scan(text, 0); t.kind != endOfFile; t = scan(text, t.to) {
		last = t.kind
	}
	return last
}

// checkName refuses what would pass for a variable but was surely meant otherwise.
func (r *reader) checkName(name []byte) error {
	switch {
	case name[0] == ';', name[len(name)-1] == ';' && r.section == objectiveSection && r.origin == unknownOrigin && scan(r.Text, r.token.to).endsLine():
		return r.refuseSemicolons()
	case isMispunctuated(name):
		return r.unexpected("+, - or a variable's name")
	case bytes.HasPrefix(name, []byte("–")), bytes.HasPrefix(name, []byte("—")):
		return r.errorf("%.40q begins with a dash; write - for minus", name)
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
	return isNumber(divisor)
}
