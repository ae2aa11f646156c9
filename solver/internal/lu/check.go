package lu

import "slices"

// Holds reports whether a column is one of those that f factorizes.
func (f *Factor) Holds(column int32) bool {
	lines, place := f.upperColumns.lines, int(f.placeOfColumn[column])
	return place < len(lines) && lines[place].name == column && lines[place].scale != 0
}

// AtRest reports whether no solve has left anything behind for the next.
func (f *Factor) AtRest() bool {
	return !slices.ContainsFunc(f.x, func(v float64) bool { return v != 0 }) && f.marks.Empty()
}
