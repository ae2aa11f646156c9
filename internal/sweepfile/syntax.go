package sweepfile

import (
	"bytes"
	"regexp"
	"strings"
	"unicode"

	"github.com/BurntSushi/toml"

	"github.com/lpsweep/lpsweep/internal/userinput"
)

const (
	maxBytes   = 64 << 20
	maxNesting = 16 // of brackets, and of the parts of a dotted key
)

var errTooLarge = userinput.Errorf("a sweep file has a limit of %d MiB; keep a large model in an MPS or LP file, and many scenarios in a table", maxBytes>>20)

// prepare bounds the nesting, on which the TOML parser recurses without limit. In place, it also
// turns no-break spaces into plain ones and the values True, False and Inf into lower case.
func prepare(text []byte) error {
	if len(text) > maxBytes {
		return errTooLarge
	}
	depth, dots, inValue := 0, 0, false
	for at := 0; at < len(text); at++ {
		switch c := text[at]; c {
		case '#':
			at += lineLength(text[at:]) - 1
		case '"', '\'':
			at += stringLength(text[at:]) - 1
		case '[', '{':
			depth, dots = depth+1, 0
		case ']', '}':
			depth, dots = max(depth-1, 0), 0
		case '.':
			dots++
		case '=', ',', '\n':
			dots, inValue = 0, c == '=' || (inValue && depth > 0)
		case 0xc2:
			if bytes.HasPrefix(text[at:], []byte("\u00a0")) {
				copy(text[at:], "  ")
			}
		default:
			if inValue && isBare(c) {
				at += lowerKeyword(text[at:]) - 1
			}
		}
		if max(depth, dots) > maxNesting {
			return userinput.Errorf("line %d: lists, tables or dotted keys nest deeper than the limit of %d; is a quote or a bracket missing?",
				bytes.Count(text[:at], []byte{'\n'})+1, maxNesting)
		}
	}
	return nil
}

func lineLength(text []byte) int {
	line, _, _ := bytes.Cut(text, []byte{'\n'})
	return len(line)
}

// stringLength returns the length of the TOML string that text starts with.
func stringLength(text []byte) int {
	quote := text[:1]
	if bytes.HasPrefix(text, bytes.Repeat(quote, 3)) {
		quote = text[:3]
	}
	for at := len(quote); at < len(text); at++ {
		switch {
		case text[at] == '\\' && quote[0] == '"':
			at++
		case text[at] == '\n' && len(quote) == 1:
			return at
		case bytes.HasPrefix(text[at:], quote):
			end := at + len(quote)
			for len(quote) == 3 && end < min(at+5, len(text)) && text[end] == quote[0] {
				end++ // up to two quotes may stand just inside the closing three
			}
			return end
		}
	}
	return len(text)
}

func isBare(c byte) bool { return c == '_' || c-'0' <= 9 || (c|0x20)-'a' < 26 }

// lowerKeyword returns the length of the word that text starts with, and lowers it if it is a
// keyword that ends a value.
func lowerKeyword(text []byte) (n int) {
	for n < len(text) && isBare(text[n]) {
		n++
	}
	for _, keyword := range []string{"true", "false", "inf"} {
		if n != len(keyword) || !strings.EqualFold(string(text[:n]), keyword) {
			continue
		}
		if rest := bytes.TrimLeft(text[n:], " \t"); len(rest) == 0 || bytes.IndexByte([]byte(",]}#\n"), rest[0]) >= 0 {
			copy(text, keyword)
		}
	}
	return n
}

// slips are the usual ways in which a line fails to be TOML, each with its cure.
var slips = []struct{ pattern, cure string }{
	{`^[^']*"[^"]*\\`, backslashHint},
	{`[“”„‘’]`, `use straight quotes, "like these"`},
	{`=[^"']*[−–]`, "write a minus as the plain - of the keyboard"},
	{`=[^"']*\d;`, "separate numbers with commas, and write decimals with a point"},
	{`=\s*-?\d+,\d`, "write decimals with a point, and no thousands separators"},
	{`[=\[,\s-]\.\d`, "write a digit before the point, as in 0.5"},
	{`(^|[{,])\s*(\w*(\*|[^\x00-\x7f])[^\s="]*)\s*=|^\s*\[[^"]*(\w \w|[^\x00-\x7f])`, "put quotes round a name with anything but a-z, digits, _ and -"},
	{`=\s*\[?\s*[A-Za-z*]`, `put quotes round text, as in "name"`},
	{`^\s*[^\s=\[][^=]*$`, "a line holds KEY = VALUE or a [heading]; start a comment or a title with #"},
}

func isAboutRepeat(e toml.ParseError) bool { return strings.Contains(e.Message, "already") }

func syntaxError(text []byte, e toml.ParseError) error {
	at := min(max(e.Position.Start, 0), len(text))
	start := bytes.LastIndexByte(text[:at], '\n') + 1
	line := text[start : start+min(lineLength(text[start:]), 1000)]
	message := strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, e.Message)
	for _, slip := range slips {
		if !isAboutRepeat(e) && regexp.MustCompile(slip.pattern).Match(line) {
			return userinput.Errorf("line %d: %.200s; %s", bytes.Count(text[:at], []byte{'\n'})+1, message, slip.cure)
		}
	}
	return userinput.Errorf("line %d: %.200s", bytes.Count(text[:at], []byte{'\n'})+1, message)
}
