package textfile

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// decode turns raw, which it may overwrite, into UTF-8 with "\n" line ends.
func decode(raw []byte) (text []byte, warning string, err error) {
	text = raw
	if wide := wideEncoding(raw); wide != nil {
		if text, err = wide.NewDecoder().Bytes(raw); err != nil {
			return nil, "", err
		}
		if at := bytes.Index(text, []byte("\ufffd")); at >= 0 {
			return nil, "", fmt.Errorf("line %d is not valid UTF-16 or UTF-32; save the file again, as UTF-8", lineAt(text, at))
		}
	}
	marked := bytes.HasPrefix(text, []byte(byteOrderMark))
	text = bytes.TrimLeft(text, byteOrderMark)
	text = unixLineEnds(bytes.TrimRight(text, "\x1a\x00")) // DOS's end-of-file mark, and block padding
	if at := bytes.IndexByte(text, 0); at >= 0 {
		return nil, "", notText(lineAt(text, at))
	}
	if utf8.Valid(text) {
		return text, "", nil
	}
	return decodeCodePage(text, marked)
}

func notText(line int) error {
	return fmt.Errorf("line %d holds a zero byte, so this is not a text file; save it as UTF-8 text", line)
}

func falselyMarked(line int) error {
	return fmt.Errorf("line %d is not UTF-8, though the file is marked as UTF-8; retype its accented letters", line)
}

func assumedCodePage(line int) string {
	return fmt.Sprintf("line %d is not UTF-8, so the file was read as Windows-1252; if names look wrong, save it as UTF-8", line)
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, or UTF-16 by its zero bytes.
func wideEncoding(raw []byte) encoding.Encoding {
	var zeros [2]int // at even and at odd offsets
	head := raw[:min(len(raw), 512)]
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(raw, []byte("\xff\xfe\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(raw, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(raw, []byte("\xff\xfe")), zeros[1] > len(head)/8 && zeros[1] > 8*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(raw, []byte("\xfe\xff")), zeros[0] > len(head)/8 && zeros[0] > 8*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// decodeCodePage reads text that is not UTF-8 in the code page that it declares, else in Windows-1252.
func decodeCodePage(raw []byte, markedUTF8 bool) (text []byte, warning string, err error) {
	line := lineAt(raw, firstInvalid(raw))
	if markedUTF8 {
		return nil, "", falselyMarked(line)
	}
	page := declaredCodePage(raw)
	if page == nil {
		page = charmap.Windows1252
		warning = assumedCodePage(line)
	}
	text, err = page.NewDecoder().Bytes(raw)
	if at := bytes.Index(text, []byte("\ufffd")); at >= 0 {
		return nil, "", fmt.Errorf("line %d is neither UTF-8 nor %v; save the file as UTF-8", lineAt(text, at), page)
	}
	return text, warning, err
}

// declaredCodePage looks for the ENCODING=NAME comment with which CPLEX opens its files.
func declaredCodePage(raw []byte) encoding.Encoding {
	_, rest, _ := bytes.Cut(raw[:min(len(raw), 512)], []byte("ENCODING="))
	name, _, _ := bytes.Cut(rest, []byte{'\n'})
	plain := strings.NewReplacer(" ", "", "-", "", "_", "", "cp", "windows")
	wanted := plain.Replace(strings.ToLower(string(name)))
	for _, page := range charmap.All {
		if plain.Replace(strings.ToLower(fmt.Sprint(page))) == wanted {
			return page
		}
	}
	return nil
}

func firstInvalid(text []byte) int {
	at := 0
	for at < len(text) {
		r, size := utf8.DecodeRune(text[at:])
		if r == utf8.RuneError && size == 1 {
			break
		}
		at += size
	}
	return at
}

func lineAt(text []byte, offset int) int { return bytes.Count(text[:offset], []byte{'\n'}) + 1 }

// unixLineEnds rewrites CR LF and a lone CR as LF, in place.
func unixLineEnds(text []byte) []byte {
	at := bytes.IndexByte(text, '\r')
	if at < 0 {
		return text
	}
	out, rest := text[:at], text[at:]
	for len(rest) > 0 { // rest begins with CR
		rest = rest[1:]
		if !bytes.HasPrefix(rest, []byte{'\n'}) && !bytes.HasPrefix(rest, []byte("\r\n")) {
			out = append(out, '\n')
		}
		if at = bytes.IndexByte(rest, '\r'); at < 0 {
			at = len(rest)
		}
		out, rest = append(out, rest[:at]...), rest[at:]
	}
	return out
}
