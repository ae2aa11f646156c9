package stored

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"os"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"
	flatbuffers "github.com/google/flatbuffers/go"
	"github.com/zeebo/xxh3"
)

// An Arrow IPC file is a head (the magic and the schema message), record batch messages, and a
// tail (the end-of-stream marker, a footer that indexes the batches, its length and the magic).
// Workers encode the batches; the head and the tail are made here.

// ArrowStart is how an Arrow file starts. An IPC stream follows it.
const ArrowStart = arrowMagic + "\x00\x00"

// MessagePrefix is the size of what starts a message: a continuation marker and the length of the metadata.
const MessagePrefix = 8

const (
	arrowMagic  = "ARROW1"
	endOfStream = "\xFF\xFF\xFF\xFF\x00\x00\x00\x00"
	blockSize   = 24
)

var littleEndian = binary.LittleEndian

// ArrowHead returns the head of a file with the given schema.
func ArrowHead(schema *arrow.Schema) ([]byte, error) {
	payload := ipc.GetSchemaPayload(schema, memory.DefaultAllocator)
	defer payload.Release()
	head := bytes.NewBufferString(ArrowStart)
	_, err := payload.WritePayload(head)
	return head.Bytes(), err
}

// WriteTail writes the tail of a file with the given head and so many batches. Next returns the
// lengths of each in turn.
//
// The footer (File.fbs of the Arrow format) is laid out by hand, front to back, so that the index
// streams through and is never in memory. Its schema is the one in a copy of the head's metadata.
func WriteTail(w io.Writer, head []byte, batches int64, next func() (prefix, body int64, err error)) error {
	const table, blocks = 16, 40 // positions in the footer
	metadata := head[len(ArrowStart)+MessagePrefix:]
	metadataAt := blocks + blockSize*batches
	front := struct {
		Root                  uint32
		VtableSize, TableSize uint16
		Slots                 [4]uint16 // version, schema, dictionaries, record batches
		Vtable                int32
		Schema, Unused, List  uint32 // each counts from its own position
		Version               uint32
		Batches               uint32
	}{
		Root: table, VtableSize: 12, TableSize: 20, Slots: [4]uint16{16, 4, 0, 12}, Vtable: table - 4,
		Schema:  uint32(metadataAt + schemaPosition(metadata) - (table + 4)),
		List:    blocks - 4 - (table + 12),
		Version: uint32(ipc.MetadataV5), Batches: uint32(batches),
	}
	out := bufio.NewWriter(w) // keeps its first error for Flush
	_, _ = out.WriteString(endOfStream)
	_ = binary.Write(out, littleEndian, &front)
	offset, block := int64(len(head)), make([]byte, blockSize)
	for range batches {
		prefix, body, err := next()
		if err != nil {
			return err
		}
		littleEndian.PutUint64(block, uint64(offset))
		littleEndian.PutUint64(block[8:], uint64(prefix))
		littleEndian.PutUint64(block[16:], uint64(body))
		_, _ = out.Write(block)
		offset += prefix + body
	}
	_, _ = out.Write(metadata)
	_ = binary.Write(out, littleEndian, uint32(metadataAt)+uint32(len(metadata)))
	_, _ = out.WriteString(arrowMagic)
	return out.Flush()
}

// schemaPosition returns where the Schema table lies in the metadata of a schema message.
func schemaPosition(metadata []byte) int64 {
	const headerSlot = 8
	message := flatbuffers.Table{Bytes: metadata, Pos: flatbuffers.GetUOffsetT(metadata)}
	return int64(message.Indirect(message.Pos + flatbuffers.UOffsetT(message.Offset(headerSlot))))
}

// bodyLength returns the length of the body that follows a message's metadata, or -1.
func bodyLength(metadata []byte) (length int64) {
	defer func() {
		if recover() != nil { // flatbuffers does not check its offsets
			length = -1
		}
	}()
	const bodyLengthSlot = 10
	message := flatbuffers.Table{Bytes: metadata, Pos: flatbuffers.GetUOffsetT(metadata)}
	return message.GetInt64Slot(bodyLengthSlot, 0)
}

// Checksum is the file's checksum: a chain over the xxh3 of its head, of each batch and of its
// tail. The batches come with theirs, so writing the file takes no further pass over it.
type Checksum uint64

// Add takes in the xxh3 of the next part.
func (c *Checksum) Add(part uint64) {
	var word [8]byte
	littleEndian.PutUint64(word[:], part)
	*c = Checksum(xxh3.HashSeed(word[:], uint64(*c)))
}

func (c Checksum) String() string { return fmt.Sprintf("%016x", uint64(c)) }

// VerifyArrow returns an error that wraps ErrDamaged unless the file has that size and checksum.
func VerifyArrow(file *os.File, size int64, checksum string) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if info.Size() != size {
		return fmt.Errorf("%s %w: it has %d bytes, not %d", file.Name(), ErrDamaged, info.Size(), size)
	}
	var sum Checksum
	buffer := make([]byte, 256<<10)
	for from, at := int64(0), int64(len(ArrowStart)); from < info.Size(); from = at {
		at = messageEnd(file, at, info.Size())
		part, err := HashSection(file, from, at-from, buffer)
		if err != nil {
			return err
		}
		sum.Add(part)
	}
	if sum.String() != checksum {
		return fmt.Errorf("%s %w: its checksum is wrong", file.Name(), ErrDamaged)
	}
	return nil
}

// messageEnd returns where the message at the given offset ends, or size if none starts there.
func messageEnd(file io.ReaderAt, at, size int64) int64 {
	const largestMetadata = 1 << 28
	var prefix [MessagePrefix]byte
	if _, err := file.ReadAt(prefix[:], at); err != nil {
		return size
	}
	length := int64(littleEndian.Uint32(prefix[4:]))
	bodyAt := at + MessagePrefix + length
	if length == 0 || length > largestMetadata || bodyAt > size {
		return size
	}
	metadata := make([]byte, length)
	if _, err := file.ReadAt(metadata, at+MessagePrefix); err != nil {
		return size
	}
	if body := bodyLength(metadata); body >= 0 && body <= size-bodyAt {
		return bodyAt + body
	}
	return size
}

// HashSection returns the xxh3 of a part of a file, or of as much of that part as there is.
func HashSection(file io.ReaderAt, offset, length int64, buffer []byte) (uint64, error) {
	hash := xxh3.New()
	_, err := io.CopyBuffer(hash, io.NewSectionReader(file, offset, length), buffer)
	return hash.Sum64(), err
}
