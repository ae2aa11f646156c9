package folder

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"os"

	"github.com/zeebo/xxh3"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/outfile"
	"github.com/lpsweep/lpsweep/internal/stored"
)

var littleEndian = binary.LittleEndian

// A journal entry is a payload's header, the lengths of its message's prefix and body, and a seal.
const entrySize = batch.HeaderSize + 8 + 8 + sealSize

func entryLengths(entry []byte) (prefix, body int64) {
	return int64(littleEndian.Uint64(entry[batch.HeaderSize:])), int64(littleEndian.Uint64(entry[batch.HeaderSize+8:]))
}

// partial is the Arrow file being written, with its journal: entry c describes chunk c.
// Neither waits for the other to reach the disk. A chunk counts once both agree about it.
type partial struct {
	data, journal *os.File
	sealer        sealer
	head          []byte
	leastSize     int64 // of the finished file
	reserved      int64 // where the reserved blocks end

	chunks  int64
	size    int64 // of data
	sum     stored.Checksum
	summary batch.Summary
}

// recover keeps the longest run of intact chunks, and cuts off whatever follows.
func (p *partial) recover() error {
	p.size, p.summary = int64(len(p.head)), batch.EmptySummary()
	p.sum.Add(xxh3.Hash(p.head))
	if err := p.replay(); err != nil {
		return err
	}
	if err := errors.Join(cut(p.data, p.size), cut(p.journal, p.chunks*entrySize)); err != nil {
		return err
	}
	_, err := p.data.WriteAt(p.head, 0)
	return err
}

func (p *partial) replay() error {
	var buffer []byte
	journal, entry := bufio.NewReader(p.journal), make([]byte, entrySize)
	for {
		if _, err := io.ReadFull(journal, entry); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return nil
		} else if err != nil {
			return err
		}
		header, err := batch.ParseHeader(p.sealer.open(entry))
		if err != nil || header.First != p.summary.Rows() {
			return nil
		}
		if buffer == nil {
			buffer = make([]byte, 256<<10)
		}
		prefix, body := entryLengths(entry)
		if sum, err := stored.HashSection(p.data, p.size, prefix+body, buffer); err != nil || sum != header.MessageSum {
			return err
		}
		p.count(&header, prefix+body)
	}
}

// cut shortens a file to size. It leaves a shorter one alone, as ext4 answers the truncation of a
// new file by writing it out when it is closed.
func cut(file *os.File, size int64) error {
	info, err := file.Stat()
	if err != nil || info.Size() <= size {
		return err
	}
	return file.Truncate(size)
}

// append stores a checked payload as the next chunk.
func (p *partial) append(header *batch.Header, payload []byte) error {
	message := payload[batch.HeaderSize:]
	p.reserve(int64(len(message)))
	if _, err := p.data.WriteAt(message, p.size); err != nil {
		return err
	}
	prefix := stored.MessagePrefix + uint64(littleEndian.Uint32(message[4:]))
	entry := append(make([]byte, 0, entrySize), payload[:batch.HeaderSize]...)
	entry = littleEndian.AppendUint64(entry, prefix)
	entry = littleEndian.AppendUint64(entry, uint64(len(message))-prefix)
	if _, err := p.journal.WriteAt(append(entry, p.sealer.seal(entry)...), p.chunks*entrySize); err != nil {
		return err
	}
	p.count(header, int64(len(message)))
	return nil
}

// reserve keeps blocks ready for the next write and some after it, but none past the file's end.
func (p *partial) reserve(length int64) {
	const ahead = 8 << 20
	if p.size+length > p.reserved {
		length = max(length, min(ahead, p.leastSize-p.size))
		outfile.Reserve(p.data, p.size, length)
		p.reserved = p.size + length
	}
}

func (p *partial) count(header *batch.Header, length int64) {
	p.chunks++
	p.size += length
	p.sum.Add(header.MessageSum)
	p.summary.Add(&header.Summary)
}

// complete makes the data a whole Arrow file, and returns its size and checksum.
func (p *partial) complete() (int64, stored.Checksum, error) {
	hash, end := xxh3.New(), io.NewOffsetWriter(p.data, p.size)
	journal := bufio.NewReader(io.NewSectionReader(p.journal, 0, p.chunks*entrySize))
	entry := make([]byte, entrySize)
	next := func() (prefix, body int64, err error) {
		_, err = io.ReadFull(journal, entry)
		prefix, body = entryLengths(entry)
		return prefix, body, err
	}
	if err := stored.WriteTail(io.MultiWriter(end, hash), p.head, p.chunks, next); err != nil {
		return 0, 0, err
	}
	sum := p.sum
	sum.Add(hash.Sum64())
	length, err := end.Seek(0, io.SeekCurrent)
	return p.size + length, sum, err
}

func (p *partial) sync() error  { return errors.Join(p.data.Sync(), p.journal.Sync()) }
func (p *partial) close() error { return errors.Join(p.data.Close(), p.journal.Close()) }
