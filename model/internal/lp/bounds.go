package lp

import "github.com/lpsweep/lpsweep/model/internal/draft"

// readBound reads: variable "free", or [value relation] variable [relation value].
func (r *reader) readBound() error {
	const wanted = "a bound such as 0 <= x <= 5, x >= -inf or x free"
	start, known := r.token.from, len(r.Variables)
	var first kind // the relation before the variable, if any
	var outer float64
	if r.token.kind != word {
		var err error
		if outer, err = r.readValue(wanted); err != nil {
			return err
		}
		if !r.token.isRelation() {
			return r.unexpected(wanted)
		}
		first = r.token.kind
		r.advance()
	}
	j, err := r.readVariable(wanted)
	if err != nil {
		return err
	}
	if j == known {
		r.Warnf(start, "variable %.80q has a bound but is in no row and not in the objective; check its spelling", r.VariableNames.At(j))
	}
	switch {
	case first != endOfFile:
		if err := r.setBound(start, j, first.reversed(), outer); err != nil || !r.token.isRelation() {
			return err
		}
		if r.token.kind != first || first == equal {
			return r.errorf("a two-sided bound reads like 0 <= x <= 5")
		}
	case r.isFree(r.token):
		r.advance()
		r.Variables[j].Lower, r.Variables[j].Upper = -infinity, infinity
		return nil
	case !r.token.isRelation():
		r.seek(start)
		return r.unexpected(wanted)
	}
	relation := r.token.kind
	r.advance()
	value, err := r.readValue("a number")
	if err != nil {
		return err
	}
	return r.setBound(start, j, relation, value)
}

// setBound imposes "variable relation value".
func (r *reader) setBound(at, j int, relation kind, value float64) error {
	if relation != atMost {
		if err := r.SetLower(at, j, value); err != nil || relation == atLeast {
			return err
		}
	}
	if value < 0 && r.Variables[j].Flags&draft.LowerGiven == 0 {
		r.negativeUppers = append(r.negativeUppers, negativeUpper{j, at})
	}
	return r.SetUpper(at, j, value)
}

// negativeUpper is an upper bound below zero that came before any lower bound.
type negativeUpper struct{ variable, at int }

// readDiscrete reads one name of a Generals, Binaries or Semi-continuous section.
func (r *reader) readDiscrete() error {
	start := r.token.from
	j, err := r.readVariable("a variable's name")
	if err != nil {
		return err
	}
	switch r.section {
	case binarySection:
		return r.Mark(start, j, draft.Binary)
	case semiSection:
		return r.Mark(start, j, draft.SemiContinuous)
	}
	return r.Mark(start, j, draft.Integer)
}

func (r *reader) warnOfNegativeUppers() {
	for _, n := range r.negativeUppers {
		if v := r.Variables[n.variable]; v.Flags&draft.LowerGiven == 0 && v.Upper < v.Lower {
			r.Warnf(n.at, "variable %.80q has a negative upper bound but keeps its lower bound of 0, so the model is infeasible; "+
				"to free it, add a lower bound of -inf", r.VariableNames.At(n.variable))
		}
	}
}
