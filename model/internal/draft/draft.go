// Package draft holds a model while a reader fills it in, with what the readers have in common:
// name look-up, the rule for integer variables, and messages that point at a line.
package draft

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/internal/naming"
	"github.com/lpsweep/lpsweep/model/internal/number"
	"github.com/lpsweep/lpsweep/model/internal/sparse"
)

// Message is an error or a warning about a line of a file.
type Message struct {
	Line int
	Text string
}

func (m *Message) Error() string { return fmt.Sprintf("line %d: %s", m.Line, m.Text) }

// Flags records what a file has said about a variable.
type Flags uint8

// The flags.
const (
	Integer Flags = 1 << iota
	Binary
	SemiContinuous
	LowerGiven
	UpperGiven
)

// Variable is a column without its name and coefficients.
type Variable struct {
	Cost, Lower, Upper float64
	Flags              Flags
}

// Draft is a model being read from Text. Places are byte offsets, turned into lines only for a message.
type Draft struct {
	Text  []byte
	Relax bool

	Model         model.Model // the reader sets the scalars and the rows; Finish sets the rest
	VariableNames naming.Table
	Variables     []Variable
	Entries       []sparse.Entry

	Warnings []Message
	warned   map[string]*repeats
}

// New returns an empty draft, with room for as many coefficients as such a text usually holds.
func New(text []byte, relax bool) Draft {
	const bytesPerEntry = 28
	return Draft{Text: text, Relax: relax, Entries: make([]sparse.Entry, 0, len(text)/bytesPerEntry)}
}

// repeats counts the warnings of one kind after the first.
type repeats struct{ first, count int }

// Variable returns the index of a variable, which it adds with the default bounds if it is new.
func (d *Draft) Variable(name []byte) (index int, added bool) {
	index, added = d.VariableNames.Add(name)
	if added {
		d.Variables = append(doubled(d.Variables), Variable{Upper: math.Inf(1)})
	}
	return index, added
}

// AddEntry adds to a coefficient.
func (d *Draft) AddEntry(row, column int, value float64) {
	d.Entries = append(doubled(d.Entries), sparse.Entry{Row: int32(row), Column: int32(column), Value: value})
}

// doubled makes room in a full slice. Append alone grows by a quarter, which copies five times as much.
func doubled[T any](s []T) []T {
	if len(s) < cap(s) {
		return s
	}
	return slices.Grow(s, len(s)+1)
}

// SetLower sets the lower bound of variable j.
func (d *Draft) SetLower(at, j int, value float64) error {
	v := &d.Variables[j]
	v.Lower, v.Flags = number.Limit(value), v.Flags|LowerGiven
	if math.IsInf(v.Lower, 1) {
		return d.Errorf(at, "variable %.80q has a lower bound of +infinity (1e20 or more); check its sign", d.VariableNames.At(j))
	}
	return nil
}

// SetUpper sets the upper bound of variable j.
func (d *Draft) SetUpper(at, j int, value float64) error {
	v := &d.Variables[j]
	v.Upper, v.Flags = number.Limit(value), v.Flags|UpperGiven
	if math.IsInf(v.Upper, -1) {
		return d.Errorf(at, "variable %.80q has an upper bound of -infinity (-1e20 or less); check its sign", d.VariableNames.At(j))
	}
	return nil
}

// Mark notes that variable j is Integer, Binary or SemiContinuous, which is an error unless Relax is set.
func (d *Draft) Mark(at, j int, kind Flags) error {
	d.Variables[j].Flags |= kind
	if d.Relax {
		return nil
	}
	what := "integer"
	if kind == SemiContinuous {
		what = "semi-continuous"
	}
	return d.Errorf(at, "variable %.80q is %s, and lpsweep solves continuous models only; "+
		"for the LP relaxation, pass --relax or set relax = true under [model]", d.VariableNames.At(j), what)
}

// relaxedBounds returns the least interval that holds every value that v may take.
func (v Variable) relaxedBounds() (lower, upper float64) {
	lower, upper = v.Lower, v.Upper
	if v.Flags&Binary != 0 {
		lower, upper = max(lower, 0), min(upper, 1)
	}
	if v.Flags&SemiContinuous != 0 {
		lower, upper = min(lower, 0), max(upper, 0)
	}
	return lower, upper
}

// Line returns the number of the line that holds a place. The end belongs to the last line.
func (d *Draft) Line(at int) int {
	return bytes.Count(d.Text[:max(0, min(at, len(d.Text)-1))], []byte{'\n'}) + 1
}

// Errorf returns an error about a place.
func (d *Draft) Errorf(at int, format string, args ...any) error {
	return &Message{d.Line(at), fmt.Sprintf(format, args...)}
}

// Unsupported refuses a feature, named in the plural, that is no part of a linear program.
func (d *Draft) Unsupported(at int, features string) error {
	return d.Errorf(at, "%s are not supported; lpsweep solves linear programs with one objective", features)
}

// Warnf records a warning. Further ones of the same format are only counted.
func (d *Draft) Warnf(at int, format string, args ...any) {
	if r := d.warned[format]; r != nil {
		r.count++
		return
	}
	if d.warned == nil {
		d.warned = map[string]*repeats{}
	}
	d.warned[format] = &repeats{first: len(d.Warnings)}
	d.Warnings = append(d.Warnings, Message{d.Line(at), fmt.Sprintf(format, args...)})
}

// Finish returns the model and the warnings.
func (d *Draft) Finish() (*model.Model, []Message) {
	m, n := d.Model, len(d.Variables)
	m.VariableNames = d.VariableNames.Strings()
	m.Cost, m.Lower, m.Upper = make([]float64, n), make([]float64, n), make([]float64, n)
	for j, v := range d.Variables {
		m.Cost[j] = v.Cost
		m.Lower[j], m.Upper[j] = v.relaxedBounds()
	}
	m.A.Start, m.A.Index, m.A.Value = sparse.ByColumn(d.Entries, m.NumRows(), n)
	for _, r := range d.warned {
		if r.count > 0 {
			d.Warnings[r.first].Text += fmt.Sprintf(" (and %d more like it)", r.count)
		}
	}
	return &m, d.Warnings
}

// Upper returns word in upper case, in buffer, or nil if it is too long to be a keyword.
func Upper(buffer *[24]byte, word []byte) []byte {
	if len(word) > len(buffer) {
		return nil
	}
	for k, c := range word {
		if c-'a' < 26 {
			c -= 'a' - 'A'
		}
		buffer[k] = c
	}
	return buffer[:len(word)]
}

// SenseOf reads the usual spellings of a sense, in any letter case.
func SenseOf(word []byte) (sense model.Sense, ok bool) {
	var buffer [24]byte
	switch string(Upper(&buffer, word)) {
	case "MIN", "MINIMIZE", "MINIMISE", "MINIMUM":
		return model.Minimize, true
	case "MAX", "MAXIMIZE", "MAXIMISE", "MAXIMUM":
		return model.Maximize, true
	}
	return 0, false
}
