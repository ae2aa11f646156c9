package lp

import (
	"bytes"

	"github.com/lpsweep/lpsweep/model/internal/number"
)

type kind int8

const (
	endOfFile kind = iota
	word
	numeral // spelled infinity too
	plus
	minus
	star
	colon
	quadratic // [ ] ^
	arrow     // -> or <->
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
	kind       kind
	startsLine bool // first on its line
	joined     bool // a word that the format would split, or refuse
	from, to   int
	value      float64
}

func (t token) isRelation() bool { return t.kind >= atMost }
func (t token) isSign() bool     { return t.kind == plus || t.kind == minus }

// endsLine reports whether the token before t was the last on its line.
func (t token) endsLine() bool { return t.startsLine || t.kind == endOfFile }

// scan returns the first token at or after a place.
func scan(text []byte, at int) token {
	t := token{startsLine: at == 0}
	for ; at < len(text); at++ {
		c := text[at]
		if c == '\\' {
			at, t.startsLine = commentEnd(text, at)-1, true
		} else if c == '\n' {
			t.startsLine = true
		} else if c > ' ' {
			break
		}
	}
	t.from, t.to = at, at
	if at == len(text) {
		return t
	}
	var length int
	t.kind = word
	if !isLetter(text[at]) {
		t.kind = numeral
		t.value, length = number.Scan(text[at:])
		if length == 0 {
			t.kind, length = scanSymbol(text[at:])
		}
	}
	if length == 0 {
		length = nameLength(text[at:])
		if number.IsInfinity(text[at : at+length]) {
			t.kind, t.value = numeral, infinity
		}
	}
	t.to += length
	return t
}

func isLetter(c byte) bool { return c|0x20-'a' < 26 }

// commentEnd returns the end of the comment at text[at]. That is the end of the line, except that
// \* runs on over lines if the very next backslash closes it with *\.
func commentEnd(text []byte, at int) int {
	if rest := text[at+1:]; bytes.HasPrefix(rest, []byte{'*'}) {
		if k := bytes.IndexByte(rest, '\\'); k > 1 && rest[k-1] == '*' {
			at += k
		}
	}
	if k := bytes.IndexByte(text[at:], '\n'); k >= 0 {
		return at + k
	}
	return len(text)
}

func scanSymbol(text []byte) (k kind, length int) {
	var next byte
	if len(text) > 1 {
		next = text[1]
	}
	switch text[0] {
	case '+':
		return plus, 1
	case '-':
		if next == '>' {
			return arrow, 2
		}
		return minus, 1
	case '*':
		return star, 1
	case ':':
		return colon, 1
	case '[', ']', '^':
		return quadratic, 1
	case '<':
		if bytes.HasPrefix(text, []byte("<->")) {
			return arrow, 3
		}
		return atMost, lengthWithEquals(next)
	case '>':
		return atLeast, lengthWithEquals(next)
	case '=':
		switch next {
		case '<':
			return atMost, 2
		case '>':
			return atLeast, 2
		}
		return equal, lengthWithEquals(next)
	}
	return word, 0
}

func lengthWithEquals(next byte) int {
	if next == '=' {
		return 2
	}
	return 1
}

var endsName = func() (table [256]bool) {
	for c := range ' ' + 1 {
		table[c] = true
	}
	for _, c := range `+-*^:<>=\` {
		table[c] = true
	}
	return table
}()

// nameLength measures the name at the start of text. Inside brackets that close, as in
// flow[a-b,1:2], signs and colons belong to the name.
func nameLength(text []byte) int {
	end := 0
	for end < len(text) && !endsName[text[end]] {
		end++
	}
	if end == len(text) || text[end] <= ' ' || text[0] == '(' {
		return end
	}
	const reach = 255 // keeps reading linear where brackets never close
	depth := 0
	for at, c := range text[:min(len(text), end+reach)] {
		switch {
		case c == '[' || c == '(' || c == '{':
			depth++
		case depth > 0 && (c == ']' || c == ')' || c == '}'):
			depth--
		case endsName[c] && depth == 0:
			return at
		case c <= ' ' || c == '\\' || c == '<' || c == '=':
			return end
		}
	}
	return end
}
