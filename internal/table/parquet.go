package table

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"strconv"
	"time"

	"github.com/apache/arrow-go/v18/arrow/float16"
	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/schema"
)

// parquetSource reads flat columns page by page. It does without package pqarrow, which links gRPC
// and so would slow every start of the program.
type parquetSource struct {
	*file.Reader
	fields  []parquetField
	group   int   // the next one to open
	left    int64 // rows in the open group
	columns []func() (cell, error)
	row     int64
	cells   []cell
}

func openParquet(path string) (source, []string, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	properties := parquet.NewReaderProperties(new(boundedAllocator))
	properties.BufferedStreamEnabled = true
	reader, err := file.NewParquetReader(f, file.WithReadProps(properties))
	if err != nil {
		return nil, nil, errors.Join(fmt.Errorf("the Parquet file is damaged or cut short: %w", err), f.Close())
	}
	if reader.NumRows() > maxRows {
		return nil, nil, errors.Join(errTooManyRows, reader.Close())
	}
	s := &parquetSource{Reader: reader}
	if err := guarded(s.readSchema); err != nil {
		return nil, nil, errors.Join(err, reader.Close())
	}
	header := make([]string, len(s.fields))
	for i, field := range s.fields {
		header[i] = field.name
	}
	return s, header, nil
}

// parquetField is a column as its user sees it. One of lists or records is stored as several leaves.
type parquetField struct {
	name  string
	leaf  int // -1 if it is nested, and so never read
	times temporal
}

func (s *parquetSource) readSchema() error {
	times, err := temporalColumns(s.MetaData().KeyValueMetadata())
	if err != nil {
		return fmt.Errorf("the Parquet file's Arrow schema is damaged: %w", err)
	}
	leaves := s.MetaData().Schema
	for i := range leaves.NumColumns() {
		root := leaves.ColumnRoot(i)
		if i > 0 && root == leaves.ColumnRoot(i-1) {
			continue
		}
		field := parquetField{name: root.Name(), leaf: i, times: times[root.Name()]}
		if leaf := leaves.Column(i); len(leaf.ColumnPath()) > 1 || leaf.MaxRepetitionLevel() > 0 {
			field.leaf = -1
		}
		s.fields = append(s.fields, field)
	}
	s.cells = make([]cell, len(s.fields))
	return nil
}

func (s *parquetSource) next() (cells []cell, row int64, err error) {
	for s.left <= 0 {
		if s.group == s.NumRowGroups() || len(s.cells) == 0 {
			return nil, 0, io.EOF
		}
		if err := s.openGroup(); err != nil {
			return nil, 0, err
		}
	}
	s.left--
	s.row++
	for i, read := range s.columns {
		if s.cells[i], err = read(); err != nil {
			return nil, 0, fmt.Errorf("row %d: the Parquet file is damaged: %w", s.row, err)
		}
		s.cells[i].stated = true
	}
	return s.cells, s.row, nil
}

func (s *parquetSource) openGroup() error {
	group := s.RowGroup(s.group)
	s.group, s.left, s.columns = s.group+1, group.NumRows(), s.columns[:0]
	for _, field := range s.fields {
		if field.leaf < 0 {
			s.columns = append(s.columns, func() (cell, error) { return cell{kind: nestedValue}, nil })
			continue
		}
		column, err := group.Column(field.leaf)
		if err != nil {
			return err
		}
		s.columns = append(s.columns, cellReader(column, &field.times))
	}
	return nil
}

