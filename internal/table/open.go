package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
)

// How far down the header is looked for: in rows that are not blank, and in all.
const (
	maxTitleRows = 100
	maxHeaderRow = 10_000
)

// view is one way to see a file as rows: with one separator, or one of its sheets.
type view struct {
	open      func() (source, error)
	sheet     string
	separator byte
}

func (r *Reader) open(sheet string, isColumn func(string) bool) error {
	start, err := firstBytes(r.path)
	if err != nil {
		return err
	}
	var views []view
	switch has := func(magic string) bool { return bytes.HasPrefix(start, []byte(magic)) }; {
	case sheet != "" && !has("PK\x03\x04") && !has("\xd0\xcf\x11\xe0"):
		return errors.New("only an .xlsx workbook has sheets; remove the key sheet")
	case has("PAR1"):
		return r.openTyped(openParquet)
	case has("ARROW1"), has("\xff\xff\xff\xff"):
		return r.openTyped(openArrow)
	case has("\xd0\xcf\x11\xe0"):
		return errors.New("this is an .xls workbook or one with a password; save it as .xlsx with no password, or as CSV")
	case has("PK\x03\x04"):
		r.book = &workbook{path: r.path, strings: NewSpool(0)}
		views, err = r.book.views(sheet)
	default:
		views, r.Notes, err = textViews(r.path)
	}
	if err != nil {
		return err
	}
	return r.openBestView(views, isColumn)
}

func firstBytes(path string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("a table must be a plain file, not a folder or a pipe")
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	start, err := io.ReadAll(io.LimitReader(f, 8))
	return start, errors.Join(err, f.Close())
}

// openTyped opens a format that states its columns' names.
func (r *Reader) openTyped(open func(path string) (source, []string, error)) (err error) {
	if r.source, r.Header, err = open(r.path); err != nil {
		return err
	}
	for i, name := range r.Header {
		r.Header[i] = strings.TrimSpace(name)
	}
	r.reopen = func() (source, error) {
		s, _, err := open(r.path)
		return s, err
	}
	return nil
}

// heading is a row that may be the header.
type heading struct {
	names            []string
	row              int64
	known, unknown   int   // of its cells that are not empty
	titles           int   // rows above it that are not blank
	hasData          bool  // numbers follow it
	rowNames         bool  // the rows have a first field that it lacks
	quoted           bool  // its first cell is
	startsWithValues bool  // its first name is known, and is not that of the labels
	fault            error // of the first of its cells that has no value
}

// isBetter prefers more known names. With none known, it prefers the wider row, so that the
// complaint about an unknown name is about the header and not a title.
func (h *heading) isBetter(than *heading) bool {
	if h.known != than.known {
		return h.known > than.known
	}
	return h.known == 0 && cmp.Or(h.unknown-than.unknown, len(h.names)-len(than.names)) > 0
}

// fitsRowsBetter decides between views in which the header has as many known names.
func (h *heading) fitsRowsBetter(than *heading) bool {
	if h.rowNames != than.rowNames {
		return h.rowNames
	}
	return h.hasData && !than.hasData
}

// splitsAtSpaces reports whether a heading found between spaces may stand against the best of the
// other separators. Titles and names hold spaces too, so that one must be a single field or no header.
func (h *heading) splitsAtSpaces(other *heading) bool {
	return (other.known == 0 || len(other.names) == 1) && (h.quoted || (other.known == 0 && h.known >= max(h.unknown, 1)))
}

