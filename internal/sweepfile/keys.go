package sweepfile

import (
	"bytes"
	"slices"

	"github.com/BurntSushi/toml"

	"github.com/lpsweep/lpsweep/internal/userinput"
)

// The TOML library lets some repeated keys pass and drops one of their values, and it tells no key's
// line. So the keys are scanned here, by TOML's rules on where a table may be defined and extended.

// keyKind says how a key came to be defined.
type keyKind uint8

const (
	valueKey      keyKind = iota // KEY = VALUE, an inline table too
	dottedTable                  // a in a.b = 1
	headedTable                  // [a]
	implicitTable                // a in [a.b]
	tableArray                   // [[a]]
)

// definition is where a key first stands.
type definition struct {
	kind    keyKind
	line    int
	members map[string]*definition
}

func (d *definition) define(name string, kind keyKind, line int) *definition {
	if d.members == nil {
		d.members = map[string]*definition{}
	}
	d.members[name] = &definition{kind: kind, line: line}
	return d.members[name]
}

// keyScanner passes over any text that is not TOML, which is the library's to refuse.
type keyScanner struct {
	rest   []byte
	line   int
	repeat error // the first
	at     int   // its line
}

// scanKeys returns a document's keys, and the first that is repeated with its line. The text has
// been through prepare, which bounds the recursion.
func scanKeys(text []byte) (root *definition, line int, repeat error) {
	s := &keyScanner{rest: text, line: 1}
	root = new(definition)
	table, path := root, toml.Key(nil)
	for s.skipBlank(); len(s.rest) > 0 && s.repeat == nil; s.skipBlank() {
		if s.rest[0] == '[' {
			table, path = s.heading(root)
		} else {
			s.pair(table, path)
		}
		s.advance(lineLength(s.rest))
	}
	return root, s.at, s.repeat
}

func (s *keyScanner) advance(n int) (passed []byte) {
	passed, s.rest = s.rest[:n], s.rest[n:]
	s.line += bytes.Count(passed, []byte{'\n'})
	return passed
}

// take passes over c, if it is next on the line.
func (s *keyScanner) take(c byte) (found bool) {
	s.rest = bytes.TrimLeft(s.rest, " \t")
	s.rest, found = bytes.CutPrefix(s.rest, []byte{c})
	return found
}

// skipBlank passes over spaces, line ends and comments.
func (s *keyScanner) skipBlank() {
	for {
		s.advance(len(s.rest) - len(bytes.TrimLeft(s.rest, " \t\r\n")))
		if !s.take('#') {
			return
		}
		s.advance(lineLength(s.rest))
	}
}

func (s *keyScanner) atQuote() bool {
	return len(s.rest) > 0 && (s.rest[0] == '"' || s.rest[0] == '\'')
}

// key reads a dotted key, which has at least one part.
func (s *keyScanner) key() (key toml.Key) {
	for more := true; more; more = s.take('.') {
		s.rest = bytes.TrimLeft(s.rest, " \t")
		if s.atQuote() {
			key = append(key, unquote(s.advance(stringLength(s.rest))))
			continue
		}
		n := 0
		for n < len(s.rest) && (isBare(s.rest[n]) || s.rest[n] == '-') {
			n++
		}
		key = append(key, string(s.advance(n)))
	}
	return key
}

func unquote(quoted []byte) string {
	if len(quoted) >= 2 && !bytes.ContainsRune(quoted, '\\') {
		return string(quoted[1 : len(quoted)-1])
	}
	var parsed struct{ Text string }
	if _, err := toml.Decode("Text = "+string(quoted), &parsed); err != nil {
		return string(quoted)
	}
	return parsed.Text
}

// heading reads [KEY] or [[KEY]], and returns the table that it opens.
func (s *keyScanner) heading(table *definition) (*definition, toml.Key) {
	s.take('[')
	kind := headedTable
	if s.take('[') {
		kind = tableArray
	}
	key := s.key()
	for i, name := range key {
		known, isLast := table.members[name], i == len(key)-1
		switch {
		case !isLast && known == nil:
			known = table.define(name, implicitTable, s.line)
		case !isLast && known.kind != valueKey:
		case isLast && (known == nil || (known.kind == tableArray && kind == tableArray)):
			known = table.define(name, kind, s.line)
		case isLast && known.kind == implicitTable && kind == headedTable:
			known.kind, known.line = kind, s.line
		default:
			s.refuse(key[:i+1], known)
		}
		table = known
	}
	return table, key
}

// pair reads KEY = VALUE into the table at path.
func (s *keyScanner) pair(table *definition, path toml.Key) {
	key := slices.Concat(path, s.key())
	if !s.take('=') {
		return
	}
	for i := len(path); i < len(key); i++ {
		known, isLast := table.members[key[i]], i == len(key)-1
		switch {
		case known == nil && isLast:
			known = table.define(key[i], valueKey, s.line)
		case known == nil:
			known = table.define(key[i], dottedTable, s.line)
		case !isLast && (known.kind == dottedTable || known.kind == implicitTable):
			known.kind = dottedTable
		default:
			s.refuse(key[:i+1], known)
		}
		table = known
	}
	s.value(table, key)
}

// value passes over a value. The keys of an inline table become members of into.
func (s *keyScanner) value(into *definition, path toml.Key) {
	switch {
	case s.take('{'):
		s.items('}', func() { s.pair(into, path) })
	case s.take('['):
		s.items(']', func() { s.value(new(definition), path) })
	case s.atQuote():
		s.advance(stringLength(s.rest))
	default:
		n := bytes.IndexAny(s.rest, ",[]{}#\"'\n")
		if n < 0 {
			n = len(s.rest)
		}
		s.advance(n)
	}
}

// items reads what stands between commas, up to the closing bracket.
func (s *keyScanner) items(closing byte, item func()) {
	for s.skipBlank(); !s.take(closing); s.skipBlank() {
		item()
		s.skipBlank()
		if !s.take(',') {
			s.take(closing)
			return
		}
	}
}

func (s *keyScanner) refuse(key toml.Key, first *definition) {
	if s.repeat != nil {
		return
	}
	cure := "keep one, or join the two in one place"
	if first.kind == headedTable {
		cure = "put all its keys under that heading, or give one of the two another name"
	}
	s.at = s.line
	s.repeat = userinput.Errorf("line %d: %.200s is already defined on line %d; %s", s.line, key, first.line, cure)
}
