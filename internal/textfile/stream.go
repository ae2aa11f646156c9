package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"os"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/lpsweep/lpsweep/internal/userinput"
)

// Stream is a text file that is read in flat memory, as often as needed.
type Stream struct {
	path     string
	codePage bool
}

// Inspect passes over a file once, to hold it to the limits and to find its encoding as Read does.
func Inspect(path string) (s *Stream, warnings []string, err error) {
	s = &Stream{path: path}
	in, marked, err := s.open()
	var line int
	if err == nil {
		line, err = survey(in.Reader)
		err = errors.Join(err, in.Close())
	}
	switch {
	case err != nil:
		return nil, nil, userinput.Errorf("%s: %w", path, explain(path, err))
	case line > 0 && marked:
		return nil, nil, userinput.Errorf("%s: %w", path, falselyMarked(line))
	case line > 0:
		s.codePage = true
		warnings = []string{path + ": " + assumedCodePage(line)}
	}
	return s, warnings, nil
}

// Open returns the text, decompressed and in UTF-8 without a byte-order mark. Line ends are as saved.
func (s *Stream) Open() (io.ReadCloser, error) {
	in, _, err := s.open()
	return in, err
}

type openText struct {
	*bufio.Reader
	io.Closer
}

func (s *Stream) open() (text openText, marked bool, err error) {
	file, err := os.Open(s.path)
	if err != nil {
		return text, false, err
	}
	raw, _, err := decompress(file)
	if err != nil {
		return text, false, errors.Join(err, file.Close())
	}
	in := bufio.NewReaderSize(raw, 64<<10)
	head, err := in.Peek(512)
	if err != nil && err != io.EOF {
		return text, false, errors.Join(err, file.Close())
	}
	if wide := wideEncoding(head); wide != nil {
		in = bufio.NewReader(wide.NewDecoder().Reader(in))
	} else if s.codePage {
		in = bufio.NewReader(charmap.Windows1252.NewDecoder().Reader(in))
	}
	for {
		if head, _ = in.Peek(len(byteOrderMark)); string(head) != byteOrderMark {
			return openText{in, file}, marked, nil
		}
		_, _ = in.Discard(len(head)) // they are in the buffer
		marked = true
	}
}

// survey reads to the end, and returns the first line that is not UTF-8, or 0.
func survey(in *bufio.Reader) (invalidLine int, err error) {
	lines := lineMeter{limit: MaxLine}
	for size := 0; err == nil; {
		var block []byte
		if block, err = in.Peek(in.Size()); err == nil {
			block = wholeRunes(block)
		}
		lineOf := func(at int) int { return lines.lf + lineAt(block, at) }
		if at := bytes.IndexByte(block, 0); at >= 0 {
			return 0, notText(lineOf(at))
		}
		if invalidLine == 0 && !utf8.Valid(block) {
			invalidLine = lineOf(firstInvalid(block))
		}
		if size += len(block); size > MaxSize {
			return 0, tooLarge(standardLimits)
		}
		if err := lines.add(block); err != nil {
			return 0, err
		}
		_, _ = in.Discard(len(block)) // they are in the buffer
	}
	if err != io.EOF {
		return 0, err
	}
	return invalidLine, nil
}

// wholeRunes leaves off a last character that is cut short.
func wholeRunes(block []byte) []byte {
	for at := len(block) - 1; at > 0 && at > len(block)-utf8.UTFMax; at-- {
		if utf8.RuneStart(block[at]) && !utf8.FullRune(block[at:]) {
			return block[:at]
		}
	}
	return block
}
