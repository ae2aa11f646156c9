package names

import (
	"fmt"
	"strings"
)

// longestCompared bounds the work of a suggestion, which is quadratic in a name's length.
const longestCompared = 120

// Suggest returns `; did you mean "NAME"?` for the candidate nearest to a mistyped name or
// pattern, or "" if none is near.
func Suggest(typed string, candidates []string) string {
	if nearest, ok := Nearest(typed, candidates); ok {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	return ""
}

// Nearest returns the candidate that takes the fewest edits to reach from typed, if it takes few.
// For a pattern with stars at its ends only, it returns a pattern.
func Nearest(typed string, candidates []string) (string, bool) {
	if len(typed) > longestCompared {
		return "", false
	}
	literal := len(typed) - strings.Count(typed, "*")
	s := speller{pattern: strings.ToLower(typed)}
	best, fewest := -1, max(literal/2, min(literal-1, 1))+1
	for i, candidate := range candidates {
		if len(candidate) > 2*longestCompared {
			continue
		}
		if edits := s.distance(strings.ToLower(candidate), fewest); edits < fewest {
			best, fewest = i, edits
		}
	}
	if best < 0 {
		return "", false
	}
	return withStars(typed, candidates[best]), true
}

// withStars returns the part of name that is most like typed's text, with typed's outer stars.
func withStars(typed, name string) string {
	core := strings.Trim(typed, "*")
	if core == typed || strings.Contains(core, "*") {
		return name
	}
	openStart, openEnd := typed[0] == '*', typed[len(typed)-1] == '*'
	s := speller{pattern: strings.ToLower(core)}
	best, lowest := name, -1
	for from := range name {
		for to := range name + " " {
			if to <= from || (!openStart && from > 0) || (!openEnd && to < len(name)) {
				continue
			}
			edits := s.distance(strings.ToLower(name[from:to]), len(core)+1)
			score := edits*len(name) + max(to-from-len(core), len(core)-to+from)
			if lowest < 0 || score < lowest {
				best, lowest = strings.Replace(typed, core, name[from:to], 1), score
			}
		}
	}
	return best
}

// speller measures edit distances from one pattern, in which a star takes any text for free.
type speller struct {
	pattern string
	rows    [3][]int
}

// distance counts insertions, deletions, changes and swaps of neighbours. It may give up at limit.
func (s *speller) distance(name string, limit int) int {
	p := s.pattern
	if s.rows[0] == nil {
		s.rows = [3][]int{make([]int, len(p)+1), make([]int, len(p)+1), make([]int, len(p)+1)}
	}
	older, old, row := s.rows[0], s.rows[1], s.rows[2]
	row[0] = 0
	for i := range len(p) {
		row[i+1] = row[i] + unless(p[i] == '*')
	}
	for j := range len(name) {
		older, old, row = old, row, older
		row[0] = j + 1
		least := row[0]
		for i := range len(p) {
			gap := unless(p[i] == '*')
			row[i+1] = min(row[i]+gap, old[i+1]+gap, old[i]+unless(p[i] == name[j]))
			if i > 0 && j > 0 && p[i] == name[j-1] && p[i-1] == name[j] {
				row[i+1] = min(row[i+1], older[i-1]+1)
			}
			least = min(least, row[i+1])
		}
		if least > limit {
			return limit
		}
	}
	return row[len(p)]
}

func unless(free bool) int {
	if free {
		return 0
	}
	return 1
}
