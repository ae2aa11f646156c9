package table

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"
)

// missing is a null.
var missing = cell{stated: true}

// boundedAllocator stops a damaged length from taking all memory. The Arrow and Parquet readers
// have no way to hear of a failure but a panic, which guarded turns into an error.
type boundedAllocator struct{ memory.GoAllocator }

func (a *boundedAllocator) Allocate(size int) []byte { return a.Reallocate(size, nil) }

func (a *boundedAllocator) Reallocate(size int, b []byte) []byte {
	if size > 1<<30 {
		panic("one batch of rows takes over 1 GiB")
	}
	if b == nil {
		return a.GoAllocator.Allocate(size)
	}
	return a.GoAllocator.Reallocate(size, b)
}

// arrowSource reads the IPC file or stream format, one record batch at a time.
type arrowSource struct {
	io.Closer
	batches interface {
		Read() (arrow.RecordBatch, error)
		Schema() *arrow.Schema
	}
	times []temporal // by column
	batch arrow.RecordBatch
	at    int // in batch
	row   int64
	cells []cell
}

func openArrow(path string) (source, []string, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	s := &arrowSource{Closer: f}
	if err := guarded(func() error { return s.open(f) }); err != nil {
		return nil, nil, errors.Join(err, f.Close())
	}
	var header []string
	for _, field := range s.batches.Schema().Fields() {
		header, s.times = append(header, field.Name), append(s.times, temporalOf(field))
	}
	return s, header, nil
}

func (s *arrowSource) open(f *os.File) error {
	info, err := f.Stat()
	if err != nil {
		return err
	}
	allocator := ipc.WithAllocator(new(boundedAllocator))
	var first [1]byte
	if _, err = f.ReadAt(first[:], 0); err != nil {
		return err
	} else if first[0] == 'A' {
		if err = checkArrowFile(f, info.Size()); err == nil {
			s.batches, err = ipc.NewFileReader(f, allocator)
		}
	} else if err = checkArrowStream(f, info.Size()); err == nil {
		s.batches, err = ipc.NewReader(f, allocator)
	}
	if err != nil && strings.Contains(err.Error(), "more than 64 bits") {
		return errors.New("a column holds 128-bit integers, which cannot be read from Arrow; drop it, or save the table as Parquet")
	} else if err != nil {
		return fmt.Errorf("the Arrow file is damaged or cut short: %w", err)
	}
	return nil
}

func (s *arrowSource) next() (cells []cell, row int64, err error) {
	for s.batch == nil || int64(s.at) >= s.batch.NumRows() {
		if s.batch, err = s.batches.Read(); err != nil {
			return nil, 0, err
		}
		if s.at = 0; s.batch.NumCols() == 0 {
			return nil, 0, io.EOF
		}
	}
	s.cells = s.cells[:0]
	for k, column := range s.batch.Columns() {
		c := arrowCell(column, s.at, &s.times[k])
		c.stated = true
		s.cells = append(s.cells, c)
	}
	s.at++
	s.row++
	return s.cells, s.row, nil
}

func temporalOf(field arrow.Field) (t temporal) {
	values := field.Type
	if encoded, ok := values.(arrow.EncodedType); ok {
		values = encoded.Encoded()
	}
	if dictionary, ok := values.(*arrow.DictionaryType); ok {
		values = dictionary.ValueType
	}
	switch values := values.(type) {
	case *arrow.TimestampType:
		t.setZone(values.TimeZone)
	case *arrow.DurationType:
		t.unit = values.Unit.Multiplier()
	}
	name, _ := field.Metadata.GetValue(ipc.ExtensionTypeKeyName)
	metadata, _ := field.Metadata.GetValue(ipc.ExtensionMetadataKeyName)
	t.setExtension(name, metadata)
	return t
}

func arrowCell(column arrow.Array, i int, times *temporal) cell {
	if column.DataType().ID() == arrow.NULL || column.IsNull(i) {
		return missing
	}
	switch a := column.(type) {
	case *array.Float64:
		return numberCell(a.Value(i))
	case *array.Float32:
		return numberCell(float64(a.Value(i)))
	case *array.Float16:
		return numberCell(float64(a.Value(i).Float32()))
	case *array.Decimal32:
		return decimalCell(big.NewInt(int64(a.Value(i))), a.DataType().(arrow.DecimalType).GetScale())
	case *array.Decimal64:
		return decimalCell(big.NewInt(int64(a.Value(i))), a.DataType().(arrow.DecimalType).GetScale())
	case *array.Decimal128:
		return decimalCell(a.Value(i).BigInt(), a.DataType().(arrow.DecimalType).GetScale())
	case *array.Decimal256:
		return decimalCell(a.Value(i).BigInt(), a.DataType().(arrow.DecimalType).GetScale())
	case *array.Timestamp:
		return times.instant(a.Value(i).ToTime(a.DataType().(*arrow.TimestampType).Unit))
	case *array.Duration:
		return durationCell(int64(a.Value(i)), times.unit)
	case *array.MonthInterval:
		return intervalCell(int64(a.Value(i)), 0, 0)
	case *array.DayTimeInterval:
		return intervalCell(0, int64(a.Value(i).Days), time.Duration(a.Value(i).Milliseconds)*time.Millisecond)
	case *array.MonthDayNanoInterval:
		return intervalCell(int64(a.Value(i).Months), int64(a.Value(i).Days), time.Duration(a.Value(i).Nanoseconds))
	case *array.Int64:
		if c, ok := times.integer(a.Value(i)); ok {
			return c
		}
	case *array.Dictionary:
		return arrowCell(a.Dictionary(), a.GetValueIndex(i), times)
	case *array.RunEndEncoded:
		return arrowCell(a.Values(), a.GetPhysicalIndex(i), times)
	case array.ListLike, *array.Struct, array.Union:
		return cell{kind: nestedValue}
	case array.ExtensionArray:
		if arrow.IsNested(a.Storage().DataType().ID()) {
			return cell{kind: nestedValue}
		}
	}
	return textCell(column.ValueStr(i)) // whole numbers too, which keeps a long one exact as a label
}

func decimalCell(digits *big.Int, scale int32) cell {
	x, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", digits, -scale), 64) // out of range is infinite
	return numberCell(x)
}
