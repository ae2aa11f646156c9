// Package expression parses the objective and rows of a model that is written in a sweep file.
//
//	row     = sum relation sum [relation sum]
//	sum     = product {("+" | "-") product}
//	product = factor {["*" | "/"] factor}      "*" may be left out after a number
//	factor  = {"+" | "-"} (number | name | "(" sum ")")
//
// Errors give the place in the text; the caller adds the file and the key.
package expression

import (
	"errors"
	"fmt"
	"math"
)

// MaxDepth limits the nesting of parentheses.
const MaxDepth = 100

// A side of this size or more is infinite, as in model files.
const infinity = 1e20

// Term is a weight on a named variable.
type Term struct {
	Name   string
	Weight float64
}

// Linear is Σ Terms + Constant. Terms name each variable once, in order of first appearance,
// and keep a variable whose weight is zero.
type Linear struct {
	Terms    []Term
	Constant float64
}

// Row is Lower ≤ Σ Terms ≤ Upper, with Terms as in Linear.
type Row struct {
	Terms        []Term
	Lower, Upper float64
}

// Parse reads an expression such as "3 chairs + stools - 20". An empty text is zero.
func Parse(text string) (Linear, error) {
	p := newParser(text)
	if p.token.kind == endOfText {
		return Linear{}, nil
	}
	sum, err := p.side()
	switch {
	case err != nil:
		return Linear{}, err
	case p.token.isRelation():
		return Linear{}, p.errorf("an objective takes no relation; put this among the constraints")
	case p.token.kind != endOfText:
		return Linear{}, p.unexpected("+ or -")
	case !(math.Abs(sum.Constant) < infinity):
		return Linear{}, errors.New("the constant must be below 1e20 in size")
	}
	sum.Terms, err = combine(sum.Terms)
	return sum, err
}

// ParseRow reads a constraint such as "2 a + b <= 24", "a >= 2 b" or "3 <= a + b <= 9".
// Variables move to the left and constants to the right; "5 <= a" is read as "a >= 5".
func ParseRow(text string) (Row, error) {
	p := newParser(text)
	var sides []Linear
	var relation kind
	for {
		side, err := p.side()
		if err != nil {
			return Row{}, err
		}
		sides = append(sides, side)
		switch {
		case p.token.kind == endOfText && len(sides) > 1:
			return makeRow(sides, relation)
		case !p.token.isRelation():
			return Row{}, p.unexpected("+, -, <=, >= or =")
		case len(sides) == 3, len(sides) == 2 && (p.token.kind != relation || relation == equal):
			return Row{}, p.errorf("a two-sided row reads like 3 <= a + b <= 9")
		}
		relation = p.token.kind
		p.advance()
	}
}

func makeRow(sides []Linear, relation kind) (row Row, err error) {
	row = Row{Lower: math.Inf(-1), Upper: math.Inf(1)}
	left, right := sides[0], sides[1]
	switch {
	case len(sides) == 3:
		if len(left.Terms)+len(sides[2].Terms) > 0 {
			return Row{}, errors.New("a two-sided row has variables only in the middle; write it as two rows")
		}
		row.Terms = right.Terms
		row.limit(relation.reversed(), left.Constant-right.Constant)
		row.limit(relation, sides[2].Constant-right.Constant)
	case len(left.Terms) == 0 && len(right.Terms) > 0:
		row.Terms = right.Terms
		row.limit(relation.reversed(), left.Constant-right.Constant)
	default:
		scale(right.Terms, -1, 1)
		row.Terms = append(left.Terms, right.Terms...)
		row.limit(relation, right.Constant-left.Constant)
	}
	if !(row.Lower < math.Inf(1) && row.Upper > math.Inf(-1)) {
		return Row{}, errors.New("no value meets this infinite side (1e20 and above is infinite); check its sign")
	}
	row.Terms, err = combine(row.Terms)
	return row, err
}

// limit imposes "terms relation value".
func (r *Row) limit(relation kind, value float64) {
	if math.Abs(value) >= infinity {
		value *= math.Inf(1)
	}
	if relation != atMost {
		r.Lower = value
	}
	if relation != atLeast {
		r.Upper = value
	}
}

// combine adds up the terms of each variable, in place.
func combine(terms []Term) ([]Term, error) {
	position := make(map[string]int, len(terms))
	kept := terms[:0]
	for _, t := range terms {
		if k, seen := position[t.Name]; seen {
			kept[k].Weight += t.Weight
			continue
		}
		position[t.Name] = len(kept)
		kept = append(kept, t)
	}
	for _, t := range kept {
		if !(math.Abs(t.Weight) < infinity) {
			return nil, fmt.Errorf("the coefficient of %.60q must be below 1e20 in size", t.Name)
		}
	}
	return kept, nil
}
