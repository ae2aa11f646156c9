package store

import (
	"context"
	"io"
	"iter"
	"path/filepath"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"

	"github.com/lpsweep/lpsweep/internal/outfile"
	"github.com/lpsweep/lpsweep/internal/userinput"
)

// ExportOptions choose the shape of an export.
type ExportOptions struct {
	Long bool // one row per value: scenario, kind, name, value
}

// table is a stream of record batches, each valid until the next.
type table struct {
	schema  *arrow.Schema
	batches iter.Seq2[arrow.RecordBatch, error]
}

// Export writes the results to path, as Parquet or CSV by its ending, in memory that does not grow
// with the number of scenarios. On failure path is left as it was.
func (r *Results) Export(ctx context.Context, path string, options ExportOptions) error {
	var write func(io.Writer, table) error
	switch strings.ToLower(filepath.Ext(path)) {
	case ".parquet":
		write = writeParquet
	case ".csv":
		write = writeCSV
	default:
		return userinput.Errorf("%s: cannot tell the format; end the name in .parquet or .csv", path)
	}
	t := table{r.Schema, r.Batches()}
	if options.Long {
		t = longTable(t, r.Record)
	}
	return outfile.Write(path, func(w io.Writer) error { return write(w, t.until(ctx)) })
}

// until returns a table that ends in an error once ctx is done.
func (t table) until(ctx context.Context) table {
	return table{t.schema, func(yield func(arrow.RecordBatch, error) bool) {
		for record, err := range t.batches {
			if err == nil {
				err = ctx.Err()
			}
			if !yield(record, err) || err != nil {
				return
			}
		}
	}}
}
