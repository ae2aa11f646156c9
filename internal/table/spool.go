package table

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"

	"github.com/zeebo/xxh3"

	"github.com/lpsweep/lpsweep/internal/outfile"
)

// heldBytes is how much a tape keeps in memory before it moves to a temporary file.
const heldBytes = 1 << 20

// Spool holds a table's rows for random access, in flat memory. Once written, it may be read
// concurrently.
type Spool struct {
	width   int
	count   int64
	records tape // per row: where its label starts and ends, then its numbers, 8 bytes each
	labels  tape
}

// NewSpool returns an empty spool for rows of width numbers.
func NewSpool(width int) *Spool { return &Spool{width: width} }

// Len returns the number of rows.
func (s *Spool) Len() int64 { return s.count }

// Append adds a row.
func (s *Spool) Append(values []float64, label string) error {
	record := binary.LittleEndian.AppendUint64(s.records.tail, uint64(s.labels.size()))
	s.labels.tail = append(s.labels.tail, label...)
	record = binary.LittleEndian.AppendUint64(record, uint64(s.labels.size()))
	for _, x := range values {
		record = binary.LittleEndian.AppendUint64(record, math.Float64bits(x))
	}
	s.records.tail = record
	s.count++
	return errors.Join(s.records.spill(), s.labels.spill())
}

// Seal ends the writing and returns a hash of the rows.
func (s *Spool) Seal() string { return s.records.seal() + s.labels.seal() }

// Read fills n rows from row first on into columns, and into labels unless that is empty.
func (s *Spool) Read(first int64, n int, columns [][]float64, labels []string) error {
	if n == 0 {
		return nil
	}
	stride := 8 * (2 + s.width)
	records := make([]byte, n*stride)
	if err := s.records.readAt(records, first*int64(stride)); err != nil {
		return err
	}
	field := func(row, i int) uint64 { return binary.LittleEndian.Uint64(records[row*stride+8*i:]) }
	for row := range n {
		for k, column := range columns {
			column[row] = math.Float64frombits(field(row, 2+k))
		}
	}
	start := field(0, 0)
	raw := make([]byte, field(n-1, 1)-start)
	if err := s.labels.readAt(raw, int64(start)); err != nil {
		return err
	}
	text := string(raw)
	for row := range labels {
		labels[row] = text[field(row, 0)-start : field(row, 1)-start]
	}
	return nil
}

// Close frees the temporary files. It may be called more than once.
func (s *Spool) Close() error { return errors.Join(s.records.close(), s.labels.close()) }

// tape is a growing run of bytes: the first in a file, the last in memory.
type tape struct {
	file    *os.File
	spilled int64
	tail    []byte
	hash    xxh3.Hasher
}

func (t *tape) size() int64 { return t.spilled + int64(len(t.tail)) }

func (t *tape) spill() (err error) {
	if len(t.tail) < heldBytes {
		return nil
	}
	if t.file == nil {
		t.file, err = outfile.CreateVanishing()
	}
	if err == nil {
		_, err = t.file.Write(t.tail)
	}
	if err != nil {
		return fmt.Errorf("cannot keep a copy of the table in %s (make room, or set TMPDIR): %w", os.TempDir(), err)
	}
	_, _ = t.hash.Write(t.tail) // never fails
	t.spilled, t.tail = t.size(), t.tail[:0]
	return nil
}

func (t *tape) seal() string {
	_, _ = t.hash.Write(t.tail) // never fails
	return fmt.Sprintf("%x", t.hash.Sum128().Bytes())
}

func (t *tape) readAt(b []byte, at int64) error {
	if n := min(int64(len(b)), t.spilled-at); n > 0 {
		if _, err := t.file.ReadAt(b[:n], at); err != nil {
			return fmt.Errorf("reading the copy of the table: %w", err)
		}
		b, at = b[n:], at+n
	}
	if len(b) > 0 {
		copy(b, t.tail[at-t.spilled:])
	}
	return nil
}

func (t *tape) close() error {
	if t.file == nil {
		return nil
	}
	if err := t.file.Close(); !errors.Is(err, os.ErrClosed) {
		return err
	}
	return nil
}
