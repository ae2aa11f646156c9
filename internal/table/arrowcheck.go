package table

import (
	"encoding/binary"
	"errors"
	"io"

	flatbuffers "github.com/google/flatbuffers/go"
)

// The Arrow library allocates by the lengths in a file's metadata, unchecked, and running out of
// memory cannot be recovered from. So those lengths are checked first. Any other damage to the
// metadata is a panic here or there, which guarded reports.

// The fields' numbers in Arrow's File.fbs, Message.fbs and Schema.fbs.
const (
	footerSchema, footerDictionaries, footerBatches, footerMetadata = 1, 2, 3, 4
	messageKind, messageHeader, messageBodyLength, messageMetadata  = 1, 2, 3, 4
	schemaFields, schemaMetadata                                    = 1, 2
	fieldName, fieldChildren, fieldMetadata                         = 0, 5, 6
	batchBuffers, batchVariadicCounts                               = 2, 4
	dictionaryData                                                  = 1

	schemaMessage, dictionaryMessage = 1, 2
	blockBytes                       = 24
)

// flatTable is a table of a flatbuffer.
type flatTable struct{ flatbuffers.Table }

// field returns the position of a field, or 0 if it is absent.
func (t flatTable) field(number int) flatbuffers.UOffsetT {
	if offset := t.Offset(flatbuffers.VOffsetT(4 + 2*number)); offset != 0 {
		return t.Pos + flatbuffers.UOffsetT(offset)
	}
	return 0
}

func (t flatTable) follow(at flatbuffers.UOffsetT) flatTable {
	return flatTable{flatbuffers.Table{Bytes: t.Bytes, Pos: t.Indirect(at)}}
}

// text returns a field that is a string, or "" if it is absent.
func (t flatTable) text(number int) string {
	if t.field(number) == 0 {
		return ""
	}
	return t.String(t.field(number))
}

// vector returns the positions of a field's items, if the buffer is long enough for them.
func (t flatTable) vector(number, itemBytes int) (items []flatbuffers.UOffsetT) {
	if t.field(number) == 0 {
		return nil
	}
	start := t.Indirect(t.field(number))
	count := int64(t.GetUint32(start))
	if int64(start)+4+count*int64(itemBytes) > int64(len(t.Bytes)) {
		panic("a list is longer than its message")
	}
	for i := range int(count) {
		items = append(items, start+flatbuffers.UOffsetT(4+i*itemBytes))
	}
	return items
}

func readFlatbuffer(file io.ReaderAt, at int64, length uint32) (flatTable, error) {
	if length > 4*maxRowBytes {
		return flatTable{}, errors.New("its metadata is too long")
	}
	root := flatTable{flatbuffers.Table{Bytes: make([]byte, length)}}
	if _, err := file.ReadAt(root.Bytes, at); err != nil {
		return root, io.ErrUnexpectedEOF
	}
	return root.follow(0), nil
}

// checkArrowFile checks the footer, and the messages that it lists.
func checkArrowFile(file io.ReaderAt, size int64) error {
	var tail [10]byte
	if _, err := file.ReadAt(tail[:], size-10); err != nil || string(tail[4:]) != "ARROW1" {
		return io.ErrUnexpectedEOF
	}
	length := binary.LittleEndian.Uint32(tail[:])
	footer, err := readFlatbuffer(file, size-10-int64(length), length)
	if err != nil {
		return err
	}
	footer.vector(footerMetadata, 4)
	for _, block := range append(footer.vector(footerDictionaries, blockBytes), footer.vector(footerBatches, blockBytes)...) {
		if _, err := checkMessage(file, footer.GetInt64(block)); err != nil {
			return err
		}
	}
	return checkSchema(footer.follow(footer.field(footerSchema)))
}

// checkArrowStream checks each message up to the end of the stream.
func checkArrowStream(file io.ReaderAt, size int64) (err error) {
	for at := int64(0); err == nil && at >= 0 && at < size; {
		at, err = checkMessage(file, at)
	}
	return err
}

// checkMessage returns where the next message starts, or -1 after the last.
func checkMessage(file io.ReaderAt, at int64) (next int64, err error) {
	var prefix [8]byte
	if _, err := file.ReadAt(prefix[:], at); err != nil {
		return 0, io.ErrUnexpectedEOF
	}
	marker, length := binary.LittleEndian.Uint32(prefix[:]), binary.LittleEndian.Uint32(prefix[4:])
	if marker != 0xffffffff {
		return 0, errors.New("a message has no start marker")
	} else if length == 0 {
		return -1, nil
	}
	message, err := readFlatbuffer(file, at+8, length)
	if err != nil {
		return 0, err
	}
	message.vector(messageMetadata, 4)
	header, body := message.follow(message.field(messageHeader)), message.GetInt64Slot(4+2*messageBodyLength, 0)
	if next = at + 8 + int64(length); body < 0 || next+body < 0 {
		return 0, errors.New("a message has an impossible length")
	}
	switch message.GetByteSlot(4+2*messageKind, 0) {
	case schemaMessage:
		return next + body, checkSchema(header)
	case dictionaryMessage:
		header = header.follow(header.field(dictionaryData))
	}
	buffers := len(header.vector(batchBuffers, 16))
	for _, count := range header.vector(batchVariadicCounts, 8) {
		if header.GetUint64(count) > uint64(buffers) {
			return 0, errors.New("a column has more buffers than its batch")
		}
	}
	return next + body, nil
}

// Limits on the fields inside lists and records, which a damaged schema can nest without end.
const (
	maxFieldDepth = 64
	maxFields     = 1 << 20
)

func checkSchema(schema flatTable) error {
	schema.vector(schemaMetadata, 4)
	left := maxFields
	return checkFields(schema, schemaFields, maxFieldDepth, &left)
}

func checkFields(parent flatTable, list, depth int, left *int) error {
	for _, at := range parent.vector(list, 4) {
		*left--
		if *left < 0 || depth == 0 {
			return errors.New("its columns have too many parts")
		}
		field := parent.follow(at)
		field.vector(fieldMetadata, 4)
		if err := checkFields(field, fieldChildren, depth-1, left); err != nil {
			return err
		}
	}
	return nil
}
