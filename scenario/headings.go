package scenario

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lpsweep/lpsweep/internal/names"
	"github.com/lpsweep/lpsweep/internal/sweepfile"
)

const (
	labelColumn = "label"
	headingRule = "a column is headed by a parameter's name, rhs:ROW, cost:VARIABLE, lower:VARIABLE, upper:VARIABLE or label"
)

// headings gives meaning to the names in a table's header.
type headings struct {
	declared []string
	position map[string]int // of a declared parameter, by its lower case
	family   *familyBuilder
}

// heading is the label, a declared parameter, or a parameter with the given effect.
type heading struct {
	name      string // as the sweep file or the model spells it
	parameter int
	effect    *sweepfile.Effect
}

func newHeadings(declared []Parameter, family *familyBuilder) *headings {
	h := &headings{position: map[string]int{}, family: family}
	for k, q := range declared {
		h.declared, h.position[strings.ToLower(q.Name)] = append(h.declared, q.Name), k
	}
	return h
}

// isPassedOver reports whether a column has no name, is marked by its user, or is the index that pandas saves.
func isPassedOver(text string, column int) bool {
	return text == "" || text[0] == '_' || (column == 0 && text == "Unnamed: 0")
}

// parameter finds a declared parameter in any letter case, and with spaces for its underscores.
func (h *headings) parameter(text string) (k int, ok bool) {
	key := strings.ToLower(text)
	if k, ok = h.position[key]; !ok {
		k, ok = h.position[strings.Join(strings.Fields(key), "_")]
	}
	return k, ok
}

// cutTarget splits rhs:NAME and the like.
func cutTarget(text string) (target, name string, ok bool) {
	target, name, ok = strings.Cut(text, ":")
	target = strings.ToLower(strings.TrimSpace(target))
	return target, strings.TrimSpace(name), ok && slices.Contains([]string{"rhs", "cost", "lower", "upper"}, target)
}

func (h *headings) isKnown(text string) bool {
	if _, ok := h.parameter(text); ok || strings.EqualFold(text, labelColumn) {
		return true
	}
	target, name, ok := cutTarget(text)
	if ok {
		_, ok = h.family.spaceOf(target).index.Spelling(name)
	}
	return ok
}

// resolve takes a heading that is known or has a target.
func (h *headings) resolve(text string) (heading, error) {
	if k, ok := h.parameter(text); ok {
		return heading{name: h.declared[k], parameter: k}, nil
	}
	if strings.EqualFold(text, labelColumn) {
		return heading{name: labelColumn}, nil
	}
	target, name, _ := cutTarget(text)
	space := h.family.spaceOf(target)
	name, _ = space.index.Spelling(name)
	if _, err := space.find(name); err != nil {
		return heading{}, err
	}
	effect := sweepfile.Effect{Verb: "set", Target: target, Names: []sweepfile.Weighted{{Pattern: name, Weight: 1}}}
	return heading{name: target + ":" + name, effect: &effect}, nil
}

func (h *headings) hint(text string) string {
	for _, target := range []string{"rhs", "cost"} {
		if name, ok := h.family.spaceOf(target).index.Spelling(text); ok {
			return fmt.Sprintf("; did you mean %q?", target+":"+name)
		}
	}
	return names.Suggest(text, append(slices.Clip(h.declared), labelColumn))
}
