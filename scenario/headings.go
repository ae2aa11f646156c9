package scenario

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lpsweep/lpsweep/internal/names"
	"github.com/lpsweep/lpsweep/internal/sweepfile"
	"github.com/lpsweep/lpsweep/internal/userinput"
)

const (
	labelColumn  = "label"
	headingRule  = "a column is headed by a parameter's name, rhs:ROW, cost:VARIABLE, lower:VARIABLE, upper:VARIABLE or label"
	keepNamesInR = "R keeps a heading as it is with check.names = FALSE"
)

var (
	targets       = []string{"rhs", "cost", "lower", "upper"}
	targetAliases = map[string]string{"ub": "upper", "up": "upper", "max": "upper", "lb": "lower", "lo": "lower", "min": "lower"} // for hints alone
)

// headings gives meaning to the names in a table's header.
type headings struct {
	declared []string
	position map[string]int      // of a declared parameter, by its lower case
	byDotted map[string][]string // the declared names; made when a heading needs it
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
	return target, strings.TrimSpace(name), ok && slices.Contains(targets, target)
}

func (h *headings) isKnown(text string) bool {
	if _, ok := h.parameter(text); ok || strings.EqualFold(text, labelColumn) {
		return true
	}
	target, name, ok := cutTarget(text)
	if ok {
		_, ok = h.family.spaceOf(target).index.Spelling(name)
	}
	return ok || h.beforeR(text) != nil
}

// resolve takes a heading that is known or has a target.
func (h *headings) resolve(text string) (heading, error) {
	if k, ok := h.parameter(text); ok {
		return heading{name: h.declared[k], parameter: k}, nil
	}
	if strings.EqualFold(text, labelColumn) {
		return heading{name: labelColumn}, nil
	}
	if original := h.beforeR(text); len(original) > 1 {
		return heading{}, userinput.Errorf("could stand for %q or %q; head it with the one that is meant (%s)", original[0], original[1], keepNamesInR)
	} else if len(original) == 1 {
		text = original[0]
	}
	if k, ok := h.parameter(text); ok {
		return heading{name: h.declared[k], parameter: k}, nil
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

// inModel returns the likeliest heading for a bare name of the model.
func (h *headings) inModel(text string) (heading string, ok bool) {
	for _, target := range []string{"rhs", "cost"} {
		if name, ok := h.family.spaceOf(target).index.Spelling(text); ok {
			return target + ":" + name, true
		}
	}
	return "", false
}

// hint suggests what was meant by a heading that is not known.
func (h *headings) hint(text string) string {
	if heading, ok := h.inModel(text); ok {
		return fmt.Sprintf("; did you mean %q?", heading)
	}
	if suggestion := names.Suggest(text, append(slices.Clip(h.declared), labelColumn)); suggestion != "" {
		return suggestion
	}
	at := strings.IndexAny(text, ":._- ") // the colon, or what took its place
	if at < 0 {
		return ""
	}
	target, name := strings.ToLower(text[:at]), strings.TrimSpace(text[at+1:])
	if !slices.Contains(targets, target) {
		for _, target := range []string{targetAliases[target], "rhs", "cost"} {
			if target != "" && text[at] == ':' && h.isKnown(target+":"+name) {
				return fmt.Sprintf("; did you mean %q?", target+":"+name)
			}
		}
		return ""
	}
	if h.isKnown(target + ":" + name) {
		return fmt.Sprintf("; did you mean %q?", target+":"+name)
	}
	space := h.family.spaceOf(target)
	hint := fmt.Sprintf("; write %s:NAME with a colon, and %q matches no %s%s", target, name, space.noun, space.hint(name))
	if text[at] == '.' {
		hint += " (" + keepNamesInR + ")"
	}
	return hint
}

// refusal is the error for a column whose heading means nothing.
func (h *headings) refusal(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		return userinput.Errorf("the header holds the number %.40s; a table has a row of headings, and under it one row for each scenario; %s", text, headingRule)
	}
	return userinput.Errorf("column %.100q is not a parameter%s (to leave a column out, start its heading with _)",
		text, cmp.Or(h.hint(text), "; "+headingRule))
}
