// Package textfile reads text as people save it: compressed or not, in any of the usual
// encodings, with any line ends.
package textfile

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/klauspost/compress/gzip"

	"github.com/lpsweep/lpsweep/internal/userinput"
)

// The limits on a file, in bytes after decompression.
const (
	MaxSize = 1 << 30
	MaxLine = 64 << 20
)

// limits are parameters so that tests can reach them with small files.
type limits struct {
	size, line int
	// A longer text is measured before it is kept, so that a refusal takes little memory.
	trusted int
}

var standardLimits = limits{size: MaxSize, line: MaxLine, trusted: 16 << 20}

// Read returns a file's text: decompressed, in UTF-8 without a byte-order mark, and with "\n"
// for every line end. It warns if it had to assume a code page. Its errors are bad input, and
// begin with the path.
func Read(path string) (text []byte, warnings []string, err error) {
	raw, err := load(path, standardLimits)
	if err != nil {
		return nil, nil, userinput.Errorf("%s: %w", path, explain(path, err))
	}
	text, warning, err := decode(raw)
	if err != nil {
		return nil, nil, userinput.Errorf("%s: %w", path, err)
	}
	if warning != "" {
		warnings = []string{path + ": " + warning}
	}
	return text, warnings, nil
}

// explain words a failure to load for a user who has already been told the path.
func explain(path string, err error) error {
	var pathError *fs.PathError
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return missingFile{path}
	case errors.As(err, &pathError):
		return pathError.Err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("the compressed file is cut short; copy or compress it again")
	}
	return err
}

// load returns the decompressed bytes of a file.
func load(path string, limit limits) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("this is a folder; name a file in it")
	case info.Size() > int64(limit.size):
		return nil, tooLarge(limit)
	case !info.Mode().IsRegular(): // a pipe can be read only once
		data, _, err := readPass(file, limit, 0, limit.size)
		return data, err
	}
	data, size, err := readPass(file, limit, min(likelySize(file, info.Size()), limit.trusted), limit.trusted)
	if err != nil || size == len(data) {
		return data, err
	}
	if _, err := file.Seek(0, io.SeekStart); err != nil {
		return nil, err
	}
	data, _, err = readPass(file, limit, size, limit.size)
	return data, err
}

// likelySize guesses the decompressed size, which gzip keeps in its last four bytes.
func likelySize(file io.ReaderAt, size int64) int {
	var word [4]byte
	if _, err := file.ReadAt(word[:], 0); err != nil || !isGzip(word[:]) {
		return int(size)
	}
	if _, err := file.ReadAt(word[:], size-4); err != nil {
		return int(size)
	}
	return int(min(binary.LittleEndian.Uint32(word[:]), MaxSize))
}

// readPass decompresses all of file and returns its size, and its bytes if they are at most keep.
func readPass(file io.Reader, limit limits, expected, keep int) (data []byte, size int, err error) {
	const slack, step = 512, 256 << 10
	r, compressed, err := decompress(file)
	if err != nil {
		return nil, 0, err
	}
	data = make([]byte, 0, expected+slack)
	lines := lineMeter{limit: limit.line}
	for err == nil {
		if size > keep {
			data = data[:0]
		}
		if len(data) == cap(data) {
			data = slices.Grow(data, max(len(data), slack))
		}
		var n int
		n, err = r.Read(data[len(data):min(cap(data), len(data)+step)])
		if size += n; size > limit.size {
			return nil, 0, tooLarge(limit)
		}
		if err := lines.add(data[len(data) : len(data)+n]); err != nil {
			return nil, 0, err
		}
		data = data[:len(data)+n]
	}
	switch {
	case err != io.EOF && compressed:
		return nil, 0, damaged(err)
	case err != io.EOF:
		return nil, 0, err
	case size > keep:
		return nil, size, nil
	}
	return data, size, nil
}

func isGzip(head []byte) bool { return bytes.HasPrefix(head, []byte("\x1f\x8b")) }

// decompress goes by a file's first bytes, since browsers unpack files and leave their endings.
func decompress(file io.Reader) (r io.Reader, compressed bool, err error) {
	buffered := bufio.NewReaderSize(file, 32<<10)
	head, _ := buffered.Peek(10) // a failure comes up again in the first Read
	switch {
	case isGzip(head):
		unzipped, err := gzip.NewReader(buffered)
		if err != nil {
			return nil, true, damaged(err)
		}
		return unzipped, true, nil
	case len(head) == 10 && string(head[:3]) == "BZh" && (string(head[4:]) == "1AY&SY" || head[4] == 0x17):
		return bzip2.NewReader(buffered), true, nil
	}
	for _, other := range [...]struct{ magic, name string }{
		{"PK\x03\x04", "zip"}, {"\xfd7zXZ", "xz"}, {"\x28\xb5\x2f\xfd", "Zstandard"}, {"7z\xbc\xaf", "7-Zip"},
	} {
		if bytes.HasPrefix(head, []byte(other.magic)) {
			return nil, false, fmt.Errorf("this is a %s file; give it as plain text, or compressed with gzip or bzip2", other.name)
		}
	}
	return buffered, false, nil
}

func damaged(err error) error {
	return fmt.Errorf("the compressed file is damaged (%w); copy or compress it again", err)
}

func tooLarge(limit limits) error {
	return fmt.Errorf("the text is larger than the limit of %d MiB", limit.size>>20)
}

// lineMeter finds an overlong line in a stream of blocks, each shorter than the limit.
type lineMeter struct {
	limit  int
	length int // of the line that is still open
	lf, cr int // line ends so far; a file has either kind or both
}

func (m *lineMeter) add(block []byte) error {
	lf, cr := bytes.Count(block, []byte{'\n'}), bytes.Count(block, []byte{'\r'})
	first := len(block)
	if lf+cr > 0 {
		first = bytes.IndexAny(block, "\r\n")
	}
	if m.length += first; m.length > m.limit {
		return fmt.Errorf("line %d is longer than the limit of %d MiB; break it into several", max(m.lf, m.cr)+1, m.limit>>20)
	}
	if lf+cr > 0 {
		m.length = len(block) - 1 - bytes.LastIndexAny(block, "\r\n")
	}
	m.lf, m.cr = m.lf+lf, m.cr+cr
	return nil
}
