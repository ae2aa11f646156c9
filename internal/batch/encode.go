package batch

import (
	"encoding/binary"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/zeebo/xxh3"

	"github.com/lpsweep/lpsweep/scenario"
)

// Encoder turns batches of one plan into payloads. It is not safe for concurrent use.
type Encoder struct {
	layout
	allOptimal allOptimal
	optimal    []byte   // bitmap of the current batch's optimal rows
	labels     []string // the current batch's texts, as valid UTF-8
	reasons    []string

	shared, other []byte // the payloads of Encode: the one that holds the batch's columns, and any other
	sharedRows    int
}

// NewEncoder returns an encoder for the plan's batches.
func NewEncoder(plan *scenario.Plan) *Encoder {
	return &Encoder{layout: newLayout(columnsOf(plan))}
}

// Append appends the payload of b, which has at least one row, to dst.
// With room in dst it allocates nothing.
func (e *Encoder) Append(dst []byte, b *Batch) []byte {
	h := e.begin(b)
	return e.appendArranged(dst, &h, b)
}

// begin returns b's header but for its checksums, and arranges the layout for it.
func (e *Encoder) begin(b *Batch) Header {
	h := Header{Magic: magic, First: b.Input.First, Summary: summarize(b)}
	e.measure(&h, b)
	e.arrange(&h)
	return h
}

func (e *Encoder) appendArranged(dst []byte, h *Header, b *Batch) []byte {
	start, size := len(dst), HeaderSize+len(e.prefix)+e.bodySize
	dst = slices.Grow(dst, size)[:start+size]
	message := dst[start+HeaderSize:]
	body := message[copy(message, e.prefix):]
	for i, c := range e.columns {
		e.fill(body, c, &e.buffers[i], b)
	}
	h.seal(dst[start:])
	return dst
}

// seal writes the header, with its checksums, at the start of a payload that is otherwise complete.
func (h *Header) seal(payload []byte) {
	h.MessageSum = xxh3.Hash(payload[HeaderSize:])
	h.encode(payload[:0])
}

// Fail makes every row of b.Input an error with the given reason, for a chunk that no worker
// could solve. The caller fills b.Input before, and encodes b after.
func (b *Batch) Fail(plan *scenario.Plan, reason string) {
	b.Reset(plan)
	b.Reasons = append(b.Reasons, reason)
	for i := range b.Status {
		b.Status[i] = Error
	}
	clear(b.Objective)
	clear(b.Reason)
	clear(b.Iterations)
	clear(b.Basis)
	clear(b.Residual)
	for _, output := range b.Outputs {
		clear(output)
	}
}

// measure finds the lengths of the text columns, and which rows are optimal.
func (e *Encoder) measure(h *Header, b *Batch) {
	e.labels, e.reasons = e.labels[:0], e.reasons[:0]
	if e.columns[1].role == labelRole {
		for i, label := range b.Input.Labels[:b.Input.Len] {
			e.labels = append(e.labels, validText(label))
			h.LabelBytes += int64(len(e.labels[i]))
		}
	}
	rows := len(b.Status)
	e.optimal = resize(e.optimal, (rows+7)/8)
	for i := range e.optimal {
		e.optimal[i] = 0xFF
	}
	e.optimal[len(e.optimal)-1] = lastByteMask(rows)
	if h.Summary.Counts[Optimal] == int64(rows) {
		return
	}
	for _, reason := range b.Reasons {
		e.reasons = append(e.reasons, validText(reason))
	}
	for i, status := range b.Status {
		if status != Optimal {
			e.optimal[i>>3] &^= 1 << (i & 7)
			h.ReasonBytes += int64(len(e.reasons[b.Reason[i]]))
		}
	}
}

// lastByteMask returns the bits of a bitmap's last byte that stand for rows.
func lastByteMask(rows int) byte { return 0xFF >> (-rows & 7) }

func validText(s string) string {
	if utf8.ValidString(s) {
		return s
	}
	return strings.ToValidUTF8(s, "\uFFFD")
}

// fill writes one column, padding included: the body starts as whatever dst held before.
func (e *Encoder) fill(body []byte, c column, at *buffers, b *Batch) {
	for _, s := range [...]span{at.validity, at.offsets, at.data} {
		clear(body[s.offset+s.length : s.offset+padded(s.length)])
	}
	validity, offsets, data := at.validity.of(body), at.offsets.of(body), at.data.of(body)
	copy(validity, e.optimal)
	switch c.role {
	case scenarioRole:
		numbers, first := arrow.GetData[int64](data), b.Input.First
		for i := range numbers {
			numbers[i] = first + int64(i)
		}
	case labelRole:
		fillText(offsets, data, func(i int) string { return e.labels[i] })
	case statusRole:
		e.fillStatuses(offsets, data, b)
	case reasonRole:
		e.fillReasons(validity, offsets, data, b)
	default:
		copy(data, b.values(c)) // which does nothing if they are the same memory
	}
}

// values returns the bytes of a numeric column. Every supported CPU is little-endian, as Arrow is.
func (b *Batch) values(c column) []byte {
	switch c.role {
	case parameterRole:
		return arrow.GetBytes(b.Input.Values[c.index])
	case weightRole:
		return arrow.GetBytes(b.Input.Weights)
	case objectiveRole:
		return arrow.GetBytes(b.Objective)
	case iterationsRole:
		return arrow.GetBytes(b.Iterations)
	case basisRole:
		return arrow.GetBytes(b.Basis)
	case residualRole:
		return arrow.GetBytes(b.Residual)
	}
	return arrow.GetBytes(b.Outputs[c.index])
}

func (e *Encoder) fillStatuses(offsets, data []byte, b *Batch) {
	if len(e.reasons) > 0 {
		fillText(offsets, data, func(i int) string { return statusNames[b.Status[i]] })
		return
	}
	readyOffsets, readyText := e.allOptimal.column(len(b.Status))
	copy(offsets, readyOffsets)
	copy(data, readyText)
}

func (e *Encoder) fillReasons(validity, offsets, data []byte, b *Batch) {
	if len(validity) > 0 {
		for i := range validity {
			validity[i] = ^validity[i]
		}
		validity[len(validity)-1] &= lastByteMask(len(b.Status))
	}
	if len(data) == 0 {
		clear(offsets)
		return
	}
	fillText(offsets, data, func(i int) string {
		if b.Status[i] == Optimal {
			return ""
		}
		return e.reasons[b.Reason[i]]
	})
}

func fillText(offsets, data []byte, text func(row int) string) {
	ends, end := arrow.GetData[int32](offsets), 0
	ends[0] = 0
	for i := range len(ends) - 1 {
		end += copy(data[end:], text(i))
		ends[i+1] = int32(end)
	}
}

// encode appends the header to dst, with the checksum of its fields.
func (h *Header) encode(dst []byte) []byte {
	start := len(dst)
	dst = append(dst, h.Magic[:]...)
	s := &h.Summary
	for _, word := range [...]int64{
		h.First, s.Counts[0], s.Counts[1], s.Counts[2], s.Counts[3], s.Counts[4], s.Iterations,
		s.Low.Scenario, floatBits(s.Low.Objective), s.High.Scenario, floatBits(s.High.Objective),
		h.LabelBytes, h.ReasonBytes, int64(h.MessageSum),
	} {
		dst = binary.LittleEndian.AppendUint64(dst, uint64(word))
	}
	return binary.LittleEndian.AppendUint64(dst, xxh3.Hash(dst[start:]))
}

func floatBits(x float64) int64 { return int64(math.Float64bits(x)) }
