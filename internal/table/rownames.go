package table

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// rowsToJudge is how many rows show whether a header is one field short.
const rowsToJudge = 1000

// hasRowNames reports whether every row under a header starts with a field that has no heading, as
// R's write.table saves row names. A stray separator or a lost heading also makes rows one field
// too long, so the first field must look like a name and not like a value. It is in doubt if
// the first field counts the rows, but makes one number with the second.
func hasRowNames(v view, h *heading) (has, inDoubt bool) {
	if v.separator == 0 || h.known == 0 || h.names[0] == "" {
		return false, false
	}
	s, err := openBelow(v, h.row)
	if err != nil {
		return false, false // the main reading reports a fault when it gets there
	}
	defer func() { _ = s.Close() }()
	var first []string
	named, quoted, overflows := true, true, false
	for len(first) < rowsToJudge {
		cells, _, err := s.next()
		if err != nil {
			break
		}
		if isFiller(cells, len(h.names)+1) {
			continue
		}
		if len(cells) != len(h.names)+1 {
			return false, false
		}
		first = append(first, cells[0].text)
		named, quoted = named && startsWithName(cells, h), quoted && cells[0].quoted
		overflows = overflows || !cells[len(h.names)].isEmpty()
	}
	if !overflows {
		return false, false
	}
	// Under a single heading, 1,5 and 2,25 are as likely decimals, and 1 200 grouped thousands.
	if (v.separator == ',' || v.separator == ' ') && (len(h.names) == 1 || len(first) == 1) {
		return named && quoted, !quoted && len(first) > 1 && countsRows(first)
	}
	return named || countsRows(first), false
}

// startsWithName reports whether the first cell is text where the first heading has other text or
// numbers, or a quoted number among bare ones.
func startsWithName(cells []cell, h *heading) bool {
	isBareNumber := func(c cell) bool { return !c.quoted && looksNumeric(c.text) }
	switch {
	case looksNumeric(cells[0].text):
		return cells[0].quoted && strings.Trim(cells[0].text, "0123456789.") == "" && slices.ContainsFunc(cells, isBareNumber)
	case h.startsWithValues:
		return cells[0].quoted || strings.IndexFunc(cells[0].text, unicode.IsLetter) == 0
	}
	return cells[0].quoted && cells[1].quoted && !looksNumeric(cells[1].text)
}

// countsRows reports whether the texts count up from 1 as in R, or from 0 as in pandas.
func countsRows(texts []string) bool {
	start := 1
	if texts[0] == "0" {
		start = 0
	}
	for i, text := range texts {
		if text != strconv.Itoa(start+i) {
			return false
		}
	}
	return true
}

func isLabel(name string) bool { return strings.EqualFold(name, "label") }
