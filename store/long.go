package store

import (
	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"

	"github.com/lpsweep/lpsweep/internal/batch"
)

const longBatchRows = 1 << 16

var longSchema = arrow.NewSchema([]arrow.Field{
	{Name: batch.ScenarioColumn, Type: arrow.PrimitiveTypes.Int64},
	{Name: "kind", Type: arrow.BinaryTypes.String},
	{Name: "name", Type: arrow.BinaryTypes.String},
	{Name: "value", Type: arrow.PrimitiveTypes.Float64, Nullable: true},
}, nil)

// measure is a float64 column of the results, and what the long form calls it.
type measure struct {
	column     int
	kind, name string
}

func measuresOf(schema *arrow.Schema, record *Record) []measure {
	known := map[string]measure{}
	for _, p := range record.Parameters {
		known[p.Name] = measure{kind: "parameter", name: p.Name}
	}
	for _, o := range record.Outputs {
		known[o.Column] = measure{kind: string(o.Kind), name: o.Subject}
	}
	var measures []measure
	for c, field := range schema.Fields() {
		if field.Type.ID() != arrow.FLOAT64 {
			continue
		}
		m, ok := known[field.Name]
		if !ok { // the objective and the weight
			m = measure{kind: field.Name, name: field.Name}
		}
		m.column = c
		measures = append(measures, m)
	}
	return measures
}

// longTable has a row for each float64 cell of the results, by scenario and then by column.
func longTable(wide table, record *Record) table {
	measures := measuresOf(wide.schema, record)
	return table{longSchema, func(yield func(arrow.RecordBatch, error) bool) {
		builder := array.NewRecordBuilder(memory.DefaultAllocator, longSchema)
		defer builder.Release()
		flush := func() bool {
			long := builder.NewRecordBatch()
			defer long.Release()
			return long.NumRows() == 0 || yield(long, nil)
		}
		for record, err := range wide.batches {
			if err != nil {
				yield(nil, err)
				return
			}
			for row := range int(record.NumRows()) {
				appendLongRows(builder, record, row, measures)
				if builder.Field(0).Len() >= longBatchRows && !flush() {
					return
				}
			}
		}
		flush()
	}}
}

func appendLongRows(builder *array.RecordBuilder, wide arrow.RecordBatch, row int, measures []measure) {
	scenarios, values := builder.Field(0).(*array.Int64Builder), builder.Field(3).(*array.Float64Builder)
	kinds, names := builder.Field(1).(*array.StringBuilder), builder.Field(2).(*array.StringBuilder)
	number := wide.Column(0).(*array.Int64).Value(row)
	for _, m := range measures {
		scenarios.Append(number)
		kinds.Append(m.kind)
		names.Append(m.name)
		if column := wide.Column(m.column).(*array.Float64); column.IsValid(row) {
			values.Append(column.Value(row))
		} else {
			values.AppendNull()
		}
	}
}
