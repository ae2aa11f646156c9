// Package lp reads and writes the CPLEX LP format, with the additions of Gurobi, GLPK and others.
package lp

import (
	"bytes"
	"errors"
	"math"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/internal/draft"
	"github.com/lpsweep/lpsweep/model/internal/naming"
	"github.com/lpsweep/lpsweep/model/internal/number"
)

var infinity = math.Inf(1)

type reader struct {
	draft.Draft
	origin  origin
	spacing *spacing

	token   token
	section section
	refusal string // what the current section holds, if it is unsupported

	objectiveVariables int // the objective holds the variables before this one

	terms    []model.Term // of the statement being read
	labels   naming.Table
	rowLabel []int32 // for each row, its index in labels, or -1

	negativeUppers []negativeUpper
	lastBound      bound
}

// Read parses an LP file. Its errors are of type *draft.Message.
//
// Whether x-y and 3x are names depends on the whole file. The first reading takes them for names,
// and the file is read again only if what it found speaks against that.
func Read(text []byte, relax bool) (*model.Model, []draft.Message, error) {
	r := newReader(text, relax, new(spacing))
	comments := text[:r.token.from]
	err := r.readFile()
	var doubtful []evidence
	switch {
	case errors.Is(err, errTight):
		r = newReader(text, relax, &spacing{decided: true})
		err = r.readFile()
	case len(r.spacing.candidates) > 0:
		doubtful = r.decideNames()
		if err != nil || !r.spacing.suffices() {
			r = newReader(text, relax, r.spacing)
			err = r.readFile()
		}
	}
	if err != nil {
		return nil, nil, err
	}
	r.Model.Name = commentValue(comments, nameComment)
	r.nameRows()
	r.warnOfDoubts(doubtful)
	r.warnOfNegativeUppers()
	m, warnings := r.Finish()
	restoreConstant(m, comments)
	return m, warnings, nil
}

func newReader(text []byte, relax bool, s *spacing) *reader {
	return &reader{Draft: draft.New(text, relax), origin: originOf(text), spacing: s, token: scan(text, 0)}
}

const nameComment = "Problem name:"

// commentValue returns the rest of the line after key.
func commentValue(comments []byte, key string) string {
	_, rest, _ := bytes.Cut(comments, []byte(key))
	value, _, _ := bytes.Cut(rest, []byte{'\n'})
	return string(bytes.TrimSpace(value))
}

// errTight ends a first reading early.
var errTight = errors.New("the file sets its coefficients against their variables")

func (r *reader) readFile() error {
	err := r.readObjective()
	for err == nil && r.section != endSection {
		if !r.spacing.decided && r.origin == unknownOrigin && r.spacing.isTight() {
			return errTight
		}
		err = r.readStatement()
	}
	if err != nil {
		return err
	}
	return r.checkAfterEnd()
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
	start := r.token.from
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
	if !r.heading().section.isMain() {
		if err := r.readCosts(); err != nil {
			return err
		}
	}
	r.readGLPKConstant(start)
	return nil
}

func (r *reader) readCosts() error {
	start := r.token.from
	constant, err := r.readSum(true)
	if err != nil {
		return err
	}
	if !number.IsFinite(constant) {
		return r.Errorf(start, "the objective's constant must be below 1e20 in size")
	}
	r.Model.Constant, r.objectiveVariables = constant, len(r.Variables)
	for _, t := range r.terms {
		r.Variables[t.Index].Cost += t.Weight
	}
	return nil
}

func (r *reader) readSense() error {
	sense, ok := draft.SenseOf(r.text(r.token))
	next := scan(r.Text, r.token.to)
	hasColon := next.kind == colon
	switch {
	case r.token.kind == endOfFile:
		return r.errorf("the file is empty, or holds only comments")
	case !ok, (hasColon || next.kind == equal) && hasStatementEnd(r.Text[r.token.from:]):
		return r.refuseOpening()
	}
	r.Model.Sense, r.section = sense, objectiveSection
	r.advance()
	if hasColon {
		r.advance()
	}
	return nil
}
