package table

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// decimals tracks whether a table writes decimals with a point or a comma. A number such as 1,234
// could be either; the table's other numbers decide, or else the separator's custom.
type decimals struct {
	usual   byte // 0 means a point
	shown   byte // by the first number that can be read in one way only
	example string
	scanned bool // the whole table has been searched for such a number
}

func usualDecimals(separator byte, columns int) decimals {
	if separator == ';' && columns > 1 {
		return decimals{usual: ','}
	}
	return decimals{}
}

func otherMark(mark byte) byte { return '.' + ',' - mark }

func (r *Reader) parseNumber(text string, column int) (float64, error) {
	d := &r.decimals
	if d.shown != ',' && isPlain(text) && (d.shown == '.' || !strings.Contains(text, ".")) {
		if x, err := strconv.ParseFloat(text, 64); err == nil {
			return x, nil
		}
	}
	mark, unsure, ok := markOf(text)
	switch {
	case !ok:
		if x, ok := parseInfinity(text); ok {
			return x, nil
		}
		return 0, notANumber(text, r.Header[column])
	case unsure:
		if !d.scanned && d.shown == 0 {
			if err := guarded(func() error { return r.searchForMark(column) }); err != nil {
				return 0, err
			}
		}
		if d.shown != 0 {
			mark = d.shown
		} else if (mark == ',') != (d.usual == ',') {
			return 0, fmt.Errorf("%q could have a thousands separator or decimals; write %s for the first, or %s for the second",
				text, strings.Replace(text, string(mark), "", 1), strings.Replace(text, string(mark), string(otherMark(mark)), 1))
		}
	case mark != 0 && d.shown == 0:
		d.shown, d.example = mark, text
	case mark != 0 && mark != d.shown:
		return 0, fmt.Errorf("%q and %q use different decimal marks; write all numbers with a point, or all with a comma", text, d.example)
	}
	x, _ := parseWith(text, mark)
	return x, nil
}

// searchForMark reads the table from its start for a number that shows the decimal mark.
func (r *Reader) searchForMark(column int) (err error) {
	s, err := r.reopen()
	if err != nil {
		return err
	}
	r.decimals.scanned = true
	for r.decimals.shown == 0 {
		cells, _, err := s.next()
		if err != nil {
			break // the main reading reports a fault when it gets there
		}
		for i, c := range cells[:min(len(cells), len(r.Header))] {
			if i != column && (r.Header[i] == "" || r.Header[i][0] == '_' || isLabel(r.Header[i])) {
				continue // text, which may only look like a number
			}
			if mark, unsure, ok := markOf(c.text); ok && !unsure && mark != 0 {
				r.decimals.shown, r.decimals.example = mark, c.text
				break
			}
		}
	}
	return s.Close()
}

// isPlain reports whether text has only what a program writes in a decimal number.
func isPlain(text string) bool {
	for _, c := range []byte(text) {
		if (c < '0' || c > '9') && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E' {
			return false
		}
	}
	return true
}

// parseInfinity reads infinity as R, pandas, JavaScript and people write it.
func parseInfinity(text string) (float64, bool) {
	sign, word := 1, strings.TrimPrefix(text, "+")
	for _, minus := range []string{"-", "\u2212"} {
		if rest, ok := strings.CutPrefix(text, minus); ok {
			sign, word = -1, rest
		}
	}
	return math.Inf(sign), strings.EqualFold(word, "inf") || strings.EqualFold(word, "infinity") || word == "∞"
}

func looksNumeric(text string) bool {
	if !strings.ContainsAny(text, "0123456789") {
		_, ok := parseInfinity(text)
		return ok
	}
	_, _, ok := markOf(text)
	return ok
}

// markOf returns the decimal mark that a number must have, or 0 if either will do. If both
// readings are possible and differ, it returns the one mark that the text holds, as unsure.
func markOf(text string) (mark byte, unsure, ok bool) {
	_, point := parseWith(text, '.')
	at := strings.IndexAny(text, ".,")
	if at < 0 {
		return 0, false, point
	}
	switch _, comma := parseWith(text, ','); {
	case point && comma:
		return text[at], true, true
	case comma:
		return ',', false, true
	}
	return '.', false, point
}

var (
	groupedDigits = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(_\d{3})+$`) })
	typography    = strings.NewReplacer("\u2212", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "\u2019", " ", "'", " ")
)

// parseWith reads a number with the given decimal mark. Its thousands may be set apart by the other
// mark, spaces or apostrophes, and it may be a percentage.
func parseWith(text string, mark byte) (float64, bool) {
	if mark == 0 {
		mark = '.'
	}
	text, percent := strings.CutSuffix(typography.Replace(text), "%")
	whole, fraction, _ := strings.Cut(strings.TrimRight(text, " "), string(mark))
	if at := strings.IndexAny(whole, " "+string(otherMark(mark))); at >= 0 {
		if strings.Contains(whole, "_") || !groupedDigits().MatchString(strings.ReplaceAll(whole, whole[at:at+1], "_")) {
			return 0, false
		}
		whole = strings.ReplaceAll(whole, whole[at:at+1], "")
	}
	if text = whole; fraction != "" {
		text += "." + fraction
	}
	if percent {
		text += "e-2"
	}
	if !isPlain(text) {
		return 0, false
	}
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil || errors.Is(err, strconv.ErrRange)
}
