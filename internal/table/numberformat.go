package table

import (
	"fmt"
	"io/fs"
	"math"
	"regexp"
	"strings"
	"sync"
	"time"
)

// numberFormat is what a style says of a cell's number. A date or a duration has no other mark.
type numberFormat struct {
	isDate    bool
	isElapsed bool     // it shows a duration whatever the number, as [h]:mm and mm:ss do
	clock     []string // its tokens, if it shows no month or year
}

// builtInClocks are the codes of the formats without a date that a workbook names by ID alone.
var builtInClocks = map[int]string{20: "h:mm", 21: "h:mm:ss", 45: "mm:ss", 46: "[h]:mm:ss", 47: "mm:ss.0"}

var formatTokens = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)"[^"]*"|\[[^]]*]|[\\_*].|d+|h+|m+|s+|\.0+|.`)
})

func (w *workbook) readStyles(archive fs.FS, part string) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Custom []format `xml:"numFmts>numFmt"`
		Cells  []format `xml:"cellXfs>xf"`
	}
	err := decodePart(archive, part, &styles)
	byID := map[int]numberFormat{}
	for id := 14; id <= 22; id++ {
		byID[id] = numberFormat{isDate: true}
	}
	for id, code := range builtInClocks {
		byID[id] = parseFormat(code)
	}
	for _, f := range styles.Custom {
		byID[f.ID] = parseFormat(f.Code)
	}
	w.formats = make([]numberFormat, len(styles.Cells))
	for i, f := range styles.Cells {
		w.formats[i] = byID[f.ID]
	}
	return err
}

func parseFormat(code string) (f numberFormat) {
	var tokens []string
	var fields strings.Builder // the code without its literals
	inFirstSection := true
	for _, token := range formatTokens().FindAllString(code, -1) {
		inFirstSection = inFirstSection && token != ";"
		if inFirstSection {
			tokens = append(tokens, token)
		}
		if isElapsedField(token) {
			f.isElapsed = true
		} else if !strings.ContainsAny(token[:1], `"[\_*`) {
			fields.WriteString(strings.ToLower(token))
		}
	}
	bare := fields.String()
	f.isDate = strings.ContainsAny(bare, "ymdh") && !strings.Contains(bare, "#") && !strings.Contains(bare, "standard")
	isClock := f.isDate && strings.ContainsAny(bare, "hs") && strings.Trim(bare, "dhms:.0 ;@") == "" && !strings.Contains(bare, "mmm")
	if f.isElapsed || isClock {
		f.clock = tokens
	}
	f.isElapsed = f.isElapsed || (isClock && !strings.ContainsAny(bare, "dh"))
	return f
}

// isElapsedField reports whether a token is one such as [h], which counts on past a day.
func isElapsedField(token string) bool {
	inside := strings.ToLower(strings.Trim(token, "[]"))
	return token[0] == '[' && inside != "" && strings.Contains("hms", inside[:1]) && strings.Trim(inside, inside[:1]) == ""
}

// formatted returns a number as its style has it.
func (w *workbook) formatted(x float64, style uint) cell {
	if style >= uint(len(w.formats)) {
		return numberCell(x)
	}
	switch f := w.formats[style]; {
	case f.isElapsed, f.clock != nil && x >= 1 && x < 32: // as a date, that would be in January 1900
		return cell{text: clockText(x, f.clock), kind: durationValue}
	case f.isDate:
		return w.dateCell(x)
	}
	return numberCell(x)
}

func (w *workbook) dateCell(days float64) cell {
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if w.from04 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	t := time.Unix(epoch.Unix()+int64(math.Round(days*secondsPerDay)), 0).UTC()
	if days >= 0 && days < 1 {
		return textCell(t.Format(time.TimeOnly))
	}
	return timeCell(t)
}

// clockText writes a number of days as a spreadsheet shows it: rounded to the second or to the
// decimals that the format has, with smaller fields cut off.
func clockText(days float64, tokens []string) string {
	second := int64(1) // in ticks
	for _, token := range tokens {
		if strings.HasPrefix(token, ".0") {
			second = int64(math.Pow10(min(len(token)-1, 3)))
		}
	}
	ticks := int64(math.Round(math.Abs(days) * secondsPerDay * float64(second)))
	fields := map[byte]struct{ seconds, cycle int64 }{'d': {secondsPerDay, 32}, 'h': {60 * 60, 24}, 'm': {60, 60}, 's': {1, 60}}
	var text strings.Builder
	if days < 0 {
		text.WriteByte('-')
	}
	for _, token := range tokens {
		field, isField := fields[strings.ToLower(token)[0]]
		switch {
		case isElapsedField(token):
			fmt.Fprintf(&text, "%0*d", len(token)-2, ticks/second/fields[strings.ToLower(token)[1]].seconds)
		case isField:
			fmt.Fprintf(&text, "%0*d", min(len(token), 2), ticks/second/field.seconds%field.cycle)
		case strings.HasPrefix(token, ".0"):
			fmt.Fprintf(&text, ".%0*d", min(len(token)-1, 3), ticks%second)
		case token[0] == '"' || token[0] == '\\':
			text.WriteString(strings.TrimSuffix(token[1:], `"`))
		case !strings.ContainsAny(token[:1], "[_*"): // colours and padding
			text.WriteString(token)
		}
	}
	return strings.TrimSpace(text.String())
}
