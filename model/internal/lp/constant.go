package lp

import (
	"bytes"
	"slices"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/internal/naming"
	"github.com/lpsweep/lpsweep/model/internal/number"
)

// Not every reader takes a constant in the objective, so writers have other places for it.
const (
	glpkComment     = `\* constant term =`
	constantComment = `\ The objective's constant is the cost of this variable, fixed at 1:`
)

// readGLPKConstant looks for GLPK's comment between from and the current token.
func (r *reader) readGLPKConstant(from int) {
	at := bytes.Index(r.Text[from:r.token.from], []byte(glpkComment))
	if at < 0 {
		return
	}
	at += from
	field, _, _ := bytes.Cut(r.Text[at+len(glpkComment):commentEnd(r.Text, at)], []byte(`*\`))
	value, ok := number.Parse(bytes.TrimSpace(field))
	switch {
	case !ok || !number.IsFinite(value):
		r.Warnf(at, "this comment is ignored, since %.40q is no finite number; GLPK keeps the objective's constant in it", bytes.TrimSpace(field))
	case r.Model.Constant == 0:
		r.Model.Constant = value
	case r.Model.Constant != value:
		r.Warnf(at, "the objective has the constant %v, so the %v in GLPK's comment is ignored; delete one of them", r.Model.Constant, value)
	}
}

// withConstantAsVariable moves the constant to the cost of a last variable, fixed at 1. Gurobi takes
// a bare constant for a name, CBC drops it and GLPK refuses it. The name is Gurobi's own.
func withConstantAsVariable(m *model.Model) *model.Model {
	m = m.Clone()
	m.VariableNames = append(slices.Clip(m.VariableNames), naming.NewUniquer(m.VariableNames).Take("Constant"))
	m.Cost, m.Lower, m.Upper = append(m.Cost, m.Constant), append(m.Lower, 1), append(m.Upper, 1)
	m.A.Start = append(slices.Clip(m.A.Start), int32(len(m.A.Index)))
	m.Constant = 0
	return m
}

// restoreConstant undoes withConstantAsVariable, unless the file has been edited to give the
// variable another use.
func restoreConstant(m *model.Model, comments []byte) {
	name := commentValue(comments, constantComment)
	if name == "" {
		return
	}
	j := slices.Index(m.VariableNames, name)
	if j < 0 || m.Lower[j] != 1 || m.Upper[j] != 1 || m.A.Start[j] != m.A.Start[j+1] {
		return
	}
	m.Constant += m.Cost[j]
	m.VariableNames, m.A.Start = slices.Delete(m.VariableNames, j, j+1), slices.Delete(m.A.Start, j, j+1)
	m.Cost, m.Lower, m.Upper = slices.Delete(m.Cost, j, j+1), slices.Delete(m.Lower, j, j+1), slices.Delete(m.Upper, j, j+1)
}
