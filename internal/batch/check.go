package batch

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/zeebo/xxh3"

	"github.com/lpsweep/lpsweep/scenario"
)

// ErrMalformed is wrapped by every error about a payload's content.
var ErrMalformed = errors.New("malformed result")

func malformed(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrMalformed, fmt.Sprintf(format, args...))
}

// ParseHeader decodes the header at the start of a payload, and checks nothing after it.
func ParseHeader(payload []byte) (Header, error) {
	var h Header
	if len(payload) < HeaderSize {
		return h, malformed("only %d bytes", len(payload))
	}
	if _, err := binary.Decode(payload, binary.LittleEndian, &h); err != nil {
		return h, malformed("%v", err)
	}
	if h.Magic != magic || h.HeaderSum != xxh3.Hash(payload[:HeaderSize-8]) {
		return h, malformed("damaged header")
	}
	return h, nil
}

// Checker tells the payloads of one plan from anything else. It is not safe for concurrent use.
type Checker struct {
	layout
	allOptimal allOptimal
}

// NewChecker returns a checker for the plan's payloads.
func NewChecker(plan *scenario.Plan) *Checker {
	return &Checker{layout: newLayout(columnsOf(plan))}
}

// Check returns the payload's header if the payload is intact, holds the given scenarios and is
// safe for any Arrow reader.
func (c *Checker) Check(payload []byte, first int64, rows int) (Header, error) {
	h, err := ParseHeader(payload)
	if err != nil {
		return h, err
	}
	if err := h.checkFigures(first, int64(rows)); err != nil {
		return h, err
	}
	c.arrange(&h)
	message := payload[HeaderSize:]
	if len(message) != len(c.prefix)+c.bodySize || !bytes.HasPrefix(message, c.prefix) {
		return h, malformed("its length or its columns are not this run's")
	}
	if xxh3.Hash(message) != h.MessageSum {
		return h, malformed("wrong checksum")
	}
	body := message[len(c.prefix):]
	for i, column := range c.columns {
		if !c.sound(body, column, &c.buffers[i], &h) {
			return h, malformed("column %q is inconsistent", column.name)
		}
	}
	return h, nil
}

func (h *Header) checkFigures(first, rows int64) error {
	s := &h.Summary
	if slices.Min(s.Counts[:]) < 0 || slices.Max(s.Counts[:]) > rows || s.Rows() != rows || h.First != first {
		return malformed("%d rows from scenario %d, not %d from %d", s.Rows(), h.First, rows, first)
	}
	if min(h.LabelBytes, h.ReasonBytes) < 0 || max(h.LabelBytes, h.ReasonBytes) > math.MaxInt32 {
		return malformed("over 2 GiB of text in one chunk; set a smaller chunk under [sweep]")
	}
	plausible := func(e, none Extreme) bool {
		return e == none || e.Scenario >= first && e.Scenario < first+rows && math.Abs(e.Objective) <= math.MaxFloat64
	}
	if empty := EmptySummary(); s.Iterations < 0 || !plausible(s.Low, empty.Low) || !plausible(s.High, empty.High) {
		return malformed("impossible summary")
	}
	return nil
}

func (c *Checker) sound(body []byte, column column, at *buffers, h *Header) bool {
	rows := int(h.Summary.Rows())
	if at.nulls > 0 && countSet(at.validity.of(body), rows) != rows-at.nulls {
		return false
	}
	offsets, data := at.offsets.of(body), at.data.of(body)
	switch column.role {
	case scenarioRole:
		first := h.First
		for i, number := range arrow.GetData[int64](data) {
			if number != first+int64(i) {
				return false
			}
		}
	case labelRole, reasonRole:
		return soundText(offsets, data)
	case statusRole:
		if h.Summary.Counts[Optimal] == int64(rows) {
			wantOffsets, wantText := c.allOptimal.column(rows)
			return bytes.Equal(offsets, wantOffsets) && bytes.Equal(data, wantText)
		}
		return soundText(offsets, data) && countStatuses(offsets, data) == h.Summary.Counts
	}
	return true
}

func countSet(bitmap []byte, rows int) int {
	last := len(bitmap) - 1
	count := bits.OnesCount8(bitmap[last] & lastByteMask(rows))
	for _, b := range bitmap[:last] {
		count += bits.OnesCount8(b)
	}
	return count
}

// soundText reports whether the offsets cut all of data into pieces of valid UTF-8.
func soundText(offsets, data []byte) bool {
	ends := arrow.GetData[int32](offsets)
	if ends[0] != 0 || int(ends[len(ends)-1]) != len(data) {
		return false
	}
	if len(data) == 0 {
		return bytes.Equal(offsets[4:], offsets[:len(offsets)-4])
	}
	previous := int32(0)
	for _, end := range ends {
		if end < previous || int(end) < len(data) && !utf8.RuneStart(data[end]) {
			return false
		}
		previous = end
	}
	return utf8.Valid(data)
}

func countStatuses(offsets, data []byte) (counts [Statuses]int64) {
	ends := arrow.GetData[int32](offsets)
	for i, end := range ends[1:] {
		if status, ok := ParseStatus(data[ends[i]:end]); ok {
			counts[status]++
		}
	}
	return counts
}

// ParseStatus is the inverse of Status.String.
func ParseStatus[T string | []byte](text T) (Status, bool) {
	switch string(text) {
	case "optimal":
		return Optimal, true
	case "infeasible":
		return Infeasible, true
	case "unbounded":
		return Unbounded, true
	case "limit":
		return Limit, true
	}
	return Error, string(text) == "error"
}
