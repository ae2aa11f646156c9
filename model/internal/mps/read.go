// Package mps reads and writes MPS files.
package mps

import (
	"bytes"
	"cmp"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/internal/draft"
	"github.com/lpsweep/lpsweep/model/internal/naming"
)

// Read parses an MPS file, free or fixed. Its errors are of type *draft.Message.
//
// A fixed file is also a free one unless its names hold spaces or are left blank, and then the
// free reading fails; so the fixed reading is the second try.
func Read(text []byte, relax bool) (*model.Model, []draft.Message, error) {
	r := newReader(text, relax, false)
	err := r.read()
	if err != nil {
		fixed := newReader(text, relax, true)
		if fixedErr := fixed.read(); fixedErr == nil || fixed.at > r.at { // the one that got further is the likelier
			r, err = fixed, fixedErr
		}
	}
	if err != nil {
		return nil, nil, err
	}
	m, warnings := r.Finish()
	return m, warnings, nil
}

type reader struct {
	draft.Draft
	fixed bool

	at, next int // where this line and the next begin
	fields   fields

	section    section
	seen       [sectionCount]bool
	refusal    string // what the current section holds, if it is unsupported
	senseGiven bool   // by OBJSENSE, which outranks a comment

	rowNames    naming.Table // the objective included
	rows        []row
	objective   int // index in rows, or -1
	objectiveAt int // the place of OBJNAME

	column    int // the one being read, or -1
	inInteger bool
	scattered map[[2]int32]bool // every (row, column) so far, once a column has come back

	sets           [sectionCount][]byte // the name of the first set in RHS, RANGES and BOUNDS
	negativeUppers []negativeUpper
}

func newReader(text []byte, relax, fixed bool) *reader {
	return &reader{Draft: draft.New(text, relax), fixed: fixed, objective: -1, column: -1}
}

func (r *reader) read() error {
	for r.section != endSection {
		if !r.nextLine() {
			return r.cutShort()
		}
		if err := r.readLine(); err != nil {
			return err
		}
	}
	r.finishBounds()
	return cmp.Or(r.readTrailer(), r.finishRows())
}

// nextLine splits the next line that is neither blank nor a comment.
func (r *reader) nextLine() bool {
	for r.next < len(r.Text) {
		r.at = r.next
		r.next = r.fields.split(r.Text, r.at)
		switch {
		case r.fields.count == 0:
		case r.isComment():
			r.readComment()
		default:
			return true
		}
	}
	return false
}

func (r *reader) line() []byte { return bytes.TrimRight(r.Text[r.at:r.next], " \t\n") }

// isComment allows an indented comment wherever the line cannot be about a name that begins with *.
func (r *reader) isComment() bool {
	first := r.fields.at(0)
	if first[0] != '*' {
		return false
	}
	switch {
	case r.Text[r.at] == '*':
		return true
	case r.section == columnsSection || r.section == rhsSection || r.section == rangesSection:
		return !r.fixed && !r.endsInEntry()
	}
	return true
}

// readComment looks for *SENSE:Maximize, which is all that PuLP says about the sense.
func (r *reader) readComment() {
	if r.section != preamble || r.senseGiven {
		return
	}
	key, value, _ := bytes.Cut(bytes.TrimLeft(r.line(), "* \t"), []byte{':'})
	if sense, ok := draft.SenseOf(bytes.TrimSpace(value)); ok && bytes.EqualFold(key, []byte("SENSE")) {
		r.Model.Sense = sense
	}
}

func (r *reader) readLine() error {
	if s, refusal := r.header(); s != noSection {
		return r.enter(s, refusal)
	}
	if r.fixed && r.section >= rowsSection && r.section <= boundsSection {
		if !r.fields.splitFixed(r.line(), r.section) {
			return r.errorf("the fields are not in the columns of fixed MPS (2, 5, 15, 25, 40 and 50)")
		}
		if r.fields.count == 0 {
			return nil
		}
	}
	switch r.section {
	case columnsSection:
		return r.readColumn()
	case rowsSection, lazySection, cutsSection:
		return r.readRow()
	case rhsSection, rangesSection:
		return r.readSides()
	case boundsSection:
		return r.readBound()
	case senseSection:
		return r.readSense(0)
	case objectiveSection:
		return r.readObjectiveName(0)
	case refusedSection:
		return r.Unsupported(r.at, r.refusal)
	}
	return r.errorf("expected NAME or ROWS, found %.40q; is this an MPS file? A comment begins with *", r.line())
}

// readTrailer looks past ENDATA, where some writers put a quadratic objective.
func (r *reader) readTrailer() error {
	for r.nextLine() {
		if s, refusal := r.header(); s == refusedSection {
			return r.Unsupported(r.at, refusal)
		}
		r.Warnf(r.at, "text after ENDATA is ignored")
	}
	return nil
}

func (r *reader) cutShort() error {
	if len(bytes.TrimSpace(r.Text)) == 0 {
		return r.errorf("the file is empty")
	}
	return r.errorf("the file ends without ENDATA, so it may be cut short; if it is whole, add that line")
}

func (r *reader) errorf(format string, args ...any) error { return r.Errorf(r.at, format, args...) }

// malformed reports a line with the wrong number of fields.
func (r *reader) malformed(wanted string) error {
	if r.fields.count == 1 && r.Text[r.at] > ' ' {
		return r.errorf("unknown section %.40q", r.line())
	}
	return r.errorf("expected %s, found %.80q", wanted, bytes.TrimSpace(r.line()))
}
