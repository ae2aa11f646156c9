package lp

import (
	"bytes"

	"github.com/lpsweep/lpsweep/model/internal/draft"
)

// readBound reads: variable "free", or [value relation] variable [relation value].
func (r *reader) readBound() error {
	const wanted = "a bound such as 0 <= x <= 5, x >= -inf or x free"
	start, known := r.token.from, len(r.Variables)
	var first kind // the relation before the variable, if any
	var outer float64
	r.joinName(boundStart)
	if r.token.kind != word {
		var err error
		if outer, err = r.readValue(wanted); err != nil {
			return err
		}
		if !r.token.isRelation() {
			return r.refuseBound(start, wanted)
		}
		first = r.token.kind
		r.advance()
		r.joinName(afterLimit)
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
		r.setFree(start, j)
		return nil
	case !r.token.isRelation():
		return r.refuseBound(start, wanted)
	}
	relation := r.token.kind
	r.advance()
	if r.token.kind == word && r.VariableNames.Find(r.text(r.token)) >= 0 {
		return r.refuseRowAsBound()
	}
	value, err := r.readValue("a number")
	if err != nil {
		return err
	}
	if r.atArithmetic() {
		return r.refuseArithmetic()
	}
	return r.setBound(start, j, relation, value)
}

// refuseBound explains why the current token is no relation.
func (r *reader) refuseBound(start int, wanted string) error {
	t := r.token
	switch isRow := bytes.ContainsAny(r.restOfLine(), "<>="); {
	case t.kind == star || t.kind == quadratic, bytes.HasSuffix(r.lineUpTo(t.from), []byte{','}):
	case isRow && !t.startsLine && (t.isSign() || t.kind == colon || r.VariableNames.Find(r.text(t)) >= 0):
		return r.refuseRowAsBound()
	default:
		r.seek(start)
	}
	return r.unexpected(wanted)
}

// bound is the kind of limit that a line last put on a variable.
type bound struct {
	variable int
	relation kind
}

// setFree imposes "variable free". CBC writes a variable with only an upper bound as "x <= 8" and
// then "x Free". Other readers let the later line replace the earlier.
func (r *reader) setFree(at, j int) {
	v, name := &r.Variables[j], r.VariableNames.At(j)
	switch {
	case r.lastBound == bound{j, atMost} && v.Flags&draft.LowerGiven == 0 && v.Upper < infinity:
		if r.origin != coin {
			r.Warnf(at, "variable %.80q is free below but keeps its upper bound of %v, as CBC means it; "+
				"write -inf <= %.80s <= %v if that is right, or else delete the bound", name, v.Upper, name, v.Upper)
		}
	case v.Flags&draft.LowerGiven != 0 && v.Lower > -infinity, v.Upper < infinity:
		r.Warnf(at, "variable %.80q is free, so its earlier bounds are dropped; delete them or this line", name)
		fallthrough
	default:
		v.Upper = infinity
	}
	v.Lower = -infinity
}

// setBound imposes "variable relation value".
func (r *reader) setBound(at, j int, relation kind, value float64) error {
	r.lastBound = bound{j, relation}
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
	r.joinName(inList)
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
