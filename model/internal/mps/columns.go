package mps

import (
	"bytes"
	"math"

	"github.com/lpsweep/lpsweep/model/internal/draft"
	"github.com/lpsweep/lpsweep/model/internal/number"
)

// readColumn reads a line of COLUMNS: column row value [row value], or a marker.
func (r *reader) readColumn() error {
	f := &r.fields
	if r.isMarker() {
		return r.readMarker()
	}
	r.dropComment()
	if f.count != 3 && f.count != 5 {
		return r.malformed("a column's name, then one or two rows, each with its value")
	}
	if err := r.selectColumn(f.at(0)); err != nil {
		return err
	}
	for k := 1; k < f.count; k += 2 {
		i, value, err := r.entry(k)
		switch {
		case err != nil:
			return err
		case !number.IsFinite(value):
			return r.errorf("coefficient %.40s is infinite; it must be below 1e20 in size", f.at(k+1))
		case r.isRepeat(i):
			return r.errorf("column %.80q has a second entry in row %.80q; keep one, or add them up",
				r.VariableNames.At(r.column), f.at(k))
		case i == r.objective:
			r.Variables[r.column].Cost = value
		default:
			r.AddEntry(int(r.rows[i].index), r.column, value)
		}
	}
	return nil
}

func (r *reader) selectColumn(name []byte) error {
	switch {
	case r.column >= 0 && (len(name) == 0 || bytes.Equal(name, r.VariableNames.At(r.column))):
		return nil
	case len(name) == 0:
		return r.errorf("the first column has no name")
	}
	var added bool
	if r.column, added = r.Variable(name); !added && r.scattered == nil {
		r.indexEntries()
	}
	if r.inInteger {
		return r.Mark(r.at, r.column, draft.Integer)
	}
	return nil
}

// indexEntries starts the slower search for repeats that a file needs if its columns are scattered.
func (r *reader) indexEntries() {
	r.scattered = make(map[[2]int32]bool, len(r.Entries))
	for _, e := range r.Entries {
		r.scattered[[2]int32{e.Row, e.Column}] = true
	}
	for j, v := range r.Variables {
		if v.Cost != 0 {
			r.scattered[[2]int32{-1, int32(j)}] = true
		}
	}
}

// isRepeat records an entry of the current column in row i, and reports whether there was one.
func (r *reader) isRepeat(i int) (repeat bool) {
	row, column := &r.rows[i], int32(r.column)
	if r.scattered == nil {
		repeat, row.lastColumn = row.lastColumn == column, column
		return repeat
	}
	key := [2]int32{row.index, column}
	if i == r.objective {
		key[0] = -1
	}
	repeat, r.scattered[key] = r.scattered[key], true
	return repeat
}

// isMarker recognises: [type] name 'MARKER' kind. Some writers drop the quotes.
func (r *reader) isMarker() bool {
	f := &r.fields
	if f.count != 3 && f.count != 4 {
		return false
	}
	word := f.at(f.count - 2)
	return len(word) >= 6 && bytes.EqualFold(unquoted(word), []byte("MARKER")) && !r.endsInEntry()
}

func unquoted(word []byte) []byte {
	if n := len(word); n >= 2 && (word[0] == '\'' || word[0] == '"') && word[n-1] == word[0] {
		return word[1 : n-1]
	}
	return word
}

func (r *reader) readMarker() error {
	var buffer [24]byte
	switch kind := unquoted(r.fields.at(r.fields.count - 1)); string(draft.Upper(&buffer, kind)) {
	case "INTORG":
		r.inInteger = true
	case "INTEND":
		r.inInteger = false
	case "SOSORG", "SOSEND":
		return r.Unsupported(r.at, "special ordered sets (SOS)")
	default:
		return r.errorf("unknown marker %.40q; the markers are 'INTORG' and 'INTEND'", kind)
	}
	return nil
}

