package scenario

import (
	"strings"
	"unicode"
)

// dotted returns a name in lower case as R's read.csv and data.frame rewrite it, with a dot for every
// character but letters, digits and underscores.
func dotted(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' {
			return unicode.ToLower(r)
		}
		return '.'
	}, name)
}

// beforeR returns the headings that R may have rewritten as text, such as rhs:cap[1] for rhs.cap.1.
func (h *headings) beforeR(text string) (headings []string) {
	if !strings.Contains(text, ".") || dotted(text) != strings.ToLower(text) {
		return nil
	}
	if h.byDotted == nil {
		h.byDotted = map[string][]string{}
		for _, name := range h.declared {
			for _, key := range []string{dotted(name), dotted(strings.ReplaceAll(name, "_", " "))} {
				if known := h.byDotted[key]; len(known) == 0 || known[len(known)-1] != name {
					h.byDotted[key] = append(known, name)
				}
			}
		}
	}
	if declared := h.byDotted[dotted(text)]; declared != nil {
		return declared
	}
	target, name, ok := cutTarget(strings.Replace(text, ".", ":", 1))
	if !ok {
		return nil
	}
	var sameCase []string
	for _, found := range h.family.spaceOf(target).namesDotted(dotted(name)) {
		headings = append(headings, target+":"+found)
		if lettersOf(found) == lettersOf(name) {
			sameCase = append(sameCase, target+":"+found)
		}
	}
	if sameCase != nil {
		return sameCase
	}
	return headings
}

func lettersOf(name string) string {
	return strings.Join(strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) }), "")
}

// namesDotted returns the names for which dotted gives key.
func (s *namespace) namesDotted(key string) []string {
	if s.byDotted == nil {
		s.byDotted = map[string][]string{}
		for _, name := range s.index.Names() {
			s.byDotted[dotted(name)] = append(s.byDotted[dotted(name)], name)
		}
	}
	return s.byDotted[key]
}
