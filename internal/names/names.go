// Package names finds a model's variables and rows by name or by pattern.
package names

import (
	"index/suffixarray"
	"slices"
	"strings"
)

// scansBeforeIndexing is how many patterns are matched by a plain scan, which is cheaper than a
// suffix array for the few patterns of a usual sweep.
const scansBeforeIndexing = 64

// Index looks names up in a fixed list. It builds its tables when they are first needed.
type Index struct {
	names    []string
	position map[string]int
	folded   map[string]int // by lower case; -1 where several names share it
	scans    int
	text     *suffixarray.Index // of the names, with an edge before and after each
	starts   []int              // where each name's first edge is in text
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
	if x.scans++; x.scans <= scansBeforeIndexing {
		for i, name := range x.names {
			if matches(parts, name) {
				found = append(found, i)
			}
		}
	} else {
		found = x.matchIndexed(parts)
	}
	// A pattern matches its own spelling, so an exact name is among those found.
	if at := slices.IndexFunc(found, func(i int) bool { return x.names[i] == pattern }); at >= 0 {
		return found[at : at+1], true
	}
	return found, false
}

// edge marks the ends of a name in the suffix array. A name that holds one only adds candidates.
const edge = "\n"

// matchIndexed tries only the names that hold the pattern's rarest part.
func (x *Index) matchIndexed(parts []string) (found []int) {
	if x.text == nil {
		x.starts = make([]int, len(x.names))
		for i := 1; i < len(x.names); i++ {
			x.starts[i] = x.starts[i-1] + len(edge) + len(x.names[i-1])
		}
		x.text = suffixarray.New([]byte(edge + strings.Join(x.names, edge) + edge))
	}
	for _, at := range x.rarest(parts) {
		i, atStart := slices.BinarySearch(x.starts, at)
		if !atStart {
			i--
		}
		if i >= 0 && matches(parts, x.names[i]) {
			found = append(found, i)
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// rarest returns a place in text inside, or at the first edge of, every name that may match.
func (x *Index) rarest(parts []string) []int {
	for most := 16; most < len(x.names); most *= 8 {
		for k, part := range parts {
			if part == "" {
				continue
			} else if k == 0 {
				part = edge + part
			} else if k == len(parts)-1 {
				part += edge
			}
			if places := x.text.Lookup([]byte(part), most); len(places) < most {
				return places
			}
		}
	}
	return x.starts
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
