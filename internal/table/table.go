// Package table reads tables of scenarios, as people and programs save them, a row at a time.
package table

import (
	"errors"
	"fmt"
	"io"
	"slices"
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

// source yields the rows of a file, whatever its format.
type source interface {
	// next returns a row, valid until the next call, and the number that its user knows it by.
	next() (cells []cell, row int64, err error)
	io.Closer
}

// Reader reads a table. Its errors name the file, the row and the column.
type Reader struct {
	Header   []string // "" for no name; such a column is empty unless it is left of all names, where pandas and R put an index
	Notes    []string
	Warnings []string // where another reading stands too

	path      string
	source    source
	book      *workbook
	reopen    func() (source, error) // from the first row after the header
	decimals  decimals
	separator byte // of a text file
	rowNames  bool // the file has no field in its header for the first column
	cells     []cell
	row       int64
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
			if r.cells, r.row, err = r.source.next(); err != nil || !isFiller(r.cells, len(r.Header)) {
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
	return r.checkWidth()
}

// Row returns the number that its user knows the current row by.
func (r *Reader) Row() int64 { return r.row }

// checkWidth demands that every cell of the current row has its heading.
func (r *Reader) checkWidth() error {
	if r.rowNames && len(r.cells) != len(r.Header) {
		return r.fileError(fmt.Errorf("row %d has %d fields, and the rows above have a row name and %d more; give it the same", r.row, len(r.cells), len(r.Header)-1))
	}
	named := false
	for i, c := range r.cells {
		hasName := i < len(r.Header) && r.Header[i] != ""
		named = named || hasName
		if hasName || !named || c.isEmpty() {
			continue
		}
		if r.separator == 0 || i < len(r.Header) {
			return r.fileError(fmt.Errorf("row %d, column %d: %.40q is under no heading; name the column, or head it _ to leave it out", r.row, i+1, c))
		}
		return r.fileError(fmt.Errorf("row %d, column %d: %.40q is under no heading; put quotes round a cell that holds %q, "+
			"or add the missing heading: _ leaves a column out, such as a first one of row names", r.row, i+1, c, string(r.separator)))
	}
	return nil
}

// isFiller reports whether a row is blank, or a comment: # and text in the first of several columns.
func isFiller(cells []cell, columns int) bool {
	if len(cells) == 1 && columns > 1 && strings.HasPrefix(cells[0].text, "#") {
		return cells[0].kind == plainValue && !isErrorText(cells[0].text)
	}
	return !slices.ContainsFunc(cells, func(c cell) bool { return !c.isEmpty() || c.stated })
}
