package table

import (
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"
)

// sheetSource streams the rows of one worksheet.
type sheetSource struct {
	io.Closer
	book    *workbook
	decoder *xmlStream
	row     int64
	cells   []cell
}

type sheetCell struct {
	Place   string   `xml:"r,attr"`
	Type    string   `xml:"t,attr"`
	Style   uint     `xml:"s,attr"`
	Value   *string  `xml:"v"`
	Formula *string  `xml:"f"`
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
		s.cells[column-1], err = s.book.value(&c)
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

func (w *workbook) value(c *sheetCell) (cell, error) {
	var stored string
	if c.Value != nil {
		stored = *c.Value
	}
	switch {
	case c.Type == "inlineStr":
		return textCell(c.Inline.String()), nil
	case stored == "" && c.Formula != nil && (c.Type != "str" || c.Value == nil): // "" can be a result
		return cell{text: "=" + *c.Formula, uncomputed: true}, nil
	case stored == "":
		return cell{}, nil
	case c.Type == "s":
		i, err := strconv.ParseInt(stored, 10, 64)
		if err != nil || i < 0 || i >= w.strings.Len() {
			return cell{}, fmt.Errorf("cell %.20q has no text", c.Place)
		}
		var text [1]string
		err = w.strings.Read(i, 1, nil, text[:])
		return textCell(text[0]), err
	case c.Type == "b":
		return textCell(strings.ToUpper(strconv.FormatBool(stored != "0"))), nil
	case c.Type != "" && c.Type != "n":
		return textCell(stored), nil
	}
	x, err := strconv.ParseFloat(stored, 64)
	if c.Style < uint(len(w.isDate)) && w.isDate[c.Style] {
		return w.dateCell(x), err
	}
	return numberCell(x), err
}

func (w *workbook) dateCell(days float64) cell {
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if w.from04 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	t := time.Unix(epoch.Unix()+int64(math.Round(days*24*60*60)), 0)
	if days >= 0 && days < 1 {
		return textCell(t.UTC().Format(time.TimeOnly))
	}
	return timeCell(t)
}
