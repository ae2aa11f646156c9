package analysis

import (
	"bytes"
	"errors"
	"io"
	"os"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/userinput"
)

// Keys of a trace file's metadata, and the version of its layout.
const (
	formatKey = "lpsweep.trace"
	heldKey   = "lpsweep.at"
	format    = "1"
)

// CheckReplaceable refuses a path that holds anything but a trace: a scenario table or a run's
// results have the same ending.
func CheckReplaceable(path string) error {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return nil // nothing to lose; writing reports any fault
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	// The schema comes first, and its metadata is plain text near its start.
	head, err := io.ReadAll(io.LimitReader(file, 4<<20))
	if err == nil && !bytes.Contains(head, []byte(formatKey)) {
		return userinput.Errorf("%s holds something other than a trace, which would be lost; give --out another name, or remove the file", path)
	}
	return err
}

// WriteArrow writes the trace as an Arrow IPC file with a row for each end of a piece, or each
// vertex of a region, so that plotting the rows in order draws it. Columns that a sweep's results
// have too keep their names.
func (t *Trace) WriteArrow(w io.Writer) error {
	held, err := t.At.MarshalJSON()
	if err != nil {
		return err
	}
	rows := newRowWriter(t.schema(held))
	defer rows.Release()
	for k, piece := range t.Pieces {
		rows.addEnds(k, piece, len(t.Outputs))
	}
	for k, region := range t.Regions {
		rows.addVertices(k, region)
	}
	record := rows.NewRecordBatch()
	defer record.Release()
	file, err := ipc.NewFileWriter(w, ipc.WithSchema(record.Schema()))
	if err != nil {
		return err
	}
	return errors.Join(file.Write(record), file.Close())
}

func (t *Trace) schema(held []byte) *arrow.Schema {
	number, text := arrow.PrimitiveTypes.Float64, arrow.BinaryTypes.String
	var fields []arrow.Field
	taken := map[string]bool{}
	for _, name := range t.Outputs {
		taken[strings.ToLower(name)] = true
	}
	for _, axis := range t.Parameters {
		taken[strings.ToLower(axis.Name)] = true
	}
	add := func(name string, kind arrow.DataType) {
		fields = append(fields, arrow.Field{Name: strings.ToValidUTF8(name, "\uFFFD"), Type: kind, Nullable: true})
	}
	addOwn := func(name string, kind arrow.DataType) { // gives way to a parameter of that name
		for taken[strings.ToLower(name)] {
			name += "_"
		}
		add(name, kind)
	}
	addOwn([]string{"piece", "region"}[len(t.Parameters)-1], arrow.PrimitiveTypes.Int64)
	for _, axis := range t.Parameters {
		if add(axis.Name, number); axis.Unit != "" {
			fields[len(fields)-1].Metadata = arrow.NewMetadata([]string{batch.UnitKey}, []string{axis.Unit})
		}
	}
	add(batch.StatusColumn, text)
	add(batch.ObjectiveColumn, number)
	add(batch.ReasonColumn, text)
	if len(t.Parameters) == 2 {
		addOwn("slope_"+t.Parameters[0].Name, number)
		addOwn("slope_"+t.Parameters[1].Name, number)
	} else {
		addOwn("slope", number)
		addOwn("enters", arrow.ListOf(text))
		addOwn("leaves", arrow.ListOf(text))
	}
	for _, name := range t.Outputs {
		add(name, number)
	}
	return arrow.NewSchema(fields, new(arrow.NewMetadata([]string{formatKey, batch.SenseKey, heldKey}, []string{format, t.Sense, string(held)})))
}

// rowWriter appends cells from left to right, and row after row.
type rowWriter struct {
	*array.RecordBuilder
	cells, columns int
}

func newRowWriter(schema *arrow.Schema) *rowWriter {
	return &rowWriter{RecordBuilder: array.NewRecordBuilder(memory.DefaultAllocator, schema), columns: schema.NumFields()}
}

// put appends cells, each of its column's type or nil for a null.
func (w *rowWriter) put(cells ...any) {
	for _, cell := range cells {
		column := w.Field(w.cells % w.columns)
		switch w.cells++; value := cell.(type) {
		case int:
			column.(*array.Int64Builder).Append(int64(value))
		case float64:
			column.(*array.Float64Builder).Append(value)
		case string:
			column.(*array.StringBuilder).Append(strings.ToValidUTF8(value, "\uFFFD"))
		case []string:
			list := column.(*array.ListBuilder)
			list.Append(true)
			for _, name := range value {
				list.ValueBuilder().(*array.StringBuilder).Append(strings.ToValidUTF8(name, "\uFFFD"))
			}
		default:
			column.AppendNull()
		}
	}
}

func (w *rowWriter) addEnds(index int, p Piece, outputs int) {
	if p.Stretch == nil {
		for _, at := range []float64{p.From, p.To} {
			w.put(index, at, p.Status, nil, p.Reason)
			w.put(make([]any, 3+outputs)...)
		}
		return
	}
	w.put(index, p.From, p.Status, p.ObjectiveFrom, nil, p.SlopeFrom, p.Enters, p.Leaves)
	w.putValues(p.OutputsFrom)
	w.put(index, p.To, p.Status, p.ObjectiveTo, nil, p.SlopeTo, []string{}, []string{})
	w.putValues(p.OutputsTo)
}

func (w *rowWriter) putValues(values Values) {
	for _, entry := range values {
		w.put(float64(entry.Value))
	}
}

func (w *rowWriter) addVertices(index int, r Region) {
	for k, v := range r.Vertices {
		if w.put(index, v[0], v[1], r.Status); r.Slopes == nil {
			w.put(nil, r.Reason, nil, nil)
		} else {
			w.put(*r.Objectives[k], nil, r.Slopes[k][0], r.Slopes[k][1])
		}
	}
}
