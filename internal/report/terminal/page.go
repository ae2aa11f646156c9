package terminal

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/term"
	"golang.org/x/text/width"

	"github.com/lpsweep/lpsweep/internal/analysis"
)

// page writes text that holds users' names. Only its own styles reach the terminal as escapes.
type page struct {
	*bufio.Writer // keeps the first error for Flush
	styled        bool
}

func newPage(w io.Writer) *page {
	return &page{bufio.NewWriter(w), isTerminal(w) && wantsStyle(os.Getenv)}
}

func isTerminal(w io.Writer) bool {
	file, isFile := w.(*os.File)
	return isFile && term.IsTerminal(int(file.Fd()))
}

func wantsStyle(getenv func(string) string) bool {
	// Windows's old console sets neither variable, and would show the escapes.
	return getenv("NO_COLOR") == "" && getenv("TERM") != "dumb" && getenv("TERM")+getenv("WT_SESSION") != ""
}

// style is the parameter of an ANSI escape.
type style string

const (
	plain style = ""
	bold  style = "1"
	green style = "1;32"
	red   style = "1;31"
)

// linef writes one line.
func (p *page) linef(s style, format string, args ...any) {
	text := Safe(fmt.Sprintf(format, args...))
	if p.styled && s != plain {
		text = "\x1b[" + string(s) + "m" + text + "\x1b[0m"
	}
	_, _ = p.WriteString(text + "\n")
}

// gap writes an empty line.
func (p *page) gap() { _ = p.WriteByte('\n') }

// widest is the most that one long name may widen its column.
const widest = 48

// table writes a gap and then rows under headings. align has an l or an r for each column.
func (p *page) table(align string, headings []string, rows [][]string) {
	rows = append([][]string{headings}, rows...)
	widths := make([]int, len(headings))
	for _, row := range rows {
		for k, cell := range row {
			row[k] = Safe(cell)
			widths[k] = max(widths[k], min(displayWidth(row[k]), widest))
		}
	}
	p.gap()
	s := bold
	for _, row := range rows {
		var line strings.Builder
		for k, cell := range row {
			if padding := strings.Repeat(" ", max(widths[k]-displayWidth(cell), 0)); align[k] == 'l' {
				line.WriteString(cell + padding + "  ")
			} else {
				line.WriteString(padding + cell + "  ")
			}
		}
		p.linef(s, "%s", strings.TrimRight(line.String(), " "))
		s = plain
	}
}

func displayWidth(text string) (cells int) {
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case r >= 0x300 && unicode.In(r, unicode.Mn, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			cells += 2
		default:
			cells++
		}
	}
	return cells
}

// number gives seven significant digits, and every digit of a whole part below 10¹².
func number[T ~float64](value T) string { return digits(float64(value), 7) }

func digits(x float64, count int) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return ""
	case math.IsInf(x, 0):
		return strings.ToLower(strings.TrimPrefix(fmt.Sprint(x), "+"))
	case size >= math.Pow10(count)-0.5 && size < 1e12:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x+0, 'g', count, 64)
}

func numbers(name string, values ...analysis.Number) []string {
	row := []string{name}
	for _, x := range values {
		row = append(row, number(x))
	}
	return row
}

// listed joins the first few items, and counts the rest.
func listed(items []string, most int) string {
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items, ", ")
}

func assignments(values analysis.Values) string {
	items := make([]string, len(values))
	for k, v := range values {
		items[k] = v.Name + " = " + number(v.Value)
	}
	return listed(items, 8)
}
