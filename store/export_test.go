package store

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/parquet/file"

	"github.com/lpsweep/lpsweep/internal/batch/batchtest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// sample returns 65 scenarios of package batchtest, with every column and status.
func sample(t *testing.T) *Results {
	t.Helper()
	results, err := OpenResults("testdata/format1/finished")
	must(t, err)
	t.Cleanup(func() { _ = results.Close() })
	return results
}

func exported(t *testing.T, name string, options ExportOptions) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, sample(t).Export(t.Context(), path, options))
	data, err := os.ReadFile(path)
	must(t, err)
	return data
}

func TestCSV(t *testing.T) {
	for options, lines := range map[ExportOptions][]string{
		{}: {
			"scenario,label,price,load,weight,status,objective,reason,iterations,basis,residual,x_coal,rhs_high_cap",
			"1,'=1+1,0.5,-2.0,0.015384615384615385,optimal,-3.25,,1,-9223372036854775808,1e-09,0.3333333333333333,inf",
			`23,"",11.5,-1.0,0.015384615384615385,limit,,'+ray,2,,,,`,
			`24,"größer, ""quoted""",12.0,0.0,0.015384615384615385,error,,"in conflict: cap, demand",0,,,,`,
		},
		{Long: true}: {
			"scenario,kind,name,value", "1,parameter,load,-2.0", "1,objective,objective,-3.25",
			"3,x,coal,1.0", "3,rhs_high,cap,inf", "23,x,coal,",
		},
	} {
		text := exported(t, "x.CSV", options)
		for _, line := range lines {
			if !slices.Contains(strings.Split(string(text), "\n"), line) {
				t.Errorf("%+v: no line %s", options, line)
			}
		}
		rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
		must(t, err)
		if want := map[bool]int{false: 66, true: 1 + 65*6}[options.Long]; len(rows) != want {
			t.Errorf("%+v: %d rows, want %d", options, len(rows), want)
		}
	}
}

func TestCSVTextIsNoFormula(t *testing.T) {
	for text, want := range map[string]string{
		"=A1": "'=A1", "+1": "'+1", "-5": "'-5", "@x": "'@x", " =A1": "' =A1", "\t=A1": "\"'\t=A1\"",
		"a;=A1": `"a;=A1"`, "a-b": "a-b", " ": " ",
	} {
		if got := string(appendText(nil, text)); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestCSVNumbersReadBackExactly(t *testing.T) {
	for _, x := range []float64{1, -1e15, 1e16, 0.1 + 0.2, 1e-4, 9.9e-5, 5e-324, math.MaxFloat64, math.Inf(-1), 1<<53 + 2} {
		text := string(appendFloat(nil, x, 64))
		if got, err := strconv.ParseFloat(text, 64); err != nil || got != x || !strings.ContainsAny(text, ".ei") {
			t.Errorf("%v is written as %s", x, text)
		}
	}
}

func TestParquetOfManyRowGroups(t *testing.T) {
	const rows, repeats = 65, 600
	results := sample(t)
	var out bytes.Buffer
	must(t, writeParquet(&out, table{results.Schema, func(yield func(arrow.RecordBatch, error) bool) {
		for range repeats {
			results.Batches()(yield)
		}
	}}))

	reader, err := file.NewParquetReader(bytes.NewReader(out.Bytes()))
	must(t, err)
	n := int64(0)
	for g := range reader.NumRowGroups() {
		column, err := reader.RowGroup(g).Column(reader.MetaData().Schema.ColumnIndexByName("objective"))
		must(t, err)
		size := reader.RowGroup(g).NumRows()
		values, levels := make([]float64, size), make([]int16, size)
		_, _, err = column.(*file.Float64ColumnChunkReader).ReadBatch(size, values, levels, nil)
		must(t, err)
		for _, level := range levels {
			if optimal := batchtest.Status(n%rows) == 0; optimal != (level == 1) || optimal && values[0] != batchtest.Objective(n%rows) {
				t.Fatalf("scenario %d is wrong", n)
			}
			values, n = values[level:], n+1
		}
	}
	if reader.NumRowGroups() < 2 || n != rows*repeats {
		t.Errorf("%d rows in %d groups", n, reader.NumRowGroups())
	}
}

// cutOff fails once it has taken its room.
type cutOff struct{ room int }

func (c *cutOff) Write(p []byte) (int, error) {
	if c.room -= len(p); c.room < 0 {
		return 0, io.ErrShortWrite
	}
	return len(p), nil
}

func TestNoWriteErrorIsLost(t *testing.T) {
	results := sample(t)
	for name, write := range map[string]func(io.Writer, table) error{"x.csv": writeCSV, "x.parquet": writeParquet} {
		size := len(exported(t, name, ExportOptions{}))
		for room := size - 1; room > -53; room -= 53 {
			if err := write(&cutOff{max(room, 0)}, table{results.Schema, results.Batches()}); !errors.Is(err, io.ErrShortWrite) {
				t.Fatalf("%s cut off at %d of %d: got %v", name, room, size, err)
			}
		}
	}
}

func TestAnInterruptedExportLeavesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	dir := t.TempDir()
	err := sample(t).Export(ctx, filepath.Join(dir, "x.parquet"), ExportOptions{Long: true})
	if left, _ := os.ReadDir(dir); !errors.Is(err, context.Canceled) || len(left) > 0 {
		t.Errorf("got %v, leaving %v", err, left)
	}
}
