package store

import (
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/compress"
	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/schema"

	"github.com/lpsweep/lpsweep/internal/stored"
	"github.com/lpsweep/lpsweep/internal/version"
)

// This file uses the library's column writers and not its pqarrow package, which links gRPC and
// adds some milliseconds to the start of every command.

const rowGroupBytes = 24 << 20 // in memory, before it is encoded

// errorKeeper hides write errors from the Parquet library, which panics on some, and keeps the first.
type errorKeeper struct {
	w   io.Writer
	err error
}

func (k *errorKeeper) Write(p []byte) (int, error) {
	if k.err == nil {
		_, k.err = k.w.Write(p)
	}
	return len(p), nil
}

func writeParquet(w io.Writer, t table) error {
	sink := &errorKeeper{w: w}
	out, err := newParquetWriter(sink, t.schema)
	if err != nil {
		return err
	}
	group := rowGroup{schema: t.schema}
	for record, err := range t.batches {
		if err != nil {
			return err
		}
		if group.add(record); group.bytes >= rowGroupBytes {
			if err := errors.Join(group.flush(out), sink.err); err != nil {
				return err
			}
		}
	}
	if err := errors.Join(group.flush(out), out.Close()); err != nil {
		return err
	}
	return sink.err
}

func newParquetWriter(w io.Writer, columns *arrow.Schema) (*file.Writer, error) {
	options := []parquet.WriterProperty{
		parquet.WithCreatedBy(stored.ParquetWriter + version.String),
		parquet.WithCompression(compress.Codecs.Snappy),
		parquet.WithDictionaryDefault(false),
	}
	var nodes schema.FieldList
	for _, field := range columns.Fields() {
		node, err := parquetNode(field)
		if err != nil {
			return nil, err
		}
		nodes = append(nodes, node)
		if field.Type.ID() == arrow.STRING {
			options = append(options, parquet.WithDictionaryFor(field.Name, true))
		}
	}
	root, err := schema.NewGroupNode("schema", parquet.Repetitions.Required, nodes, -1)
	if err != nil {
		return nil, err
	}
	head, err := stored.ArrowHead(columns)
	if err != nil {
		return nil, err
	}
	out := file.NewParquetWriter(w, root, file.WithWriterProps(parquet.NewWriterProperties(options...)))
	// Arrow readers take the columns' units from this copy of the schema.
	return out, out.AppendKeyValueMetadata("ARROW:schema", base64.StdEncoding.EncodeToString(head[len(stored.ArrowStart):]))
}

var parquetTypes = map[arrow.Type]parquet.Type{
	arrow.INT32: parquet.Types.Int32, arrow.INT64: parquet.Types.Int64,
	arrow.FLOAT32: parquet.Types.Float, arrow.FLOAT64: parquet.Types.Double,
	arrow.STRING: parquet.Types.ByteArray,
}

func parquetNode(field arrow.Field) (schema.Node, error) {
	physical, ok := parquetTypes[field.Type.ID()]
	if !ok {
		return nil, fmt.Errorf("no Parquet form for a column of %s", field.Type)
	}
	repetition := parquet.Repetitions.Required
	if field.Nullable {
		repetition = parquet.Repetitions.Optional
	}
	var logical schema.LogicalType = schema.NoLogicalType{}
	if field.Type.ID() == arrow.STRING {
		logical = schema.StringLogicalType{}
	}
	return schema.NewPrimitiveNodeLogical(field.Name, repetition, logical, physical, -1, -1)
}

// rowGroup gathers batches, and writes them column by column so that only one encoder is alive.
type rowGroup struct {
	schema  *arrow.Schema
	batches []arrow.RecordBatch
	bytes   int64

	levels []int16 // scratch: 1 for a value, 0 for a null
	texts  []parquet.ByteArray
}

func (g *rowGroup) add(record arrow.RecordBatch) {
	const arrayOverhead = 512
	record.Retain()
	g.batches = append(g.batches, record)
	for _, column := range record.Columns() {
		g.bytes += int64(column.Data().SizeInBytes()) + arrayOverhead
	}
}

func (g *rowGroup) flush(out *file.Writer) error {
	if len(g.batches) == 0 {
		return nil
	}
	group, err := out.AppendRowGroupChecked()
	if err != nil {
		return err
	}
	for c := range g.schema.NumFields() {
		column, err := group.NextColumn()
		if err != nil {
			return err
		}
		for _, record := range g.batches {
			if err := g.write(column, record.Column(c)); err != nil {
				return err
			}
		}
	}
	for _, record := range g.batches {
		record.Release()
	}
	g.batches, g.bytes = nil, 0
	return group.Close()
}

func (g *rowGroup) write(column file.ColumnChunkWriter, values arrow.Array) (err error) {
	var levels []int16
	if column.Descr().MaxDefinitionLevel() > 0 {
		levels = g.definitionLevels(values)
	}
	switch w := column.(type) {
	case *file.Int32ColumnChunkWriter:
		_, err = w.WriteBatch(present(values.(*array.Int32).Values(), values), levels, nil)
	case *file.Int64ColumnChunkWriter:
		_, err = w.WriteBatch(present(values.(*array.Int64).Values(), values), levels, nil)
	case *file.Float32ColumnChunkWriter:
		_, err = w.WriteBatch(present(values.(*array.Float32).Values(), values), levels, nil)
	case *file.Float64ColumnChunkWriter:
		_, err = w.WriteBatch(present(values.(*array.Float64).Values(), values), levels, nil)
	case *file.ByteArrayColumnChunkWriter:
		_, err = w.WriteBatch(g.presentTexts(values.(*array.String)), levels, nil)
	}
	return err
}

func (g *rowGroup) definitionLevels(values arrow.Array) []int16 {
	g.levels = slices.Grow(g.levels[:0], values.Len())[:values.Len()]
	noNulls := values.NullN() == 0
	for i := range g.levels {
		g.levels[i] = 0
		if noNulls || values.IsValid(i) {
			g.levels[i] = 1
		}
	}
	return g.levels
}

// present returns the values that are not null.
func present[T any](values []T, column arrow.Array) []T {
	if column.NullN() == 0 {
		return values
	}
	kept := make([]T, 0, len(values)-column.NullN())
	for i, value := range values {
		if column.IsValid(i) {
			kept = append(kept, value)
		}
	}
	return kept
}

func (g *rowGroup) presentTexts(column *array.String) []parquet.ByteArray {
	g.texts = g.texts[:0]
	data, offsets := column.ValueBytes(), column.ValueOffsets()
	if data == nil {
		data = []byte{} // to the library a nil text is no text
	}
	for i := range column.Len() {
		if column.IsValid(i) {
			g.texts = append(g.texts, data[offsets[i]-offsets[0]:offsets[i+1]-offsets[0]])
		}
	}
	return g.texts
}
