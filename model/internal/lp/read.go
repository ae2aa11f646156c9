// Package lp reads and writes the CPLEX LP format, with the additions of Gurobi, GLPK and others.
package lp

import (
	"bytes"
	"math"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/internal/draft"
	"github.com/lpsweep/lpsweep/model/internal/naming"
	"github.com/lpsweep/lpsweep/model/internal/number"
)

var infinity = math.Inf(1)

type reader struct {
	draft.Draft
	token   token
	section section
	refusal string // what the current section holds, if it is unsupported

	terms    []model.Term // of the statement being read
	labels   naming.Table
	rowLabel []int32 // for each row, its index in labels, or -1

	negativeUppers []negativeUpper
}

// Read parses an LP file. Its errors are of type *draft.Message.
func Read(text []byte, relax bool) (*model.Model, []draft.Message, error) {
	r := &reader{Draft: draft.New(text, relax)}
	r.seek(0)
	comments := text[:r.token.from]
	r.Model.Name = problemName(comments)
	err := r.readObjective()
	for err == nil && r.section != endSection {
		err = r.readStatement()
	}
	if err != nil {
		return nil, nil, err
	}
	if r.token.kind != endOfFile {
		r.Warnf(r.token.from, "text after End is ignored")
	}
	r.nameRows()
	r.warnOfNegativeUppers()
	m, warnings := r.Finish()
	restoreConstant(m, comments)
	return m, warnings, nil
}

const nameComment = "Problem name:"

func problemName(comments []byte) string {
	_, rest, _ := bytes.Cut(comments, []byte(nameComment))
	name, _, _ := bytes.Cut(rest, []byte{'\n'})
	return string(bytes.TrimSpace(name))
}

func (r *reader) seek(at int)         { r.token = scan(r.Text, at) }
func (r *reader) advance()            { r.seek(r.token.to) }
func (r *reader) text(t token) []byte { return r.Text[t.from:t.to] }

func (r *reader) readStatement() error {
	if r.token.kind == endOfFile {
		return r.errorf("the file ends without End, so it may be cut short; if it is whole, add that line")
	}
	if h := r.heading(); h.section != noSection {
		return r.enter(h)
	}
	switch r.section {
	case rowsSection, cutsSection:
		return r.readRow()
	case boundsSection:
		return r.readBound()
	case integerSection, binarySection, semiSection:
		return r.readDiscrete()
	case refusedSection:
		return r.Unsupported(r.token.from, r.refusal)
	}
	if label, _ := r.label(); label != nil {
		return r.errorf("%.80q begins a second objective, and %s are not supported; if it is a constraint, put Subject To before it",
			label, objectives)
	}
	return r.unexpected("+, - or Subject To")
}

func (r *reader) readObjective() error {
	if err := r.readSense(); err != nil {
		return err
	}
	if bytes.EqualFold(r.text(r.token), []byte("multi")) && bytes.HasPrefix(bytes.ToLower(r.restOfLine()), []byte("multi-obj")) {
		return r.Unsupported(r.token.from, objectives)
	}
	if label, end := r.label(); label != nil {
		r.Model.ObjectiveName = string(label)
		r.seek(end)
	}
	if r.heading().section.isMain() {
		return nil
	}
	start := r.token.from
	constant, err := r.readSum(true)
	if err != nil {
		return err
	}
	if !number.IsFinite(constant) {
		return r.Errorf(start, "the objective's constant must be below 1e20 in size")
	}
	r.Model.Constant = constant
	r.readGLPKConstant(start)
	for _, t := range r.terms {
		r.Variables[t.Index].Cost += t.Weight
	}
	return nil
}

func (r *reader) readSense() error {
	sense, ok := draft.SenseOf(r.text(r.token))
	hasColon := scan(r.Text, r.token.to).kind == colon
	switch {
	case r.token.kind == endOfFile:
		return r.errorf("the file is empty, or holds only comments")
	case (hasColon || !ok) && hasStatementEnd(r.Text[r.token.from:]):
		return r.lpSolve()
	case !ok:
		return r.errorf(`expected Minimize or Maximize, found %.40q; is this an LP file? A comment begins with \`, r.restOfLine())
	}
	r.Model.Sense, r.section = sense, objectiveSection
	r.advance()
	if hasColon {
		r.advance()
	}
	return nil
}

// hasStatementEnd reports whether a line of text ends in a semicolon, as lp_solve's statements do.
func hasStatementEnd(text []byte) bool {
	for line := range bytes.Lines(text) {
		line, _, _ = bytes.Cut(line, []byte(`\`))
		line, _, _ = bytes.Cut(line, []byte("//"))
		line, _, _ = bytes.Cut(line, []byte("/*"))
		if bytes.HasSuffix(bytes.TrimSpace(line), []byte{';'}) {
			return true
		}
	}
	return false
}

func (r *reader) lpSolve() error {
	return r.errorf("this looks like lp_solve's LP dialect, with semicolons, which is not supported; " +
		"write the CPLEX LP format, or convert the file with: lp_solve -parse FILE -wfmps model.mps")
}

func (r *reader) restOfLine() []byte {
	line, _, _ := bytes.Cut(r.Text[r.token.from:], []byte{'\n'})
	return bytes.TrimSpace(line)
}

func (r *reader) errorf(format string, args ...any) error {
	return r.Errorf(r.token.from, format, args...)
}

// unexpected reports the current token, by the name of the feature if it begins one.
func (r *reader) unexpected(wanted string) error {
	switch t := r.token; {
	case t.kind == endOfFile:
		return r.errorf("expected %s, but the file ends; it may be cut short", wanted)
	case t.kind == quadratic || t.kind == star:
		return r.Unsupported(t.from, quadraticTerms)
	case t.kind == arrow:
		return r.Unsupported(t.from, "indicator constraints")
	case t.kind == colon && r.Text[t.from-1] == ':', bytes.HasPrefix(r.Text[t.from:], []byte("::")),
		string(r.restOfLine()) == "S1", string(r.restOfLine()) == "S2":
		return r.Unsupported(t.from, orderedSets)
	case r.Text[t.from] == ';':
		return r.lpSolve()
	}
	return r.errorf("expected %s, found %.40q", wanted, r.restOfLine())
}
