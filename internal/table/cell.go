package table

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// cell is a number, or else trimmed text. The zero value is empty.
type cell struct {
	text     string
	number   float64
	isNumber bool
	stated   bool // the file says that the value is missing, so this is no mere blank
	quoted   bool
	isSum    bool // the result of a formula that adds up other cells
	kind     cellKind
}

// cellKind is what a file says of a cell beyond its text.
type cellKind uint8

const (
	plainValue cellKind = iota
	durationValue

	// The rest have no value, not even as a label.
	errorValue        // such as #DIV/0!
	uncomputedFormula // saved without its result
	nestedValue       // a list or a record
	unknownZone       // a time in the zone that text names
)

func numberCell(x float64) cell { return cell{number: x, isNumber: true} }
func textCell(s string) cell    { return cell{text: strings.TrimSpace(s)} }

func (c cell) isEmpty() bool { return !c.isNumber && c.text == "" && c.kind == plainValue }

func (c cell) String() string {
	if c.isNumber {
		return strconv.FormatFloat(c.number, 'f', -1, 64)
	}
	return c.text
}

// fault says why a cell has no value, or returns nil.
func (c cell) fault() error {
	switch c.kind {
	case errorValue:
		return fmt.Errorf("the cell holds the error %.40s; mend its formula, or type the value in", c.text)
	case uncomputedFormula:
		return fmt.Errorf("the formula %.40s was never computed; write its value instead, or open the workbook in a spreadsheet, "+
			"recalculate all (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it", c.text)
	case nestedValue:
		return errors.New("the column holds lists or records; save one number or text in each cell, or start its heading with _ to leave it out")
	case unknownZone:
		return fmt.Errorf("the time zone %.40q is unknown; save the column as text", c.text)
	}
	return nil
}

// isErrorText reports whether text is a spreadsheet's error, as a CSV file keeps it.
func isErrorText(text string) bool {
	return slices.Contains([]string{
		"#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A", "#SPILL!", "#CALC!", "#ERROR!",
	}, text)
}

// notANumber says what a text under a heading is instead, and how to mend it.
func notANumber(text, heading string) error {
	is := func(pattern string) bool { return regexp.MustCompile(pattern).MatchString(text) }
	switch {
	case is(`^(?i:nan|na|<na>|n/a|null|none)$`):
		return fmt.Errorf("%s is not a number; fill it in, or remove the row", text)
	case isErrorText(text):
		return cell{text: text, kind: errorValue}.fault()
	case is(`^##+$`):
		return fmt.Errorf("%.40q is how a spreadsheet shows a number in too narrow a column; widen it and save again", text)
	case text == heading:
		return errors.New("the header is repeated here; remove the row")
	case is(`^=.`):
		return fmt.Errorf("%.40q is a formula kept as text; write its value instead", text)
	case is(`^-?\d+ days?,? \+?\d+:\d\d|^-?\d+:\d\d(:\d\d(\.\d+)?)?$`):
		return notANumberOfUnits(text)
	case is(`^\d{4}(-\d\d\b|Q\d$)|^\d\d?[./]\d\d?[./]\d\d(\d\d)?\b`):
		return fmt.Errorf("%.40q is not a number but a date; write a plain number, in a column that is not formatted as dates", text)
	case is(`^(?i:true|false)$`):
		return fmt.Errorf("%q is not a number; write 1 for true and 0 for false", text)
	case is(`^\([\d.,]+\)$|^[\d.,]+-$`):
		return fmt.Errorf("%.40q is not a number; write a negative one as -%.40s", text, strings.Trim(text, "()-"))
	case is(`^(?i:unlimited|unbounded|no limit)$`):
		return fmt.Errorf("%q is not a number; for no limit write inf, or -inf for a lower one", text)
	}
	return fmt.Errorf("%.40q is not a number; write digits alone, such as 1250.5, with no unit", text)
}

func notANumberOfUnits(text string) error {
	return fmt.Errorf("%.40q is not a number but a duration or a time; "+
		"write a plain number in the model's unit, such as hours, in a column that is not formatted as times", text)
}

// CellError returns an error about a cell of the current row.
func (r *Reader) CellError(column int, err error) error {
	return r.fileError(fmt.Errorf("row %d, column %q: %w", r.row, r.Header[column], err))
}

func (r *Reader) cell(column int) cell {
	if column >= len(r.cells) {
		return cell{}
	}
	return r.cells[column]
}

// Check returns an error if a cell of the current row has no value, though it is not empty.
func (r *Reader) Check(column int) error {
	if err := r.cell(column).fault(); err != nil {
		return r.CellError(column, err)
	}
	return nil
}

// HoldsNumber reports whether a cell of the current row is a number, or reads as one.
func (r *Reader) HoldsNumber(column int) bool {
	c := r.cell(column)
	return c.isNumber || (c.kind == plainValue && looksNumeric(c.text))
}

// HoldsSum reports whether a cell of the current row is computed as the sum of others.
func (r *Reader) HoldsSum(column int) bool { return r.cell(column).isSum }

// Peek returns a cell of the current row as text, unchecked.
func (r *Reader) Peek(column int) string { return r.cell(column).String() }

// PeekText is Peek, but gives "" for a cell that is stored as a number, which is slow to write out.
func (r *Reader) PeekText(column int) string { return r.cell(column).text }

// Text returns a cell of the current row as text, which may be empty.
func (r *Reader) Text(column int) (string, error) {
	if err := r.Check(column); err != nil {
		return "", err
	}
	text := r.Peek(column)
	if len(text) > maxTextBytes {
		return "", r.CellError(column, fmt.Errorf("the text is longer than the limit of %d bytes", maxTextBytes))
	}
	return strings.ToValidUTF8(strings.ReplaceAll(text, "\r\n", "\n"), "\uFFFD"), nil
}

// Number returns a cell of the current row as a number, which from 1e20 in size is infinite.
func (r *Reader) Number(column int) (float64, error) {
	x, err := r.number(r.cell(column), column)
	switch {
	case err != nil:
		return 0, r.CellError(column, err)
	case math.IsNaN(x):
		return 0, r.CellError(column, errors.New("NaN is not a number; fill it in, or remove the row"))
	case math.Abs(x) >= infinity:
		return math.Copysign(math.Inf(1), x), nil
	case x == 0:
		return 0, nil // never -0
	}
	return x, nil
}

func (r *Reader) number(c cell, column int) (float64, error) {
	switch {
	case c.isNumber:
		return c.number, nil
	case c.isEmpty():
		return 0, errors.New("the cell is empty; fill it in, or remove the row")
	case c.kind == plainValue:
		return r.parseNumber(c.text, column)
	case c.kind == durationValue:
		return 0, notANumberOfUnits(c.text)
	}
	return 0, c.fault()
}
