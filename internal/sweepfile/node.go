package sweepfile

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/lpsweep/lpsweep/internal/names"
	"github.com/lpsweep/lpsweep/internal/userinput"
)

// Infinity is the size from which a number counts as infinite, as in model files.
const Infinity = 1e20

// node is one value of a TOML document. Its readers note the document's first fault and return a
// zero value, so that a caller reads on and asks for the fault once.
type node struct {
	key      string
	value    any
	parent   *node
	children []*node // of a table, in file order
	defined  *definition
	fault    *error
}

// place returns the node's dotted key.
func (n *node) place() string {
	var key toml.Key
	for ; n.parent != nil; n = n.parent {
		key = append(key, n.key)
	}
	slices.Reverse(key)
	return key.String()
}

func (n *node) failf(format string, args ...any) {
	if *n.fault != nil {
		return
	}
	if *n.fault = userinput.Errorf(format, args...); n.parent != nil {
		*n.fault = fmt.Errorf("%s: %w", n.place(), *n.fault)
	}
}

func (n *node) isTable() bool {
	_, ok := n.value.(map[string]any)
	return ok
}

// entries returns the members of a table whose keys are the user's own names.
func (n *node) entries() []*node {
	if _, ok := n.value.([]map[string]any); ok {
		n.failf("double brackets make a list of tables; use single brackets and a name for each, as in [parameters.demand]")
	} else if !n.isTable() {
		n.failf("must be a table, not %s", describe(n.value))
	}
	return n.children
}

// homes says where the keys go that are most often put under the wrong heading.
var homes = map[string]string{
	"file": "under [model]", "sense": "under [model]", "relax": "under [model]", "objective": "under [model]",
	"constraints": "in the heading [model.constraints]", "bounds": "in the heading [model.bounds]",
	"design": "under [sweep]", "samples": "under [sweep]", "seed": "under [sweep]", "table": "under [sweep]",
	"variables": "under [output]", "duals": "under [output]", "totals": "under [output]",
}

// fields returns the members of a table by key. A key may be in any letter case.
func (n *node) fields(keys ...string) map[string]*node {
	fields := map[string]*node{}
	for _, child := range n.entries() {
		at := slices.IndexFunc(keys, func(key string) bool { return strings.EqualFold(key, child.key) })
		switch {
		case at < 0 && homes[strings.ToLower(child.key)] != "":
			n.failf("unknown key %q; it belongs %s", child.key, homes[strings.ToLower(child.key)])
		case at < 0:
			n.failf("unknown key %q%s", child.key, hint(child.key, keys, "keys here"))
		case fields[keys[at]] != nil:
			first := fields[keys[at]]
			n.failf("%q on line %d and %q on line %d are the same key; keep one", first.key, first.defined.line, child.key, child.defined.line)
		default:
			fields[keys[at]] = child
		}
	}
	return fields
}

func hint(typed string, choices []string, what string) string {
	if suggestion := names.Suggest(typed, choices); suggestion != "" {
		return suggestion
	}
	return fmt.Sprintf("; the %s are %s", what, strings.Join(choices, ", "))
}

func (n *node) text() string {
	s, ok := n.value.(string)
	if !ok {
		n.mismatch("text in quotes", n.value)
	}
	return s
}

func (n *node) mismatch(want string, got any) {
	if n.isTable() && len(n.children) > 0 {
		n.failf("must be %s, not a table; a name with a dot needs quotes, as in %q", want, n.key+"."+n.children[0].key)
	}
	n.failf("must be %s, not %s", want, describe(got))
}

// keyword returns the choice that the text spells, in any letter case, or that an alias stands for.
func (n *node) keyword(choices []string, aliases map[string]string) string {
	word := strings.NewReplacer("_", "-", " ", "-").Replace(strings.ToLower(strings.TrimSpace(n.text())))
	if choice, ok := aliases[word]; ok {
		return choice
	}
	if !slices.Contains(choices, word) {
		n.failf("unknown value %q%s", n.text(), hint(word, choices, "choices"))
	}
	return word
}

func (n *node) boolean() bool {
	b, ok := n.value.(bool)
	if !ok {
		n.mismatch("true or false", n.value)
	}
	return b
}

// limit reads a value of n as a number that may be infinite.
func (n *node) limit(value any) float64 {
	var x float64
	switch v := value.(type) {
	case int64:
		x = float64(v)
	case float64:
		x = v
	default:
		n.mismatch("a number", value)
	}
	switch {
	case math.IsNaN(x):
		n.failf("must be a number, not nan")
		return 0
	case math.Abs(x) >= Infinity:
		return math.Copysign(math.Inf(1), x)
	case x == 0:
		return 0 // never -0
	}
	return x
}

// finite reads a value of n as a finite number.
func (n *node) finite(value any) float64 {
	x := n.limit(value)
	if math.IsInf(x, 0) {
		n.failf("must be finite (under 1e20 in size), not %s", describe(value))
		return 0
	}
	return x
}

func (n *node) number() float64 { return n.finite(n.value) }

// whole reads a whole number, which may be written like 1e6.
func (n *node) whole(least, most int64) int64 {
	i, ok := n.value.(int64)
	if x, isFloat := n.value.(float64); isFloat && x == math.Trunc(x) && math.Abs(x) < 1<<63 {
		i, ok = int64(x), true
	}
	if !ok || i < least || i > most {
		n.failf("must be a whole number from %d to %d, not %s", least, most, describe(n.value))
		return least
	}
	return i
}

func (n *node) list(value any, example string) []any {
	list, ok := value.([]any)
	if !ok {
		n.failf("must be a list such as %s, not %s", example, describe(value))
	}
	return list
}

// numbers reads a value of n as a list of finite numbers.
func (n *node) numbers(value any) []float64 {
	list := n.list(value, "[1, 2.5]")
	numbers := make([]float64, len(list))
	for i, item := range list {
		numbers[i] = n.finite(item)
	}
	return numbers
}

// texts reads one string or a list of them.
func (n *node) texts() []string {
	list, ok := n.value.([]any)
	if !ok {
		list = []any{n.value}
	}
	texts := make([]string, len(list))
	for i, item := range list {
		if texts[i], ok = item.(string); !ok {
			n.failf("must be text in quotes or a list of such, not %s", describe(item))
		}
	}
	return texts
}

func describe(value any) string {
	switch v := value.(type) {
	case string:
		if _, err := strconv.ParseFloat(v, 64); err == nil {
			return fmt.Sprintf("the text %.60q (a number takes no quotes)", v)
		}
		return fmt.Sprintf("the text %.60q", v)
	case int64, bool:
		return fmt.Sprint(v)
	case float64:
		return strings.ToLower(strconv.FormatFloat(v, 'g', -1, 64))
	case []any, []map[string]any:
		return "a list"
	case map[string]any:
		return "a table"
	}
	return "a date or time"
}
