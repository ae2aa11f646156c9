package naming

import (
	"strconv"
	"strings"
)

// Uniquer hands out names that differ from each other and from those it began with.
type Uniquer struct {
	taken Table
	last  map[string]int // the last number tried for a stem, so that n clashes cost n tries
}

// NewUniquer returns a Uniquer that avoids the given names.
func NewUniquer(taken []string) *Uniquer {
	u := &Uniquer{last: map[string]int{}}
	u.taken.Reserve(len(taken))
	for _, name := range taken {
		u.taken.Add([]byte(name))
	}
	return u
}

// Take returns stem if it is free, else the first free one of stem_2, stem_3, ...
func (u *Uniquer) Take(stem string) string {
	for name := stem; ; {
		if _, added := u.taken.Add([]byte(name)); added {
			return name
		}
		u.last[stem] = max(u.last[stem], 1) + 1
		name = stem + "_" + strconv.Itoa(u.last[stem])
	}
}

// Rule returns a name as a format can hold it: unchanged if it can already. What it returns must
// stay legal with a suffix such as _2.
type Rule func(name string) string

// Adapt applies a rule to distinct names and keeps them distinct. A legal name never changes.
func Adapt(list []string, rule Rule) []string {
	adapted := make([]string, len(list))
	var unique *Uniquer
	for k, name := range list {
		if adapted[k] = rule(name); adapted[k] != name {
			if unique == nil {
				unique = NewUniquer(list)
			}
			adapted[k] = unique.Take(adapted[k])
		}
	}
	return adapted
}

// Shorten cuts a name of over limit bytes, and leaves room for suffixes.
func Shorten(name string, limit int) string {
	if len(name) > limit {
		return strings.ToValidUTF8(name[:limit-25], "")
	}
	return name
}

// Underscore replaces each character that is not allowed, and each invalid byte, with _.
func Underscore(name string, allowed func(rune) bool) string {
	return strings.Map(func(r rune) rune {
		if r == '\ufffd' || !allowed(r) {
			return '_'
		}
		return r
	}, name)
}
