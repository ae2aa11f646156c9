package table

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"

	"github.com/lpsweep/lpsweep/internal/testenv"
	"github.com/lpsweep/lpsweep/internal/userinput"
)

func TestSavedByLibraries(t *testing.T) {
	dir := t.TempDir()
	python := testenv.Python(t, "pandas", "polars", "pyarrow", "duckdb", "openpyxl")
	if out, err := exec.Command(python, "testdata/save.py", dir).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	good, _ := filepath.Glob(filepath.Join(dir, "good_*"))
	if len(good) == 0 {
		t.Fatal("nothing was saved")
	}
	for _, path := range good {
		name := filepath.Base(path)
		reads(t, name, path, cases)
		refuses(t, filepath.Join(dir, "gap"+name[len("good"):]), `column "b": the cell is empty`)
		content, err := os.ReadFile(path)
		must(t, err)
		for _, kept := range []int{len(content) / 4, len(content) - 20} {
			refuses(t, save(t, string(content[:kept])), "")
		}
	}
	refuses(t, filepath.Join(dir, "nested.parquet"), "holds lists or records")
	refuses(t, filepath.Join(dir, "nested.arrow"), "holds lists or records")
	labelled, _ := filepath.Glob(filepath.Join(dir, "labels_*.txt"))
	if len(labelled) == 0 {
		t.Fatal("no labels were saved")
	}
	for _, format := range []string{".parquet", ".arrow"} {
		for _, path := range labelled {
			want, err := os.ReadFile(path)
			must(t, err)
			reads(t, filepath.Base(path), strings.TrimSuffix(path, ".txt")+format, string(want))
		}
		reads(t, "any type beside", filepath.Join(dir, "beside"+format), cases)
		reads(t, "no limit", filepath.Join(dir, "infinite"+format), "+Inf -Inf +Inf")
		refuses(t, filepath.Join(dir, "duration"+format), `"1 days 12:00:00" is not a number but a duration`)
		refuses(t, filepath.Join(dir, "polars_duration"+format), "not a number but a duration")
		refuses(t, filepath.Join(dir, "zone"+format), `the time zone "Mars/Base" is unknown`)
	}
	refuses(t, filepath.Join(dir, "interval.parquet"), "not a number but a duration")
	refuses(t, filepath.Join(dir, "nan.parquet"), `row 2, column "a": NaN is not a number`)
	refuses(t, filepath.Join(dir, "null_row.parquet"), `row 2, column "a": the cell is empty`)
}

func TestTimesAsFastparquetDescribesThem(t *testing.T) {
	columns := temporalFromPandas(`{"columns": [
		{"field_name": "day", "numpy_type": "datetime64[us, Asia/Tokyo]", "metadata": {"timezone": "Asia/Tokyo"}},
		{"field_name": "span", "numpy_type": "timedelta64[s]", "metadata": null}]}`)
	day, span := columns["day"], columns["span"]
	if got := day.instant(time.Date(2031, time.May, 3, 15, 0, 0, 0, time.UTC)); got.text != "2031-05-04" {
		t.Errorf("midnight in Tokyo reads as %q", got)
	}
	if got, _ := span.integer(90); got.text != "0 days 00:01:30" {
		t.Errorf("90 seconds read as %q", got)
	}
}

// arrowSamples returns a small table in the file format and in the stream format.
func arrowSamples(t testing.TB) [][]byte {
	notes := arrow.NewMetadata([]string{"key"}, []string{"value"})
	schema := arrow.NewSchema([]arrow.Field{
		{Name: "label", Type: arrow.BinaryTypes.StringView}, {Name: "a", Type: arrow.PrimitiveTypes.Float64, Metadata: notes},
		{Name: "_list", Type: arrow.ListOf(arrow.PrimitiveTypes.Int8)},
	}, &notes)
	batch, _, err := array.RecordFromJSON(memory.DefaultAllocator, schema, strings.NewReader(`[{"label": "longer than twelve bytes", "a": 1.5, "_list": [1]}]`))
	must(t, err)
	var file, stream bytes.Buffer
	fileWriter, err := ipc.NewFileWriter(&file, ipc.WithSchema(schema))
	must(t, err)
	streamWriter := ipc.NewWriter(&stream, ipc.WithSchema(schema))
	must(t, errors.Join(fileWriter.Write(batch), fileWriter.Close(), streamWriter.Write(batch), streamWriter.Close()))
	return [][]byte{file.Bytes(), stream.Bytes()}
}

// One byte of a list's length can ask for tens of gigabytes, which would end the process.
func TestDamagedArrowLengthsAreRefused(t *testing.T) {
	for _, content := range arrowSamples(t) {
		path := save(t, string(content))
		reads(t, "whole", path, "longer than twelve bytes|1.5")
		for at := 3; at < len(content); at += 4 {
			damaged := slices.Clone(content)
			damaged[at] = 0x7f
			must(t, os.WriteFile(path, damaged, 0o600))
			if _, err := contents(path, ""); err != nil && !userinput.IsBad(err) {
				t.Errorf("byte %d: %v", at, err)
			}
		}
	}
}
