package lp

import (
	"bytes"
	"regexp"

	"github.com/lpsweep/lpsweep/model/internal/number"
)

// origin is the program that wrote a file, as far as its opening lines tell. The file may have been
// edited since, so an origin is evidence and no proof.
type origin int8

const (
	unknownOrigin origin = iota
	gurobi
	scip
	pulp
	highs
	glpk
	coin // CBC, Clp and python-mip; CPLEX and Zimpl open their files alike
)

var openings = [...]*regexp.Regexp{
	gurobi: regexp.MustCompile(`(?m)^\s*\\\s(LP format - for model browsing|Signature: 0x)`),
	scip:   regexp.MustCompile(`(?m)^\s*\\\sSCIP\sSTATISTICS`),
	pulp:   regexp.MustCompile(`^\\\*\s\S+\s\*\\\s*\n(Minimize|Maximize)\s*\n\S+:`),
	highs:  regexp.MustCompile(`^\\\sFile written by HiGHS`),
	glpk:   regexp.MustCompile(`^\\\*\sProblem:\s`),
	coin:   regexp.MustCompile(`(?m)^\\Problem\sname:`),
}

func originOf(text []byte) origin {
	const reach = 1024
	for o := gurobi; o <= coin; o++ {
		if openings[o].Match(text[:min(len(text), reach)]) && (o != pulp || rowsBeginAtMargin(text)) {
			return o
		}
	}
	return unknownOrigin
}

// rowsBeginAtMargin helps to tell PuLP's files from typed ones that open with a title.
func rowsBeginAtMargin(text []byte) bool {
	_, rows, _ := bytes.Cut(text, []byte("\nSubject To\n"))
	return len(rows) == 0 || rows[0] > ' '
}

// keepsAnyName reports whether the program writes names as they are, whatever they hold.
func (o origin) keepsAnyName() bool { return o == gurobi || o == scip }

// keeps reports whether the program could have written a name that the format does not allow.
func (o origin) keeps(name []byte) bool {
	switch o {
	case pulp, highs:
		return !bytes.ContainsAny(name, "+-[]>/")
	case glpk, coin:
		return number.IsInfinity(name) || (isPunctuation(name[0]) || name[0] == '.') && nameLength(name) == len(name)
	}
	return o.keepsAnyName()
}

// writesBareNames reports whether a term can be a name alone, with no number before it, and is
// never a constant.
func (o origin) writesBareNames() bool { return o == gurobi || o == pulp }
