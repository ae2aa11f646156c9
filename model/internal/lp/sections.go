package lp

import (
	"bytes"

	"github.com/lpsweep/lpsweep/model/internal/draft"
)

type section int8

const (
	noSection section = iota
	objectiveSection
	rowsSection
	lazySection // only of a heading; its rows are ordinary ones
	cutsSection
	boundsSection
	integerSection
	binarySection
	semiSection
	refusedSection
	endSection
)

// isMain reports whether s is a section of ordinary linear programs. Their keywords are unlikely names.
func (s section) isMain() bool {
	return s == rowsSection || s == lazySection || s == boundsSection || s == endSection
}

// heading is a keyword of one or more words that opens a section.
type heading struct {
	section section
	refusal string // what a refused section holds
	to      int
	certain bool // it has several words, so it is no variable
}

// headingAt returns the heading that t spells, whether or not it is meant as one.
func headingAt(text []byte, t token) heading {
	const longestKeyword = len("GENCONSTRS")
	if t.kind != word || t.to-t.from > longestKeyword {
		return heading{}
	}
	var buffer [24]byte
	first := string(draft.Upper(&buffer, text[t.from:t.to]))
	for _, phrase := range phrases {
		if first != phrase.first {
			continue
		}
		next := scan(text, t.to)
		if next.kind == minus {
			next = scan(text, next.to)
		}
		if !next.startsLine && bytes.EqualFold(text[next.from:next.to], []byte(phrase.second)) {
			return heading{phrase.section, phrase.refusal, next.to, true}
		}
	}
	s, refusal := sectionNamed(first)
	if _, isSense := draft.SenseOf(text[t.from:t.to]); isSense {
		s = objectiveSection
	}
	return heading{section: s, refusal: refusal, to: t.to}
}

const (
	orderedSets    = "special ordered sets (SOS)"
	general        = "general constraints"
	quadraticTerms = "quadratic terms"
	objectives     = "several objectives"
)

var phrases = [...]struct {
	first, second string
	section       section
	refusal       string
}{
	{"SUBJECT", "TO", rowsSection, ""},
	{"SUCH", "THAT", rowsSection, ""},
	{"LAZY", "CONSTRAINTS", lazySection, ""},
	{"USER", "CUTS", cutsSection, ""},
	{"GENERAL", "CONSTRAINTS", refusedSection, general},
	{"GENERAL", "CONSTRAINT", refusedSection, general},
	{"SEMI", "CONTINUOUS", semiSection, ""},
	{"SEMI", "INTEGER", semiSection, ""},
	{"SEMI", "INTEGERS", semiSection, ""},
}

func sectionNamed(upperCase string) (s section, refusal string) {
	switch upperCase {
	case "ST", "S.T.", "ST.", "S.T", "SUBJECTTO", "SUCHTHAT":
		return rowsSection, ""
	case "BOUNDS", "BOUND":
		return boundsSection, ""
	case "GENERAL", "GENERALS", "GEN", "INTEGER", "INTEGERS", "INT":
		return integerSection, ""
	case "BINARY", "BINARIES", "BIN":
		return binarySection, ""
	case "SEMI", "SEMIS":
		return semiSection, ""
	case "SOS", "SOS1", "SOS2":
		return refusedSection, orderedSets
	case "GENCONS", "GENCONSTRS":
		return refusedSection, general
	case "PWL", "PWLOBJ":
		return refusedSection, "piecewise-linear terms"
	case "SCENARIO":
		return refusedSection, "scenarios inside a model file"
	case "END":
		return endSection, ""
	}
	return noSection, ""
}

// heading returns the heading at the start of a statement. Models have variables called gen or
// bin and rows called end, so a lone keyword counts only where it cannot be such a name.
func (r *reader) heading() heading {
	t := r.token
	h := headingAt(r.Text, t)
	if h.section == noSection || h.certain {
		return h
	}
	next := scan(r.Text, t.to)
	known := r.VariableNames.Find(r.text(t)) >= 0
	var isName bool
	switch {
	case next.kind == endOfFile:
	case next.kind == minus && next.from == t.to, r.origin != unknownOrigin && r.isWrittenName(next, known):
		isName = true
	case next.isRelation() && r.section == objectiveSection && h.section == rowsSection: // an empty row follows
	case next.endsLine():
		isName = known && !r.atMargin(t) || next.isRelation()
	case next.kind == colon:
		isName = r.section != objectiveSection || h.section != rowsSection
	case next.isSign():
		isName = known || h.section != boundsSection && h.section != rowsSection
	default:
		isName = known && !r.atMargin(t) || next.isRelation() || next.kind == star || r.isFree(next)
	}
	if isName {
		return heading{}
	}
	return h
}

// isWrittenName reports whether a program wrote the current keyword as a name. Programs give a
// heading its own line, and some list their integer variables at the margin.
func (r *reader) isWrittenName(next token, known bool) bool {
	indented := !r.atMargin(r.token)
	switch r.section {
	case integerSection, binarySection, semiSection:
		return known || indented && !next.startsLine
	case objectiveSection:
		return indented && (next.isSign() && !next.startsLine || headingAt(r.Text, next).section == rowsSection)
	}
	return false
}

// atMargin reports whether t begins in a line's first column.
func (r *reader) atMargin(t token) bool { return t.from == 0 || r.Text[t.from-1] == '\n' }

func (r *reader) isFree(t token) bool { return bytes.EqualFold(r.text(t), []byte("free")) }

// enter moves past a heading.
func (r *reader) enter(h heading) error {
	if h.section == objectiveSection {
		return r.Unsupported(r.token.from, objectives)
	}
	r.section, r.refusal = h.section, h.refusal
	r.seek(h.to)
	if r.token.kind == colon {
		r.advance()
	}
	if h.section == lazySection {
		r.section = rowsSection
		r.passLevel()
	}
	return nil
}

// passLevel moves past the number in Gurobi's "Lazy Constraints 2", which says how eagerly its
// search adds those rows.
func (r *reader) passLevel() {
	if !r.token.startsLine && r.isLastValue(r.token) {
		r.readSigns()
		r.advance()
	}
}
