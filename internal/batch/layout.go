package batch

import (
	"encoding/binary"

	flatbuffers "github.com/google/flatbuffers/go"
)

// A payload is a Header followed by one Arrow IPC record batch message: a continuation marker,
// the length of the metadata, the metadata (Message.fbs of the Arrow format), and the body.
// The header decides every byte of the metadata and the place of every buffer in the body.

// Header says what a payload holds. Its encoding is its fields in order, little-endian.
type Header struct {
	Magic       [8]byte
	First       int64 // scenario
	Summary     Summary
	LabelBytes  int64
	ReasonBytes int64
	MessageSum  uint64 // xxh3 of the message
	HeaderSum   uint64 // xxh3 of the fields above
}

// HeaderSize is the length of an encoded Header.
const HeaderSize = 128

var magic = [8]byte{'l', 'p', 's', 'w', 'e', 'e', 'p', 1}

const (
	continuation      = 0xFFFFFFFF
	metadataVersion5  = 4
	recordBatchHeader = 3
)

// span is a buffer's place in the body. The next one starts at a multiple of 8.
type span struct{ offset, length int }

func (s span) of(body []byte) []byte { return body[s.offset : s.offset+s.length] }

func padded(n int) int { return (n + 7) &^ 7 }

// buffers are the parts of one column. Only text has offsets; only a column with nulls has validity.
type buffers struct {
	nulls                   int
	text                    bool
	validity, offsets, data span
}

// layout places the buffers of one record batch after another, reusing its memory.
type layout struct {
	columns  []column
	buffers  []buffers // by column
	bodySize int
	prefix   []byte // the message up to its body
	builder  *flatbuffers.Builder
}

func newLayout(columns []column) layout {
	return layout{
		columns: columns,
		buffers: make([]buffers, len(columns)),
		builder: flatbuffers.NewBuilder(64*len(columns) + 256),
	}
}

func (l *layout) arrange(h *Header) {
	rows, optimal := int(h.Summary.Rows()), int(h.Summary.Counts[Optimal])
	l.bodySize = 0
	for i, c := range l.columns {
		var b buffers
		size := 8 * rows
		switch c.role {
		case labelRole:
			b.text, size = true, int(h.LabelBytes)
		case statusRole:
			b.text, size = true, 0
			for status, count := range h.Summary.Counts {
				size += int(count) * len(statusNames[status])
			}
		case reasonRole:
			b.text, size, b.nulls = true, int(h.ReasonBytes), optimal
		case iterationsRole, residualRole:
			size = 4 * rows
		}
		if c.role.needsOptimum() {
			b.nulls = rows - optimal
		}
		b.validity = l.reserve(min(b.nulls, 1) * ((rows + 7) / 8))
		if b.text {
			b.offsets = l.reserve(4 * (rows + 1))
		}
		b.data = l.reserve(size)
		l.buffers[i] = b
	}
	l.encodePrefix(rows)
}

func (l *layout) reserve(length int) span {
	s := span{l.bodySize, length}
	l.bodySize += padded(length)
	return s
}

func (l *layout) encodePrefix(rows int) {
	fb := l.builder
	fb.Reset()
	nodes, spans := l.encodeNodes(rows), l.encodeSpans()

	fb.StartObject(3) // RecordBatch
	fb.PrependInt64Slot(0, int64(rows), 0)
	fb.PrependUOffsetTSlot(1, nodes, 0)
	fb.PrependUOffsetTSlot(2, spans, 0)
	record := fb.EndObject()

	fb.StartObject(4) // Message
	fb.PrependInt64Slot(3, int64(l.bodySize), 0)
	fb.PrependUOffsetTSlot(2, record, 0)
	fb.PrependInt16Slot(0, metadataVersion5, 0)
	fb.PrependByteSlot(1, recordBatchHeader, 0)
	fb.Finish(fb.EndObject())

	metadata := fb.FinishedBytes() // a multiple of 8 long, as it holds 64-bit fields
	l.prefix = binary.LittleEndian.AppendUint32(l.prefix[:0], continuation)
	l.prefix = binary.LittleEndian.AppendUint32(l.prefix, uint32(len(metadata)))
	l.prefix = append(l.prefix, metadata...)
}

// encodeNodes and encodeSpans work backwards, as flatbuffers are built from the end.
func (l *layout) encodeNodes(rows int) flatbuffers.UOffsetT {
	l.builder.StartVector(16, len(l.buffers), 8)
	for i := len(l.buffers) - 1; i >= 0; i-- {
		l.builder.PlaceInt64(int64(l.buffers[i].nulls))
		l.builder.PlaceInt64(int64(rows))
	}
	return l.builder.EndVector(len(l.buffers))
}

func (l *layout) encodeSpans() flatbuffers.UOffsetT {
	count := 2 * len(l.buffers)
	for i := range l.buffers {
		if l.buffers[i].text {
			count++
		}
	}
	place := func(s span) {
		l.builder.PlaceInt64(int64(s.length))
		l.builder.PlaceInt64(int64(s.offset))
	}
	l.builder.StartVector(16, count, 8)
	for i := len(l.buffers) - 1; i >= 0; i-- {
		b := &l.buffers[i]
		place(b.data)
		if b.text {
			place(b.offsets)
		}
		place(b.validity)
	}
	return l.builder.EndVector(count)
}

// allOptimal holds the status column of a chunk in which every row is optimal. Most chunks are,
// and copying or comparing it is many times faster than a loop over rows.
type allOptimal struct {
	offsets []byte
	text    []byte
}

func (a *allOptimal) column(rows int) (offsets, text []byte) {
	name := statusNames[Optimal]
	for len(a.offsets) < 4*(rows+1) {
		a.offsets = binary.LittleEndian.AppendUint32(a.offsets, uint32(len(a.text)))
		a.text = append(a.text, name...)
	}
	return a.offsets[:4*(rows+1)], a.text[:len(name)*rows]
}
