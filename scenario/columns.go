package scenario

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/lpsweep/lpsweep/internal/sweepfile"
	"github.com/lpsweep/lpsweep/internal/userinput"
)

// columnSet holds the names of result columns by their lower case, since DuckDB and spreadsheets
// do not tell x from X.
type columnSet map[string]string

// claim adds a name, unless that gives a clash with the one that it returns.
func (s columnSet) claim(name string) (other string, ok bool) {
	key := strings.ToLower(name)
	if other, taken := s[key]; taken {
		return other, false
	}
	s[key] = name
	return "", true
}

// claimParameters returns the fixed columns and those of the parameters, whose names the user can change.
func (p *Plan) claimParameters(specs []sweepfile.Parameter) (columnSet, error) {
	columns := columnSet{}
	for _, name := range []string{"scenario", "status", "objective", "reason", "iterations", "basis", "residual"} {
		columns.claim(name)
	}
	if p.Design == Table {
		columns.claim(labelColumn)
	}
	if p.Weighted {
		columns.claim("weight")
	}
	for _, spec := range specs {
		if other, ok := columns.claim(spec.Name); !ok {
			return nil, userinput.Errorf("%s: its column would clash with the results' column %q (letter case does not count); rename the parameter",
				spec.Place(), other)
		}
	}
	return columns, nil
}

// keepApart claims names that come from the model, which the user may not be able to change.
// One that clashes gets the first free ending of _2, _3, ..., once all the others have their own.
func (p *Plan) keepApart(columns columnSet, names []*string) {
	var clashing []*string
	for _, name := range names {
		if _, ok := columns.claim(*name); !ok {
			clashing = append(clashing, name)
		}
	}
	tried := map[string]int{}
	for i, name := range clashing {
		wanted, key := *name, strings.ToLower(*name)
		for ok := false; !ok; _, ok = columns.claim(*name) {
			tried[key]++
			*name = wanted + "_" + strconv.Itoa(tried[key]+1)
		}
		if i == 0 {
			note := fmt.Sprintf("column %q is named %q, to keep it apart from %q", wanted, *name, columns[key])
			if len(clashing) > 1 {
				note += fmt.Sprintf("; likewise %d more", len(clashing)-1)
			}
			p.notef("%s", note)
		}
	}
}
