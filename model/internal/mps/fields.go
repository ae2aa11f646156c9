package mps

import (
	"bytes"
	"unicode/utf8"
)

// maxFields is more than any line may have; further fields are counted as one.
const maxFields = 8

// fields is a line cut into parts. It holds offsets, which are cheaper to store than slices.
type fields struct {
	text     []byte
	from, to [maxFields]int
	count    int
}

func (f *fields) at(k int) []byte { return f.text[f.from[k]:f.to[k]] }

func (f *fields) add(from, to int) {
	if f.count < maxFields {
		f.from[f.count], f.to[f.count] = from, to
		f.count++
	}
}

// split cuts the line that begins at text[at] at its blanks, and returns the start of the next.
func (f *fields) split(text []byte, at int) int {
	f.text, f.count = text, 0
	for at < len(text) {
		if c := text[at]; c == '\n' {
			return at + 1
		} else if c <= ' ' {
			at++
			continue
		}
		from := at
		for at < len(text) && text[at] > ' ' {
			at++
		}
		f.add(from, at)
	}
	return at
}

// fixedColumns are the spans of the six fields, from 0. A number may spill into the blanks
// after it. Card numbers, from column 73 on, are not read.
var fixedColumns = [...][2]int{{1, 3}, {4, 14}, {14, 24}, {24, 39}, {39, 49}, {49, 72}}

// splitFixed cuts a line by column, and reports whether it fits. Columns are bytes to a program
// and characters to a person with an editor, so both are tried.
func (f *fields) splitFixed(line []byte, s section) bool {
	return f.splitColumns(line, s, func(column int) int { return min(column, len(line)) }) ||
		f.splitColumns(line, s, func(column int) int { return runeOffset(line, column) })
}

func (f *fields) splitColumns(line []byte, s section, offset func(column int) int) bool {
	f.text, f.count = line, 0
	if line[0] != ' ' || offset(4) > offset(3) && line[offset(3)] != ' ' {
		return false
	}
	for k, span := range fixedColumns {
		from, to := offset(span[0]), offset(span[1])
		if from > 1 && from < len(line) && line[from-1] != ' ' {
			return false
		}
		field := bytes.TrimLeft(line[from:to], " ")
		from = to - len(field)
		field = bytes.TrimRight(field, " ")
		switch {
		case bytes.IndexByte(field, '\t') >= 0:
			return false
		case k == 4 && bytes.HasPrefix(field, []byte("$ ")), k == 2 && s == rowsSection && bytes.HasPrefix(field, []byte("$")):
			return true
		case len(field) > 0, k == 1 && s == columnsSection: // a blank column name repeats the last
			f.add(from, from+len(field))
		}
	}
	return true
}

func runeOffset(line []byte, column int) int {
	at := 0
	for ; column > 0 && at < len(line); column-- {
		_, size := utf8.DecodeRune(line[at:])
		at += size
	}
	return at
}
