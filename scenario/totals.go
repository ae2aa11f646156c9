package scenario

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/lpsweep/lpsweep/internal/table"
	"github.com/lpsweep/lpsweep/internal/userinput"
)

// totalMark is how plainly a row says that it holds totals.
type totalMark uint8

const (
	unmarked     totalMark = iota
	blankLabel             // under rows that have one
	partlyMarked           // "Total 2031", but also "total outage"
	marked                 // by a word alone, or by a formula that sums
)

// markOf looks in a cell's text for what spreadsheets and people call a row of totals.
func markOf(text string) totalMark {
	var total, other bool
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		switch strings.ToLower(word) {
		case "total", "totals", "subtotal", "sum", "sums", "summe", "gesamt", "gesamtergebnis", "ergebnis", "insgesamt", "totale", "totaux",
			"somme", "totaal", "totalt", "suma", "summa", "soma", "razem", "итого", "всего", "合计", "总计", "合計":
			total = true
		case "grand", "sub":
		default:
			other = true
		}
	}
	switch {
	case !total:
		return unmarked
	case other:
		return partlyMarked
	}
	return marked
}

// tableRow is a row that may hold totals.
type tableRow struct {
	number int64
	mark   totalMark
	title  string // the text that marks it
	values []float64
}

// totalsFinder looks for a row that sums the others. Sums alone prove nothing, since 30 follows
// 10 and 20 and one scenario may join the changes of all the others; so it refuses a row only if
// that is also marked, and notes a doubtful one.
type totalsFinder struct {
	layout   *tableLayout
	unread   []int     // the columns that hold no parameter, where a mark may stand
	sums     []float64 // by parameter, of the rows before the current one
	count    int64     // of those rows
	labelled int64     // how many of them have a label
	overlap  bool      // two of them are not 0 in one column, so their sum is no mere union of changes
	current  tableRow
	titled   tableRow // the first row that a word marks
}

func newTotalsFinder(layout *tableLayout, columns int) *totalsFinder {
	f := &totalsFinder{layout: layout, sums: make([]float64, len(layout.parameters))}
	read := make([]bool, columns)
	for _, column := range layout.parameters {
		if column >= 0 {
			read[column] = true
		}
	}
	for column := range columns {
		if !read[column] {
			f.unread = append(f.unread, column)
		}
	}
	return f
}

// titleOf returns the plainest mark that the current row's texts give it.
func (f *totalsFinder) titleOf(r *table.Reader) (mark totalMark, title string) {
	for _, column := range f.unread {
		if m := markOf(r.PeekText(column)); m > mark {
			mark, title = m, r.PeekText(column)
		}
	}
	return mark, title
}

// explain returns the error for a row that could not be read, since one of totals often has gaps.
func (f *totalsFinder) explain(r *table.Reader, err error) error {
	mark, title := f.titleOf(r)
	for _, column := range f.layout.parameters {
		if column >= 0 && markOf(r.PeekText(column)) == marked {
			mark, title = marked, r.PeekText(column)
		}
	}
	if mark == marked {
		return userinput.Errorf("%w; row %d says %.40q: if it holds totals, remove it", err, r.Row(), title)
	}
	return err
}

// add takes the next row.
func (f *totalsFinder) add(r *table.Reader, values []float64, label string) error {
	row := &f.current
	if row.values != nil {
		f.count++
		for k, x := range row.values {
			f.overlap = f.overlap || (x != 0 && f.sums[k] != 0 && f.layout.parameters[k] >= 0)
			f.sums[k] += x
		}
	}
	row.number, row.values = r.Row(), append(row.values[:0], values...)
	row.mark, row.title = f.titleOf(r)
	if row.mark == unmarked && label == "" && f.count > 0 && f.labelled == f.count {
		row.mark = blankLabel
	}
	if label != "" {
		f.labelled++
	}
	if row.mark == marked && f.titled.values == nil {
		f.titled = *row
		f.titled.values = slices.Clone(values)
	}
	if label == "" && f.count > 1 && slices.ContainsFunc(f.layout.parameters, func(column int) bool { return column >= 0 && r.HoldsSum(column) }) {
		row.mark = marked
	}
	if row.mark == marked {
		return f.refuseIfSum(row, f.sums)
	}
	return nil
}

// compare returns in how many columns a row has the given sums, but for zeros, and in how many it has not.
func (f *totalsFinder) compare(row *tableRow, sums []float64, tolerance float64) (equal, other int) {
	for k, x := range row.values {
		switch {
		case f.layout.parameters[k] < 0 || (x == 0 && sums[k] == 0) || (math.IsInf(x, 0) && x == sums[k]):
		case !math.IsInf(x, 0) && math.Abs(x-sums[k]) <= tolerance*math.Abs(x):
			equal++
		default:
			other++
		}
	}
	return equal, other
}

func (f *totalsFinder) refuseIfSum(row *tableRow, sums []float64) error {
	const shownRounded = 0.01 // a CSV file has the numbers as the spreadsheet showed them
	equal, other := f.compare(row, sums, shownRounded)
	// One column will do, since prices are averaged where amounts are summed; but any two rows may share a value.
	if equal > 0 && (other == 0 || f.count > 1) {
		return f.refusal(row)
	}
	return nil
}

func (f *totalsFinder) refusal(row *tableRow) error {
	const start = "%s: row %d sums other rows"
	if row.title == "" {
		return userinput.Errorf(start+"; remove it, or if it is a scenario, name it in a column headed label", f.layout.path, row.number)
	}
	return userinput.Errorf(start+" and says %.40q; remove it, or if it is a scenario, give it another name", f.layout.path, row.number, row.title)
}

// finish judges the last row, and a marked one that stands above the rows that it sums.
func (f *totalsFinder) finish(p *Plan) error {
	last := &f.current
	equal, other := f.compare(last, f.sums, 1e-9)
	sumsAll := f.count > 1 && equal > 0 && other == 0
	beyondChance := sumsAll && f.overlap && (equal > 1 || f.count > 2)
	if beyondChance && last.mark != unmarked {
		return f.refusal(last)
	}
	if titled := &f.titled; titled.values != nil {
		for k := range f.sums {
			f.sums[k] += last.values[k] - titled.values[k]
		}
		if err := f.refuseIfSum(titled, f.sums); err != nil {
			return err
		}
		p.warnf("%s: row %d says %.40q, and is read as a scenario; if it sums the others, remove it", f.layout.path, titled.number, titled.title)
	} else if beyondChance || (sumsAll && last.mark != unmarked) {
		p.warnf("%s: row %d is the sum of the rows above it, and is read as a scenario; if it is not one, remove it", f.layout.path, last.number)
	}
	return nil
}
