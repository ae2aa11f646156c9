package mps

import (
	"bytes"

	"github.com/lpsweep/lpsweep/model/internal/draft"
)

type section int8

const (
	preamble section = iota
	senseSection
	objectiveSection
	rowsSection // from here to boundsSection, fixed columns apply
	lazySection
	cutsSection
	columnsSection
	rhsSection
	rangesSection
	boundsSection
	refusedSection
	endSection
	sectionCount
	noSection section = -1
)

// sectionNamed returns the section that a keyword opens and, if it is refused, what it holds.
func sectionNamed(word []byte) (s section, refusal string) {
	var buffer [24]byte
	switch string(draft.Upper(&buffer, word)) {
	case "NAME":
		return preamble, ""
	case "OBJSENSE", "OBJSENCE", "OBJSENS":
		return senseSection, ""
	case "OBJNAME":
		return objectiveSection, ""
	case "ROWS":
		return rowsSection, ""
	case "LAZYCONS":
		return lazySection, ""
	case "USERCUTS":
		return cutsSection, ""
	case "COLUMNS":
		return columnsSection, ""
	case "RHS":
		return rhsSection, ""
	case "RANGES":
		return rangesSection, ""
	case "BOUNDS":
		return boundsSection, ""
	case "ENDATA", "ENDDATA":
		return endSection, ""
	case "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "QUADS", "HESSIAN":
		return refusedSection, "quadratic terms"
	case "CSECTION":
		return refusedSection, "conic constraints"
	case "SOS", "SETS":
		return refusedSection, "special ordered sets (SOS)"
	case "INDICATORS":
		return refusedSection, "indicator constraints"
	case "GENCONS":
		return refusedSection, "general constraints"
	case "PWLOBJ", "PWLNAM", "PWLCON":
		return refusedSection, "piecewise-linear terms"
	case "SCENARIOS":
		return refusedSection, "scenarios inside a model file"
	}
	return noSection, ""
}

// header returns the section that this line opens, if any. Data may be unindented, headers
// indented, and names spelled like keywords, so the number of fields decides.
func (r *reader) header() (s section, refusal string) {
	count, indented := r.fields.count, r.Text[r.at] <= ' '
	if count > 2 && indented && r.section >= rowsSection {
		return noSection, ""
	}
	s, refusal = sectionNamed(r.fields.at(0))
	switch {
	case r.section == objectiveSection && r.Model.ObjectiveName == "" && indented:
	case count == 1, r.section < rowsSection:
		return s, refusal
	case indented && s != refusedSection && s != senseSection, r.endsInEntry():
	case r.fixed, count == 2, s == refusedSection:
		return s, refusal
	}
	return noSection, ""
}

func (r *reader) enter(s section, refusal string) error {
	if r.section == senseSection && !r.senseGiven {
		return r.errorf("OBJSENSE is not followed by MIN or MAX")
	}
	r.section, r.refusal, r.seen[s] = s, refusal, true
	switch {
	case s == preamble && r.seen[rowsSection]:
		return r.errorf("a second NAME; a file holds one model, and ends with ENDATA")
	case s == objectiveSection && r.seen[rowsSection]:
		return r.errorf("OBJNAME must come before ROWS")
	case s > rowsSection && !r.seen[rowsSection]:
		return r.errorf("%s comes before ROWS", r.fields.at(0))
	case r.fields.count == 1:
	case s == preamble:
		name := bytes.TrimSuffix(r.rest(1), []byte(" FREE")) // Clp's mark of the free format
		r.Model.Name = string(bytes.TrimSpace(name))
	case s == senseSection:
		return r.readSense(1)
	case s == objectiveSection:
		return r.readObjectiveName(1)
	}
	return nil
}

// rest returns the line from field k on.
func (r *reader) rest(k int) []byte { return bytes.TrimSpace(r.Text[r.fields.from[k]:r.next]) }

func (r *reader) readSense(field int) error {
	sense, ok := draft.SenseOf(r.rest(field))
	if !ok {
		return r.errorf("expected MIN or MAX after OBJSENSE, found %.40q", r.rest(field))
	}
	r.Model.Sense, r.senseGiven = sense, true
	return nil
}

func (r *reader) readObjectiveName(field int) error {
	if r.Model.ObjectiveName != "" {
		return r.Unsupported(r.at, "several objectives")
	}
	r.Model.ObjectiveName, r.objectiveAt = string(r.rest(field)), r.at
	return nil
}

// inFirstSet reports whether a line of RHS, RANGES or BOUNDS belongs to the set that counts.
func (r *reader) inFirstSet(name []byte) bool {
	first := &r.sets[r.section]
	if *first == nil {
		*first = name
	}
	if bytes.EqualFold(*first, name) {
		return true
	}
	r.Warnf(r.at, "set %.40q is ignored: only a section's first set, here %.40q, is read", name, *first)
	return false
}
