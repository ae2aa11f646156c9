package expression

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

type kind int8

const (
	endOfText kind = iota
	invalid
	number
	infinite
	name
	plus
	minus
	times
	divide
	opening
	closing
	atMost
	atLeast
	equal
)

// reversed returns the relation that holds when the sides change places.
func (k kind) reversed() kind {
	switch k {
	case atMost:
		return atLeast
	case atLeast:
		return atMost
	}
	return k
}

type token struct {
	kind     kind
	from, to int
	value    float64 // of a number
	fault    string  // of an invalid token
}

func (t token) isRelation() bool { return t.kind >= atMost }

// symbols has longer spellings first, and those that come with text pasted from a document.
var symbols = [...]struct {
	text string
	kind kind
}{
	{"+", plus}, {"-", minus}, {"*", times}, {"/", divide}, {"(", opening}, {")", closing},
	{"<=", atMost}, {"=<", atMost}, {">=", atLeast}, {"=>", atLeast}, {"==", equal},
	{"<", atMost}, {">", atLeast}, {"=", equal},
	{"≤", atMost}, {"≥", atLeast}, {"−", minus}, {"–", minus}, {"×", times}, {"·", times}, {"∞", infinite},
}

// IsName reports whether text can stand for a variable in an expression.
func IsName(text string) bool {
	t := scan(text, 0)
	return t.kind == name && t.from == 0 && t.to == len(text)
}

// scan returns the first token at or after from.
func scan(text string, from int) token {
	rest := strings.TrimLeftFunc(text[from:], isBlank)
	t := scanStart(rest)
	t.from = len(text) - len(rest)
	t.to += t.from
	return t
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

func scanStart(text string) token {
	r, _ := utf8.DecodeRuneInString(text)
	switch {
	case text == "":
		return token{kind: endOfText}
	case digitAt(text, 0) || r == '.' && digitAt(text, 1):
		return scanNumber(text)
	case unicode.IsLetter(r) || r == '_':
		return scanName(text)
	case r == '^' || r == '²' || strings.HasPrefix(text, "**"):
		return token{kind: invalid, fault: "a power is not linear; quadratic terms are not supported"}
	}
	for _, s := range symbols {
		if strings.HasPrefix(text, s.text) {
			return token{kind: s.kind, to: len(s.text)}
		}
	}
	return token{kind: invalid, fault: "this character has no meaning here; write terms like 2.5 x + y"}
}

func digitAt(text string, at int) bool { return at < len(text) && text[at]-'0' <= 9 }

func skipDigits(text string, at int) int {
	for digitAt(text, at) {
		at++
	}
	return at
}

func scanNumber(text string) token {
	end := skipDigits(text, 0)
	if strings.HasPrefix(text[end:], ".") {
		end = skipDigits(text, end+1)
	}
	if end < len(text) && text[end]|0x20 == 'e' {
		exponent := end + 1
		if exponent < len(text) && (text[exponent] == '+' || text[exponent] == '-') {
			exponent++
		}
		if digitAt(text, exponent) {
			end = skipDigits(text, exponent)
		}
	}
	if digitAt(text, end+1) && strings.IndexByte(",._'", text[end]) >= 0 {
		return token{kind: invalid, fault: "write numbers with a decimal point and no thousands separators, like 1234.5"}
	}
	value, _ := strconv.ParseFloat(text[:end], 64) // an overflow gives infinity, which is checked later
	return token{kind: number, to: end, value: value}
}

// scanName takes letters, digits, a few marks, and bracketed indices such as [north, 1] or (a-b).
func scanName(text string) token {
	end, depth := len(text), 0
	for at, r := range text {
		if r == '[' || r == '(' || r == '{' {
			depth++
		} else if depth > 0 && (r == ']' || r == ')' || r == '}') {
			depth--
		} else if unicode.IsControl(r) || depth == 0 && !isNamePart(r) {
			end = at
			break
		}
	}
	switch word := text[:end]; {
	case depth > 0:
		return token{kind: invalid, fault: "a bracket in this name is not closed"}
	case strings.EqualFold(word, "inf") || strings.EqualFold(word, "infinity"):
		return token{kind: infinite, to: end}
	case strings.EqualFold(word, "nan"):
		return token{kind: invalid, fault: "NaN is neither a number nor a name; fill in the missing value"}
	}
	return token{kind: name, to: end}
}

func isNamePart(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) || r >= '₀' && r <= '₉' ||
		strings.ContainsRune("_.#$%&@'", r)
}
