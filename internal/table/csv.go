package table

import (
	"bufio"
	"fmt"
	"io"

	"github.com/lpsweep/lpsweep/internal/textfile"
)

// textViews returns a view for each separator. The comma and the space are last, so that they win
// only if they split the header, and 1,5 in a table of one column stays one number.
func textViews(path string) (views []view, warnings []string, err error) {
	text, warnings, err := textfile.Inspect(path)
	for _, separator := range []byte(";\t|, ") {
		views = append(views, view{separator: separator, open: func() (source, error) {
			in, err := text.Open()
			return &csvSource{Closer: in, in: bufio.NewReader(in), separator: separator}, err
		}})
	}
	return views, warnings, err
}

// csvSource splits text into cells. Unlike encoding/csv it takes padding round quotes and any line
// ending, bounds a row's size, and tells a blank line from the "" that pandas writes for NaN.
type csvSource struct {
	io.Closer
	in        *bufio.Reader
	separator byte
	line      int64 // lines ended so far
	text      []byte
	ends      []cellEnd
	cells     []cell
}

// cellEnd is where a cell ends in the row's text, and the scanner's state there.
type cellEnd struct {
	at    int
	state csvState
}

// csvState says where in a cell the scanner is.
type csvState uint8

const (
	beforeCell csvState = iota // nothing but padding so far
	inCell
	inQuotes
	afterQuote // which ends the cell, unless another follows at once
	afterPadding
)

func (s *csvSource) next() ([]cell, int64, error) {
	row := s.line + 1
	err := s.scanRow()
	if err == io.EOF {
		return nil, row, err
	} else if err != nil {
		return nil, row, fmt.Errorf("row %d: %w", row, err)
	}
	s.cells = s.cells[:0]
	text, start := string(s.text), 0
	for _, end := range s.ends {
		c := textCell(text[start:end.at])
		c.quoted = end.state >= afterQuote
		s.cells, start = append(s.cells, c), end.at
	}
	s.cells[0].stated = len(s.cells) == 1 && s.cells[0].quoted
	return s.cells, row, nil
}

// scanRow reads one row into text and ends.
func (s *csvSource) scanRow() error {
	const endOfFile = 0x1a // as old DOS programs mark it
	s.text, s.ends = s.text[:0], s.ends[:0]
	state := beforeCell
	for size := 0; size <= maxRowBytes && len(s.ends) < maxColumns; size++ {
		c, err := s.readByte()
		switch {
		case err == io.EOF && state == inQuotes:
			return fmt.Errorf(`a quote is never closed; write a quote inside a cell as ""`)
		case err != nil && (err != io.EOF || size == 0):
			return err
		case state == inQuotes && c == '"':
			state = afterQuote
		case state == inQuotes:
			s.text = append(s.text, c)
		case err == io.EOF || c == '\n':
			s.ends = append(s.ends, cellEnd{len(s.text), state})
			return nil
		case c == ' ' && state == beforeCell: // padding, also where one space separates
		case c == s.separator:
			s.ends, state = append(s.ends, cellEnd{len(s.text), state}), beforeCell
		case c == '"' && state == beforeCell:
			state = inQuotes
		case c == '"' && state == afterQuote:
			s.text, state = append(s.text, c), inQuotes
		case state != inCell && (c == ' ' || c == '\t') || c == endOfFile:
			if state == afterQuote {
				state = afterPadding
			}
		case state >= afterQuote: // the quotes were part of the text, as in a title
			s.requote(state)
			s.text, state = append(s.text, c), inCell
		default:
			s.text, state = append(s.text, c), inCell
		}
	}
	return fmt.Errorf("is past the limit of %d MiB or %d columns; is a quote left open?", maxRowBytes>>20, maxColumns)
}

// requote puts the quotes back round the current cell's text.
func (s *csvSource) requote(state csvState) {
	start := 0
	if len(s.ends) > 0 {
		start = s.ends[len(s.ends)-1].at
	}
	s.text = append(s.text[:start], `"`+string(s.text[start:])+`"`...)
	if state == afterPadding {
		s.text = append(s.text, ' ')
	}
}

// readByte returns the next byte, with every line ending as \n.
func (s *csvSource) readByte() (byte, error) {
	c, err := s.in.ReadByte()
	if c == '\r' {
		if following, _ := s.in.Peek(1); len(following) == 1 && following[0] == '\n' {
			_, err = s.in.Discard(1)
		}
		c = '\n'
	}
	if c == '\n' {
		s.line++
	}
	return c, err
}
