package table

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"strconv"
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
		header = append(header, field.Name)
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
	if err != nil && !errors.As(err, new(nestedColumn)) {
		return fmt.Errorf("the Arrow file is damaged or cut short: %w", err)
	}
	return err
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
	for _, column := range s.batch.Columns() {
		c := arrowCell(column, s.at)
		c.stated = true
		s.cells = append(s.cells, c)
	}
	s.at++
	s.row++
	return s.cells, s.row, nil
}

func arrowCell(column arrow.Array, i int) cell {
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
		return timeCell(a.Value(i).ToTime(a.DataType().(*arrow.TimestampType).Unit))
	case *array.Dictionary:
		return arrowCell(a.Dictionary(), a.GetValueIndex(i))
	}
	return textCell(column.ValueStr(i)) // whole numbers too, which keeps a long one exact as a label
}

func decimalCell(digits *big.Int, scale int32) cell {
	x, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", digits, -scale), 64) // out of range is infinite, and refused later
	return numberCell(x)
}

func timeCell(t time.Time) cell {
	if t = t.UTC(); t.Equal(t.Truncate(24 * time.Hour)) {
		return textCell(t.Format(time.DateOnly))
	}
	return textCell(t.Format("2006-01-02 15:04:05.999999999"))
}
