package table

import (
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// sheetSource streams the rows of one worksheet.
type sheetSource struct {
	io.Closer
	book    *workbook
	decoder *xmlStream
	row     int64
	cells   []cell
	arrays  []area // of the array formulas that reach this row; only their first cell holds the formula
}

type sheetCell struct {
	Place   string   `xml:"r,attr"`
	Type    string   `xml:"t,attr"`
	Style   uint     `xml:"s,attr"`
	Value   *string  `xml:"v"`
	Formula *formula `xml:"f"`
	Inline  richText `xml:"is"`
}

func (w *workbook) openSheet(part string) (source, error) {
	sheet, err := streamPart(w.archive, part)
	if err != nil {
		return nil, err
	}
	return &sheetSource{Closer: sheet, book: w, decoder: sheet}, nil
}

func (s *sheetSource) next() ([]cell, int64, error) {
	s.cells = s.cells[:0]
	s.arrays = slices.DeleteFunc(s.arrays, func(a area) bool { return a.lastRow <= s.row })
	s.decoder.renew()
	for {
		token, err := s.decoder.Token()
		switch t := token.(type) {
		case xml.StartElement:
			err = s.start(&t)
		case xml.EndElement:
			if t.Name.Local == "row" {
				return s.cells, s.row, nil
			}
		}
		if err == io.EOF {
			return nil, 0, err
		} else if err != nil {
			return nil, 0, damagedWorkbook(err)
		}
	}
}

func (s *sheetSource) start(element *xml.StartElement) (err error) {
	switch element.Name.Local {
	case "row":
		s.row++
		for _, attribute := range element.Attr {
			if attribute.Name.Local == "r" {
				s.row, err = strconv.ParseInt(attribute.Value, 10, 64)
			}
		}
	case "c":
		var c sheetCell
		if err := s.decoder.DecodeElement(&c, element); err != nil {
			return err
		}
		column := len(s.cells) + 1
		if c.Place != "" {
			column = columnNumber(c.Place)
		}
		if column <= len(s.cells) || column > maxColumns {
			return fmt.Errorf("cell %.20q is out of place", c.Place)
		}
		s.cells = append(s.cells, make([]cell, column-len(s.cells))...)
		if f := c.Formula; f != nil && f.Type == "array" && s.book.uncomputed {
			s.arrays = append(s.arrays, areaOf(f.Area))
		}
		s.cells[column-1], err = s.value(&c)
	}
	return err
}

// columnNumber returns 28 for AB7.
func columnNumber(place string) (n int) {
	for _, c := range []byte(strings.ToUpper(place)) {
		if c < 'A' || c > 'Z' || n > maxColumns {
			break
		}
		n = 26*n + int(c-'A') + 1
	}
	return n
}

// value returns the last cell of the row so far.
func (s *sheetSource) value(c *sheetCell) (cell, error) {
	var stored string
	if c.Value != nil {
		stored = *c.Value
	}
	switch {
	case c.Type == "inlineStr":
		return textCell(c.Inline.String()), nil
	case s.isUncomputed(c, stored):
		return cell{text: c.Formula.String(), kind: uncomputedFormula}, nil
	case c.Type == "e":
		return cell{text: stored, kind: errorValue}, nil
	case stored == "":
		return cell{}, nil
	case c.Type == "s":
		i, err := strconv.ParseInt(stored, 10, 64)
		if err != nil || i < 0 || i >= s.book.strings.Len() {
			return cell{}, fmt.Errorf("cell %.20q has no text", c.Place)
		}
		var text [1]string
		err = s.book.strings.Read(i, 1, nil, text[:])
		return textCell(text[0]), err
	case c.Type == "b":
		return textCell(strings.ToUpper(strconv.FormatBool(stored != "0"))), nil
	case c.Type != "" && c.Type != "n":
		return textCell(stored), nil
	}
	x, err := strconv.ParseFloat(stored, 64)
	result := s.book.formatted(x, c.Style)
	result.isSum = c.Formula != nil && c.Formula.isSum()
	return result, err
}

// isUncomputed reports whether a formula's cell holds no result, or the 0 that XlsxWriter stores for want of one.
func (s *sheetSource) isUncomputed(c *sheetCell, stored string) bool {
	if stored == "" {
		return c.Formula != nil && (c.Type != "str" || c.Value == nil) // "" can be a result
	}
	inArray := func(a area) bool { return a.holds(s.row, len(s.cells)) }
	return s.book.uncomputed && stored == "0" && (c.Type == "" || c.Type == "n") && (c.Formula != nil || slices.ContainsFunc(s.arrays, inArray))
}
