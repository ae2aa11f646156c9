// Package table reads tables of scenarios, as people and programs save them, a row at a time.
package table

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lpsweep/lpsweep/internal/userinput"
)

const (
	maxColumns   = 50_000
	maxRows      = 1_000_000_000
	maxRowBytes  = 16 << 20
	maxTextBytes = 4096 // of a label
	infinity     = 1e20
)

var errTooManyRows = fmt.Errorf("has more than the limit of %d rows; split it into several sweeps", maxRows)

// cell is a number, or else trimmed text. The zero value is empty.
type cell struct {
	text       string
	number     float64
	isNumber   bool
	stated     bool // the file says that the value is missing, so this is no mere blank
	uncomputed bool // a formula, saved without its result
}

func numberCell(x float64) cell { return cell{number: x, isNumber: true} }
func textCell(s string) cell    { return cell{text: strings.TrimSpace(s)} }

func (c cell) isEmpty() bool { return !c.isNumber && c.text == "" }

func (c cell) String() string {
	if c.isNumber {
		return strconv.FormatFloat(c.number, 'f', -1, 64)
	}
	return c.text
}

// source yields the rows of a file, whatever its format.
type source interface {
	// next returns a row, valid until the next call, and the number that its user knows it by.
	next() (cells []cell, row int64, err error)
	io.Closer
}

// Reader reads a table. Its errors name the file, the row and the column.
type Reader struct {
	Header []string // "" for no name; such a column is empty unless it is the first, where pandas and R put an index
	Notes  []string

	path     string
	source   source
	book     *workbook
	reopen   func() (source, error) // from the first row after the header
	decimals decimals
	cells    []cell
	row      int64
}

// Open opens a CSV, Parquet, Arrow or Excel file, telling them apart by content. isColumn says
// which names the caller knows, by which the header is found among titles and, unless one is
// named, among sheets.
func Open(path, sheet string, isColumn func(string) bool) (*Reader, error) {
	r := &Reader{path: path}
	if err := guarded(func() error { return r.open(sheet, isColumn) }); err != nil {
		return nil, errors.Join(r.fileError(err), r.Close())
	}
	return r, nil
}

// Close closes the file.
func (r *Reader) Close() (err error) {
	if r.source != nil {
		err = r.source.Close()
	}
	if r.book != nil {
		err = errors.Join(err, r.book.Close())
	}
	return err
}

// guarded runs a step of reading. The libraries for binary formats panic on some damaged files.
func guarded(step func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the file is damaged (%v); save it again", cause)
		}
	}()
	return step()
}

func (r *Reader) fileError(err error) error {
	if strings.HasPrefix(err.Error(), r.path) {
		return userinput.Errorf("%w", err)
	}
	return userinput.Errorf("%s: %w", r.path, err)
}

// Next moves to the next row that is not blank, or returns io.EOF.
func (r *Reader) Next() error {
	err := guarded(func() (err error) {
		for {
			if r.cells, r.row, err = r.source.next(); err != nil || !r.isFiller(r.cells) {
				return err
			}
		}
	})
	if err == io.EOF {
		return err
	} else if err != nil {
		return r.fileError(err)
	} else if r.row > maxRows {
		return r.fileError(errTooManyRows)
	}
	for i, c := range r.cells {
		if !c.isEmpty() && (i >= len(r.Header) || (r.Header[i] == "" && i > 0)) {
			return userinput.Errorf("%s: row %d, column %d: %.40q is under no heading; name the column or remove it, "+
				"and put quotes round a cell that holds the separator", r.path, r.row, i+1, c)
		}
	}
	return nil
}

// isFiller reports whether a row is blank, or a comment: # and text in the first of several columns.
func (r *Reader) isFiller(cells []cell) bool {
	if len(cells) == 1 && len(r.Header) > 1 && strings.HasPrefix(cells[0].text, "#") {
		return true
	}
	return !slices.ContainsFunc(cells, func(c cell) bool { return !c.isEmpty() || c.stated })
}

func (r *Reader) cellError(column int, err error) error {
	return userinput.Errorf("%s: row %d, column %q: %w", r.path, r.row, r.Header[column], err)
}

func (r *Reader) cell(column int) (cell, error) {
	if column >= len(r.cells) || r.cells[column].isEmpty() {
		return cell{}, r.cellError(column, errors.New("the cell is empty; fill it in, or remove the row"))
	}
	if r.cells[column].uncomputed {
		return cell{}, r.cellError(column, errors.New("the formula has no stored result; open the workbook in a spreadsheet and save it again"))
	}
	return r.cells[column], nil
}

// HoldsNumber reports whether a cell of the current row is a number, or reads as one.
func (r *Reader) HoldsNumber(column int) bool {
	return column < len(r.cells) && (r.cells[column].isNumber || looksNumeric(r.cells[column].text))
}

// Text returns a cell of the current row as text.
func (r *Reader) Text(column int) (string, error) {
	c, err := r.cell(column)
	if err == nil && len(c.text) > maxTextBytes {
		err = r.cellError(column, fmt.Errorf("the text is longer than the limit of %d bytes", maxTextBytes))
	}
	return strings.ToValidUTF8(strings.ReplaceAll(c.String(), "\r\n", "\n"), "\uFFFD"), err
}

// Number returns a cell of the current row as a finite number.
func (r *Reader) Number(column int) (float64, error) {
	c, err := r.cell(column)
	if err != nil {
		return 0, err
	}
	x := c.number
	if !c.isNumber {
		if x, err = r.parseNumber(c.text, column); err != nil {
			return 0, r.cellError(column, err)
		}
	}
	switch {
	case math.IsNaN(x):
		return 0, r.cellError(column, errors.New("NaN is not a number; fill it in, or remove the row"))
	case math.Abs(x) >= infinity:
		return 0, r.cellError(column, fmt.Errorf("%g is not finite; a value must be under 1e20 in size", x))
	case x == 0:
		return 0, nil // never -0
	}
	return x, nil
}
