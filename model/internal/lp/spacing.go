package lp

import (
	"bytes"

	"github.com/lpsweep/lpsweep/model/internal/naming"
	"github.com/lpsweep/lpsweep/model/internal/number"
)

// shape says why the format would not read a field as one name.
type shape int8

const (
	hyphenated   shape = iota // wind-sea
	leadingDigit              // 2030_gas
	numeric                   // 7
	otherShape                // a+b, a*b, a->b
	shapes
)

func shapeOf(field []byte) shape {
	_, digits := number.Scan(field)
	rest := field[digits:]
	switch {
	case isNumber(field):
		return numeric
	case isPunctuation(field[0]) || len(rest) > 0 && rest[0] == '(' || field[0] == '-' || bytes.ContainsAny(rest, "+*^:<>=\\ "):
		return otherShape
	case nameLength(rest) < len(rest):
		return hyphenated
	case digits > 0:
		return leadingDigit
	}
	return otherShape
}

// candidate is a field that can be one name or several tokens, with what the file says of it.
type candidate struct {
	at         int // its first use
	shape      shape
	uses       int32 // in sums
	declared   bool  // it has a bound or is listed as an integer, where no sum can stand
	multiplied bool  // it begins with a digit and follows a coefficient
	whole      bool  // it is read as one name
}

// spacing is what a first reading, which takes every candidate for a name, finds out about how the
// file sets its signs and coefficients. Once decided, it tells a second reading which are names.
type spacing struct {
	fields     naming.Table
	candidates []candidate // as numbered by fields

	// The signs (under hyphenated) and coefficients (under leadingDigit) outside candidates that
	// stand apart from the name beside them, and those that touch it.
	apart, touching [shapes]int

	// Variables first met in a line that was typed into a written file. They may be parts of its names.
	fragments naming.Table

	likeTerms int // uses of candidates such as 3x, unlike 2030_gas

	decided  bool
	accepted int // how many candidates are decided to be whole
}

// accept reports whether a field that can be a name is read as one. Until decided, all are.
func (s *spacing) accept(field []byte, at int, p position) bool {
	if s.decided {
		return s.isAccepted(field)
	}
	k, added := s.fields.Add(field)
	if added {
		s.candidates = append(s.candidates, candidate{at: at, shape: shapeOf(field), whole: true})
	}
	c := &s.candidates[k]
	if p > afterCoefficient {
		c.declared = true
		return true
	}
	c.uses++
	rest := afterNumber(field)
	if len(rest) > 0 && len(rest) < len(field) && rest[0] != '_' {
		s.likeTerms++
	}
	if p == afterCoefficient && (len(rest) < len(field) || c.shape == numeric) {
		c.multiplied = true
	}
	return true
}

func (s *spacing) isAccepted(field []byte) bool {
	k := s.fields.Find(field)
	return k >= 0 && s.candidates[k].whole
}

// count notes one sign or coefficient.
func (s *spacing) count(of shape, apart bool) {
	if apart {
		s.apart[of]++
	} else {
		s.touching[of]++
	}
}

// isTight reports whether so many coefficients touch their variables, and none stands apart, that
// the rest of a large file need not be read to know that its names are plain.
func (s *spacing) isTight() bool {
	const enough = 10_000
	return s.apart[leadingDigit] == 0 && s.likeTerms+s.touching[leadingDigit] >= enough
}

// suffices reports whether the first reading is the one decided on. It is not if a name may have
// passed for something else before it was known: a number for a constant, or any name in a typed line.
func (s *spacing) suffices() bool {
	for _, c := range s.candidates {
		if !c.whole || c.shape == numeric {
			return false
		}
	}
	return !s.isTyped()
}

// isTyped reports whether some sign or coefficient touches a name, which no writer lets it.
func (s *spacing) isTyped() bool { return s.touching != [shapes]int{} }
