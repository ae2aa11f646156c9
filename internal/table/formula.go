package table

import (
	"strconv"
	"strings"
)

// formula is the formula of a workbook's cell. One that is shared with an earlier cell has no text.
type formula struct {
	Text string `xml:",chardata"`
	Type string `xml:"t,attr"`
	Area string `xml:"ref,attr"`
}

// String names the formula for a message. It takes nil, for the later cells of an array.
func (f *formula) String() string {
	if f == nil || f.Text == "" {
		return "that fills this cell"
	}
	return "=" + f.Text
}

func (f *formula) isSum() bool {
	name, _, _ := strings.Cut(strings.ToUpper(f.Text), "(")
	return name == "SUM" || name == "SUBTOTAL"
}

// area is a block of cells, from the row in which it is found.
type area struct {
	firstColumn, lastColumn int
	lastRow                 int64
}

// areaOf reads a reference such as B2:C9. A single cell gives an empty area.
func areaOf(reference string) area {
	first, last, _ := strings.Cut(reference, ":")
	row, _ := strconv.ParseInt(strings.TrimLeft(last, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"), 10, 64)
	return area{columnNumber(first), columnNumber(last), row}
}

func (a area) holds(row int64, column int) bool {
	return row <= a.lastRow && a.firstColumn <= column && column <= a.lastColumn
}