func cellReader(column file.ColumnChunkReader, times *temporal) func() (cell, error) {
	logical := column.Descriptor().LogicalType()
	switch c := column.(type) {
	case *file.Float64ColumnChunkReader:
		return readCells(c, numberCell)
	case *file.Float32ColumnChunkReader:
		return readCells(c, func(x float32) cell { return numberCell(float64(x)) })
	case *file.Int32ColumnChunkReader:
		return readCells(c, func(i int32) cell { return integerCell(int64(i), uint64(uint32(i)), logical, times) })
	case *file.Int64ColumnChunkReader:
		return readCells(c, func(i int64) cell { return integerCell(i, uint64(i), logical, times) })
	case *file.Int96ColumnChunkReader:
		return readCells(c, func(i parquet.Int96) cell { return times.instant(i.ToTime()) })
	case *file.BooleanColumnChunkReader:
		return readCells(c, func(b bool) cell { return textCell(strconv.FormatBool(b)) })
	case *file.ByteArrayColumnChunkReader:
		return readCells(c, func(b parquet.ByteArray) cell { return bytesCell(b, logical) })
	}
	return readCells(column.(*file.FixedLenByteArrayColumnChunkReader), func(b parquet.FixedLenByteArray) cell { return bytesCell(b, logical) })
}

type batchReader[T any] interface {
	file.ColumnChunkReader
	ReadBatch(size int64, values []T, definitions, repetitions []int16) (total int64, read int, err error)
}

// readCells reads one value at a time, since a batch of strings may point into a page that is gone.
func readCells[T any](column batchReader[T], convert func(T) cell) func() (cell, error) {
	value, definition := make([]T, 1), make([]int16, 1)
	return func() (cell, error) {
		total, read, err := column.ReadBatch(1, value, definition, nil)
		switch {
		case err != nil:
			return missing, err
		case total == 0:
			return missing, errors.Join(io.ErrUnexpectedEOF, column.Err())
		case read == 0:
			return missing, nil
		}
		return convert(value[0]), nil
	}
}

func integerCell(signed int64, unsigned uint64, logical schema.LogicalType, times *temporal) cell {
	switch t := logical.(type) {
	case schema.DecimalLogicalType:
		return decimalCell(big.NewInt(signed), t.Scale())
	case schema.DateLogicalType:
		return timeCell(time.Unix(signed*secondsPerDay, 0).UTC())
	case schema.TimestampLogicalType:
		return times.instant(timeIn(signed, t.TimeUnit()))
	case schema.TimeLogicalType:
		if times.unit != 0 { // as fastparquet stores a duration
			return durationCell(timeIn(signed, t.TimeUnit()).UnixMicro(), time.Microsecond)
		}
		return textCell(timeIn(signed, t.TimeUnit()).UTC().Format(time.TimeOnly))
	case schema.IntLogicalType:
		if !t.IsSigned() {
			return textCell(strconv.FormatUint(unsigned, 10))
		}
	}
	if c, ok := times.integer(signed); ok {
		return c
	}
	return textCell(strconv.FormatInt(signed, 10))
}

func timeIn(count int64, unit schema.TimeUnitType) time.Time {
	switch unit {
	case schema.TimeUnitMillis:
		return time.UnixMilli(count)
	case schema.TimeUnitMicros:
		return time.UnixMicro(count)
	}
	return time.Unix(0, count)
}

func bytesCell(b []byte, logical schema.LogicalType) cell {
	switch t := logical.(type) {
	case schema.DecimalLogicalType:
		digits := new(big.Int).SetBytes(b)
		if len(b) > 0 && b[0] >= 0x80 { // two's complement
			digits.Sub(digits, new(big.Int).Lsh(big.NewInt(1), uint(8*len(b))))
		}
		return decimalCell(digits, t.Scale())
	case schema.Float16LogicalType:
		return numberCell(float64(float16.FromLEBytes(b).Float32()))
	case schema.IntervalLogicalType:
		months, days, milliseconds := binary.LittleEndian.Uint32(b), binary.LittleEndian.Uint32(b[4:]), binary.LittleEndian.Uint32(b[8:])
		return intervalCell(int64(months), int64(days), time.Duration(milliseconds)*time.Millisecond)
	case schema.UUIDLogicalType:
		return textCell(fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:]))
	}
	return textCell(string(b))
}