func (r *Reader) openBestView(views []view, isColumn func(string) bool) error {
	var best heading
	var chosen view
	var failure error
	var rival string // a sheet that fits as well as the chosen one
	for _, v := range views {
		h, err := findHeading(v, isColumn)
		if v.separator == ' ' && !h.splitsAtSpaces(&best) {
			continue
		}
		if failure == nil {
			failure = err
		}
		var inDoubt bool
		h.rowNames, inDoubt = hasRowNames(v, &h)
		if inDoubt && v.separator == ',' {
			r.Warnings = append(r.Warnings, r.path+`: its commas are read as decimal marks; if row numbers stand before them, start the header with "_,"`)
		}
		if h.isBetter(&best) || (h.known == best.known && h.fitsRowsBetter(&best)) {
			best, chosen, rival = h, v, ""
		} else if h.known > 0 && h.known == best.known && h.hasData {
			rival = v.sheet
		}
	}
	if best.known == 0 && failure != nil {
		return failure
	} else if best.names == nil {
		return errors.New("the table is empty; it needs a header, and a row for each scenario")
	}
	if rival != "" {
		return fmt.Errorf("sheets %q and %q both hold scenarios; choose one under [sweep], as in sheet = %[1]q", chosen.sheet, rival)
	}
	if best.fault != nil {
		return fmt.Errorf("row %d, %w", best.row, best.fault)
	}
	if chosen.sheet != "" && len(views) > 1 {
		r.Notes = append(r.Notes, fmt.Sprintf("%s: of its %d sheets, %q is read; the key sheet chooses another", r.path, len(views), chosen.sheet))
	}
	return r.openView(chosen, &best)
}

// openView starts to read a view under its header.
func (r *Reader) openView(chosen view, best *heading) error {
	if best.titles > 0 {
		r.Notes = append(r.Notes, fmt.Sprintf("%s: the header is in row %d; what stands above it is not read", r.path, best.row))
	}
	r.Header, r.decimals = best.names, usualDecimals(chosen.separator, best.known+best.unknown)
	r.separator, r.rowNames = chosen.separator, best.rowNames
	if best.rowNames {
		r.Header = append([]string{""}, r.Header...)
		r.Notes = append(r.Notes, r.path+": the header is one field short, so the first field of each row is taken for a row name and not read")
	}
	r.reopen = func() (source, error) { return openBelow(chosen, best.row) }
	var err error
	r.source, err = r.reopen()
	return err
}

// findHeading returns the best of a view's first rows, and what stopped the search early, if anything.
func findHeading(v view, isColumn func(string) bool) (best heading, err error) {
	s, err := v.open()
	if err != nil {
		return best, err
	}
	defer func() { err = errors.Join(err, s.Close()) }()
	for titles := 0; titles <= maxTitleRows; {
		cells, row, err := s.next()
		if err == io.EOF || row > maxHeaderRow {
			break
		} else if err != nil {
			return best, err
		}
		h, numbers := readHeading(cells, isColumn)
		underTitle := h.known > 0 && h.known == best.known && h.unknown <= best.unknown && numbers == 0 // which may hold a column's name
		if h.row, h.titles = row, titles; underTitle || (h.isBetter(&best) && (numbers == 0 || h.known > 0 || best.names == nil)) {
			best = h
		}
		if best.known > 0 && numbers > 0 && row > best.row {
			best.hasData = true
			break
		}
		titles += min(h.known+h.unknown, 1)
	}
	return best, nil
}

func readHeading(cells []cell, isColumn func(string) bool) (h heading, numbers int) {
	for i, c := range cells {
		name := c.String()
		if err := c.fault(); err != nil && h.fault == nil {
			h.fault = fmt.Errorf("column %d: %w", i+1, err)
		}
		if bare := strings.TrimLeft(name, "# "); i == 0 && len(cells) > 1 && !isColumn(name) && isColumn(bare) {
			name = bare // NumPy writes the header as a comment
		}
		switch h.names = append(h.names, name); {
		case name == "":
		case isColumn(name):
			h.known++
		default:
			if h.unknown++; looksNumeric(name) {
				numbers++
			}
		}
	}
	if len(cells) > 0 {
		h.quoted, h.startsWithValues = cells[0].quoted, isColumn(h.names[0]) && !isLabel(h.names[0])
	}
	for len(h.names) > 0 && h.names[len(h.names)-1] == "" {
		h.names = h.names[:len(h.names)-1]
	}
	return h, numbers
}

func openBelow(v view, header int64) (source, error) {
	s, err := v.open()
	if err != nil {
		return nil, err
	}
	for {
		if _, row, err := s.next(); err != nil {
			return nil, errors.Join(err, s.Close())
		} else if row >= header {
			return s, nil
		}
	}
}
