package scenario

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// The headings that pandas, polars, R, readr, data.table and DuckDB give to a saved index.
var (
	// savedIndex is made up for a first column that had no heading, and may have moved since.
	savedIndex = lazyPattern(`(?i)^(Unnamed(: |\.\.)0(\.\d+)*|\.\.\.1)$`)
	// unnamedColumn is made up for any column that had none.
	unnamedColumn = lazyPattern(`(?i)^(Unnamed(: |\.\.)\d+(\.\d+)*|\.\.\.\d+)$`)
	// possibleIndex could also be the user's own heading.
	possibleIndex = lazyPattern(`^(X(\.\d+)?|index|level_\d+|V1|column0+|[Rr]ow\.?names?|row_nr|rowid)$`)
)

func lazyPattern(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// isPassedOver reports whether a column has no name, is marked by its user, or is surely an index.
// A leading column has none to its left that is read.
func isPassedOver(text string, leading bool) bool {
	return text == "" || text[0] == '_' || savedIndex().MatchString(text) || (leading && unnamedColumn().MatchString(text))
}

// otherColumn is under a heading that means nothing. It passes as remarks if it holds no number,
// and as an index if its heading and its numbers are those of one.
type otherColumn struct {
	column     int
	mayBeIndex bool
	mustCount  bool // from 0 or 1, since more speaks against an index than its heading speaks for it
	start      int64
	hasNumbers bool
}

func (h *headings) newOther(text string, column int, leading bool) otherColumn {
	_, inModel := h.inModel(text)
	return otherColumn{column: column, mayBeIndex: possibleIndex().MatchString(text), mustCount: inModel || !leading}
}

// takesNumber reports whether an index could have this number in scenario n.
func (o *otherColumn) takesNumber(text string, n int64) bool {
	o.hasNumbers = true
	index, err := strconv.ParseInt(strings.Replace(text, "e+05", "00000", 1), 10, 64) // R writes 100000 as 1e+05
	if n == 0 {
		o.start = min(index, 1)
	}
	return o.mayBeIndex && err == nil && index >= 0 && (!o.mustCount || index == o.start+n)
}
