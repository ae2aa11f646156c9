package expression

import (
	"fmt"
	"math"
	"unicode/utf8"
)

// parser descends the grammar. Each rule appends its variables to terms and returns its constant.
type parser struct {
	text  string
	token token
	terms []Term
	depth int
}

func newParser(text string) *parser {
	p := &parser{text: text}
	p.advance()
	return p
}

func (p *parser) advance() { p.token = scan(p.text, p.token.to) }

// side reads one side of a relation.
func (p *parser) side() (Linear, error) {
	p.terms = nil
	constant, err := p.sum()
	return Linear{Terms: p.terms, Constant: constant}, err
}

func (p *parser) sum() (float64, error) {
	total := 0.0
	for {
		constant, err := p.product() // takes the sign before it
		if err != nil {
			return 0, err
		}
		total += constant
		if p.token.kind != plus && p.token.kind != minus {
			return total, nil
		}
	}
}

// product reads factors of which at most one holds variables.
func (p *parser) product() (float64, error) {
	first := len(p.terms)
	numerator, denominator, constant := 1.0, 1.0, 1.0
	for dividing := false; ; {
		start, before := p.token, len(p.terms)
		sign := p.signs()
		value, err := p.factor()
		if err != nil {
			return 0, err
		}
		numerator *= sign
		hasVariables := len(p.terms) > before
		switch {
		case hasVariables && (dividing || before > first):
			return 0, p.errorAt(start, "multiplying two variables or dividing by one is not linear; quadratic and other nonlinear terms are not supported")
		case hasVariables:
			constant = value
		case dividing && value == 0:
			return 0, p.errorAt(start, "division by zero")
		case dividing:
			denominator *= value
		default:
			numerator *= value
		}
		dividing = p.token.kind == divide
		if dividing || p.token.kind == times {
			p.advance()
		} else if hasVariables || p.token.kind != name && p.token.kind != opening {
			break
		}
	}
	scale(p.terms[first:], numerator, denominator)
	return constant * numerator / denominator, nil
}

func scale(terms []Term, numerator, denominator float64) {
	for k := range terms {
		terms[k].Weight = terms[k].Weight * numerator / denominator
	}
}

func (p *parser) signs() float64 {
	sign := 1.0
	for ; p.token.kind == plus || p.token.kind == minus; p.advance() {
		if p.token.kind == minus {
			sign = -sign
		}
	}
	return sign
}

func (p *parser) factor() (float64, error) {
	t := p.token
	switch t.kind {
	case number:
		p.advance()
		return t.value, nil
	case infinite:
		p.advance()
		return math.Inf(1), nil
	case name:
		p.terms = append(p.terms, Term{Name: p.text[t.from:t.to], Weight: 1})
		p.advance()
		return 0, nil
	case opening:
		return p.group()
	}
	return 0, p.unexpected("a number or a variable")
}

func (p *parser) group() (float64, error) {
	if p.depth++; p.depth > MaxDepth {
		return 0, p.errorf("parentheses nest deeper than the limit of %d", MaxDepth)
	}
	p.advance()
	constant, err := p.sum()
	if err != nil {
		return 0, err
	}
	if p.token.kind != closing {
		return 0, p.unexpected("+, - or )")
	}
	p.depth--
	p.advance()
	return constant, nil
}

func (p *parser) unexpected(wanted string) error {
	switch p.token.kind {
	case invalid:
		return p.errorf("%s", p.token.fault)
	case name:
		return p.errorf("expected %s; a name holds no spaces", wanted)
	}
	return p.errorf("expected %s", wanted)
}

func (p *parser) errorf(format string, args ...any) error {
	return p.errorAt(p.token, fmt.Sprintf(format, args...))
}

func (p *parser) errorAt(t token, message string) error {
	if t.kind == endOfText {
		return fmt.Errorf("at the end: %s", message)
	}
	return fmt.Errorf("at character %d, %.20q: %s", utf8.RuneCountInString(p.text[:t.from])+1, p.text[t.from:], message)
}
