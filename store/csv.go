package store

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
)

// writeCSV writes UTF-8 with commas and line feeds. A null is an empty cell.
func writeCSV(w io.Writer, t table) error {
	var line []byte
	for _, field := range t.schema.Fields() {
		line = append(appendText(line, field.Name), ',')
	}
	if err := writeLine(w, line); err != nil {
		return err
	}
	cells := make([]cellWriter, t.schema.NumFields())
	for record, err := range t.batches {
		if err != nil {
			return err
		}
		columns := record.Columns()
		for c, column := range columns {
			if cells[c], err = newCellWriter(column); err != nil {
				return err
			}
		}
		for row := range int(record.NumRows()) {
			line = line[:0]
			for c, column := range columns {
				if column.IsValid(row) {
					line = cells[c](line, row)
				}
				line = append(line, ',')
			}
			if err := writeLine(w, line); err != nil {
				return err
			}
		}
	}
	return nil
}

// writeLine writes cells that each end in a comma.
func writeLine(w io.Writer, cells []byte) error {
	cells[len(cells)-1] = '\n'
	_, err := w.Write(cells)
	return err
}

type cellWriter func(line []byte, row int) []byte

func newCellWriter(column arrow.Array) (cellWriter, error) {
	switch a := column.(type) {
	case *array.String:
		return func(line []byte, row int) []byte { return appendText(line, a.Value(row)) }, nil
	case *array.Int64:
		return func(line []byte, row int) []byte { return strconv.AppendInt(line, a.Value(row), 10) }, nil
	case *array.Int32:
		return func(line []byte, row int) []byte { return strconv.AppendInt(line, int64(a.Value(row)), 10) }, nil
	case *array.Float32:
		return func(line []byte, row int) []byte { return appendFloat(line, float64(a.Value(row)), 32) }, nil
	case *array.Float64:
		last, text := math.NaN(), []byte(nil) // neighbours often share a value, and formatting is slow
		return func(line []byte, row int) []byte {
			if value := a.Value(row); value != last {
				last, text = value, appendFloat(text[:0], value, 64)
			}
			return append(line, text...)
		}, nil
	}
	return nil, fmt.Errorf("no CSV form for a column of %s", column.DataType())
}

// appendFloat writes the shortest text that reads back as x. A whole number ends in ".0", or a
// reader that guesses types from the first rows would take its column for integers.
func appendFloat(line []byte, x float64, bits int) []byte {
	switch size := math.Abs(x); {
	case x == 0:
		return append(line, "0.0"...)
	case math.IsInf(x, 1):
		return append(line, "inf"...)
	case math.IsInf(x, -1):
		return append(line, "-inf"...)
	case size < 1e-4 || size >= 1e16:
		return strconv.AppendFloat(line, x, 'e', -1, bits)
	case x == math.Trunc(x):
		return strconv.AppendFloat(line, x, 'f', 1, bits)
	}
	return strconv.AppendFloat(line, x, 'f', -1, bits)
}

// appendText writes a cell that a spreadsheet shows as text: an apostrophe disarms a formula.
func appendText(line []byte, text string) []byte {
	if rest := strings.TrimLeft(text, " \t\r\n"); rest != "" && strings.IndexByte("=+-@", rest[0]) >= 0 {
		text = "'" + text
	}
	if text != "" && !strings.ContainsAny(text, ",;\"\t\r\n") {
		return append(line, text...)
	}
	line = append(line, '"')
	line = append(line, strings.ReplaceAll(text, `"`, `""`)...)
	return append(line, '"')
}