// readBound reads a line of BOUNDS: type [set] column [value].
func (r *reader) readBound() error {
	f := &r.fields
	var buffer [24]byte
	kind := string(draft.Upper(&buffer, f.at(0)))
	needsValue := true
	switch kind {
	case "UP", "LO", "FX", "UI", "LI", "SC", "SI":
	case "FR", "MI", "PL", "BV":
		needsValue = false
	default:
		if f.count == 1 {
			return r.malformed("a bound")
		}
		return r.errorf("unknown bound type %.40q; the types are UP, LO, FX, FR, MI, PL, BV, LI, UI, SC and SI", f.at(0))
	}
	k, err := r.boundColumnField(needsValue)
	if err != nil {
		return err
	}
	value := 0.0
	if needsValue {
		if value, err = r.number(k + 1); err != nil {
			return err
		}
	}
	if k == 2 && !r.inFirstSet(f.at(1)) {
		return nil
	}
	return r.setBound(kind, r.boundColumn(f.at(k)), value)
}

// boundColumnField returns the field of the column's name: 2 after a set's name, else 1.
func (r *reader) boundColumnField(needsValue bool) (int, error) {
	f := &r.fields
	for k := 3; k < f.count; k++ {
		if f.at(k)[0] == '$' {
			f.count = k
		}
	}
	switch {
	case f.count == 4:
		return 2, nil
	case f.count == 2 && !needsValue:
		return 1, nil
	case f.count != 3:
	case !needsValue: // "FR set x", or "FR x 0" with a value that means nothing
		if _, ok := number.Parse(f.at(2)); ok && r.VariableNames.Find(f.at(2)) < 0 && r.VariableNames.Find(f.at(1)) >= 0 {
			return 1, nil
		}
		return 2, nil
	case r.VariableNames.Find(f.at(1)) >= 0 || r.VariableNames.Find(f.at(2)) < 0:
		return 1, nil
	}
	return 0, r.malformed("a bound's type, set, column and value")
}

// boundColumn adds an unknown column, because some writers leave empty ones out of COLUMNS.
func (r *reader) boundColumn(name []byte) int {
	j, added := r.Variable(name)
	if added {
		r.Warnf(r.at, "column %.80q has a bound but is not under COLUMNS, so it is a variable in no row; check its spelling", name)
	}
	return j
}

func (r *reader) setBound(kind string, j int, value float64) error {
	var err error
	switch kind {
	case "BV", "LI", "UI":
		err = r.Mark(r.at, j, draft.Integer)
	case "SC", "SI":
		err = r.Mark(r.at, j, draft.SemiContinuous)
	}
	if err != nil {
		return err
	}
	lower, upper := value, value
	switch kind {
	case "LO", "LI":
		return r.SetLower(r.at, j, value)
	case "UP", "UI":
		if value < 0 && r.Variables[j].Flags&draft.LowerGiven == 0 {
			r.negativeUppers = append(r.negativeUppers, negativeUpper{j, r.at})
		}
		return r.SetUpper(r.at, j, value)
	case "SC", "SI":
		if value == 0 { // lp_solve's way to say that there is no upper bound
			value = math.Inf(1)
		}
		return r.SetUpper(r.at, j, value)
	case "MI":
		return r.SetLower(r.at, j, math.Inf(-1))
	case "PL":
		return r.SetUpper(r.at, j, math.Inf(1))
	case "FR":
		lower, upper = math.Inf(-1), math.Inf(1)
	case "BV":
		lower, upper = 0, 1
	}
	if err := r.SetLower(r.at, j, lower); err != nil {
		return err
	}
	return r.SetUpper(r.at, j, upper)
}

// negativeUpper is an upper bound below zero that came before any lower bound.
type negativeUpper struct{ column, at int }

// finishBounds applies the defaults that depend on what a file left unsaid.
func (r *reader) finishBounds() {
	for _, n := range r.negativeUppers {
		if v := &r.Variables[n.column]; v.Flags&draft.LowerGiven == 0 && v.Upper < 0 {
			v.Lower = math.Inf(-1)
			r.Warnf(n.at, "variable %.80q has a negative upper bound and no lower bound, which is taken as -infinity, not 0",
				r.VariableNames.At(n.column))
		}
	}
	for j := range r.Variables {
		if v := &r.Variables[j]; v.Flags == draft.Integer {
			v.Upper = 1
		}
	}
}
