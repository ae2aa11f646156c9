package lp

import (
	"bytes"
	"regexp"
)

// Other languages share the ending .lp or look much like the format. Each is refused by its name.

var (
	lindoOpening   = regexp.MustCompile(`(?i)^(!|title\s)`)
	lindoStatement = regexp.MustCompile(`(?im)^\s*(free|gin|int|inte|integer|sub|slb)[ \t]+\S+([ \t]+[-+.\d]+)?\s*$`)
	lingoSense     = regexp.MustCompile(`(?im)^\s*(model\s*:|(\[\w+\]\s*)?(min|max)\s*=)`)
	amplVariable   = regexp.MustCompile(`(?m)^\s*(var|param|set)\s+\w`)
	mpsOpening     = regexp.MustCompile(`(?m)^ROWS\s*$`)
)

// refuseOpening explains why a file does not begin with a sense and an objective.
func (r *reader) refuseOpening() error {
	switch rest := r.Text[r.token.from:]; {
	case hasStatementEnd(rest):
		return r.refuseSemicolons()
	case lindoOpening.Match(r.restOfLine()):
		return r.lindo()
	case mpsOpening.Match(rest[:min(len(rest), 4096)]):
		return r.errorf("this looks like an MPS file; give it the ending .mps")
	}
	return r.errorf(`expected Minimize or Maximize, found %.40q; is this an LP file? A comment begins with \`, r.restOfLine())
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

func (r *reader) refuseSemicolons() error {
	switch opening := r.Text[:min(len(r.Text), 4096)]; {
	case lingoSense.Match(opening):
		return r.errorf("this looks like a LINGO model, which is not supported; export it from LINGO as an MPS file")
	case amplVariable.Match(opening):
		return r.errorf("this looks like an AMPL or MathProg model, which is not supported; " +
			"convert the file with: glpsol --check --math FILE --wlp model.lp")
	case r.section > objectiveSection:
		return r.errorf("a line of the LP format has no semicolon at its end; delete it")
	}
	return r.errorf("this looks like lp_solve's LP dialect, with semicolons, which is not supported; " +
		"write the CPLEX LP format, or convert the file with: lp_solve FILE -wfmps model.mps")
}

func (r *reader) lindo() error {
	return r.errorf(`%.40q looks like LINDO's dialect, which is not supported; write a row's name as "NAME:" for "NAME)", `+
		`begin comments and the title with \, and put bounds before End, under Bounds, as in "x <= 5" or "x free"`, r.wholeLine())
}

// atLindoLabel reports whether a row begins with LINDO's NAME), which could pass for a variable.
func (r *reader) atLindoLabel() bool {
	field := r.Text[r.token.from:r.fieldEnd(r.token.from)]
	name, _, closes := bytes.Cut(field, []byte{')'})
	return closes && !bytes.ContainsAny(name, "([{") && r.VariableNames.Find(r.text(r.token)) < 0
}

// checkAfterEnd looks at what follows End, where LINDO has its bounds.
func (r *reader) checkAfterEnd() error {
	if r.token.kind == endOfFile {
		return nil
	}
	if found := lindoStatement.FindSubmatchIndex(r.Text[r.token.from:]); found != nil {
		start := r.token.from + found[2]
		if name := scan(r.Text, r.token.from+found[3]); name.kind == numeral || r.VariableNames.Find(r.text(name)) >= 0 {
			r.seek(start)
			return r.lindo()
		}
	}
	r.Warnf(r.token.from, "text after End is ignored")
	return nil
}
