// Package names finds a model's variables and rows by name or by pattern.
package names

import (
	"slices"
	"strings"
)

// scansBeforeSorting is how many patterns are matched by a plain scan, which is cheaper than
// sorting the names for the few patterns of a usual sweep.
const scansBeforeSorting = 32

// Index looks names up in a fixed list. It builds its tables when they are first needed.
type Index struct {
	names    []string
	position map[string]int
	folded   map[string]int // by lower case; -1 where several names share it
	sorted   []int          // positions, in order of name
	scans    int
}

// NewIndex returns an index of the given names, which it does not copy.
func NewIndex(names []string) *Index { return &Index{names: names} }

// Names returns the list.
func (x *Index) Names() []string { return x.names }

// Exact returns the position of name.
func (x *Index) Exact(name string) (int, bool) {
	if x.position == nil {
		x.position = make(map[string]int, len(x.names))
		for i, name := range slices.Backward(x.names) {
			x.position[name] = i
		}
	}
	i, ok := x.position[name]
	return i, ok
}

// Spelling returns the name or pattern itself if it matches, else the one name that differs from
// it in letter case alone. If there is neither, it returns its argument and false.
func (x *Index) Spelling(name string) (string, bool) {
	if found, _ := x.Match(name); len(found) > 0 {
		return name, true
	}
	if x.folded == nil {
		x.folded = make(map[string]int, len(x.names))
		for i, name := range x.names {
			key := strings.ToLower(name)
			if _, shared := x.folded[key]; shared {
				i = -1
			}
			x.folded[key] = i
		}
	}
	if i, ok := x.folded[strings.ToLower(name)]; ok && i >= 0 {
		return x.names[i], true
	}
	return name, false
}

// Match returns the rising positions of the names that a pattern matches, where * stands for any
// text. A name spelled exactly like the pattern is the only match, and exact reports that.
func (x *Index) Match(pattern string) (found []int, exact bool) {
	if !strings.Contains(pattern, "*") {
		if i, ok := x.Exact(pattern); ok {
			return []int{i}, true
		}
		return nil, false
	}
	parts := strings.Split(pattern, "*")
	if x.scans++; x.scans <= scansBeforeSorting || parts[0] == "" {
		for i, name := range x.names {
			if matches(parts, name) {
				found = append(found, i)
			}
		}
	} else {
		found = x.matchSorted(parts)
	}
	// A pattern matches its own spelling, so an exact name is among those found.
	if at := slices.IndexFunc(found, func(i int) bool { return x.names[i] == pattern }); at >= 0 {
		return found[at : at+1], true
	}
	return found, false
}

// matchSorted tries only the names that start with parts[0].
func (x *Index) matchSorted(parts []string) (found []int) {
	if x.sorted == nil {
		x.sorted = make([]int, len(x.names))
		for i := range x.sorted {
			x.sorted[i] = i
		}
		slices.SortFunc(x.sorted, func(i, j int) int { return strings.Compare(x.names[i], x.names[j]) })
	}
	from, _ := slices.BinarySearchFunc(x.sorted, parts[0], func(i int, prefix string) int {
		return strings.Compare(x.names[i], prefix)
	})
	for _, i := range x.sorted[from:] {
		if !strings.HasPrefix(x.names[i], parts[0]) {
			break
		}
		if matches(parts, x.names[i]) {
			found = append(found, i)
		}
	}
	slices.Sort(found)
	return found
}

// matches reports whether name is the two or more parts with any text between them.
func matches(parts []string, name string) bool {
	rest, ok := strings.CutPrefix(name, parts[0])
	if !ok {
		return false
	}
	if rest, ok = strings.CutSuffix(rest, parts[len(parts)-1]); !ok {
		return false
	}
	for _, part := range parts[1 : len(parts)-1] {
		if _, rest, ok = strings.Cut(rest, part); !ok {
			return false
		}
	}
	return true
}
