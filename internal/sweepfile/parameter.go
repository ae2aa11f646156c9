package sweepfile

import (
	"math"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"
)

// Parameter is one table under [parameters]. A key that is left out is zero.
type Parameter struct {
	Name, Unit      string
	Base            *float64
	Range           []float64 // low and high
	Points          int64
	Step            float64
	Values, Weights []float64
	Effects         []Effect
}

// Place returns the parameter's key, for messages.
func (p *Parameter) Place() string { return toml.Key{"parameters", p.Name}.String() }

// Effect is one VERB.TARGET = NAMES.
type Effect struct {
	Verb   string // set, scale or add
	Target string // rhs, cost, lower, upper or price
	Names  []Weighted
}

func (f *File) readParameters(n *node) {
	if n == nil {
		return
	}
	if len(n.entries()) > MaxParameters {
		n.failf("there are %d, and the limit is %d", len(n.children), MaxParameters)
		return
	}
	for _, entry := range n.children {
		if !entry.isTable() {
			entry.failf("must be a table; put a parameter's keys under a heading such as [parameters.demand]")
		}
		f.Parameters = append(f.Parameters, f.readParameter(entry))
	}
}

func (f *File) readParameter(n *node) Parameter {
	p := Parameter{Name: n.name()}
	keys := n.fields("range", "points", "step", "values", "weights", "base", "unit", "set", "scale", "add")
	if k := keys["unit"]; k != nil {
		if p.Unit = k.text(); hasControl(p.Unit) {
			k.failf("holds a control character")
		}
	}
	if k := keys["base"]; k != nil {
		p.Base = new(k.number())
	}
	p.readValues(n, keys)
	f.fitToDesign(&p, n, keys)
	for _, verb := range []string{"set", "scale", "add"} {
		if k := keys[verb]; k != nil {
			p.readEffects(verb, k)
		}
	}
	if len(p.Effects) == 0 {
		n.failf(`has no effect; add one such as set.rhs = "ROW", scale.cost = "VARIABLE" or add.upper = "VARIABLE"`)
	}
	return p
}

func (p *Parameter) readValues(n *node, keys map[string]*node) {
	if k := keys["range"]; k != nil {
		if p.Range = k.numbers(k.value); len(p.Range) != 2 {
			k.failf("must be two numbers, [low, high], with a point for decimals; it has %d", len(p.Range))
		} else if p.Range[0] > p.Range[1] {
			k.failf("must run from low to high; write [%g, %g]", p.Range[1], p.Range[0])
		}
	}
	if k := keys["points"]; k != nil {
		if p.Points = k.whole(1, MaxScenarios); p.Points == 1 && len(p.Range) == 2 && p.Range[0] != p.Range[1] {
			k.failf("one point cannot be both ends of the range; give 2 or more, or values = [%g]", p.Range[0])
		}
	}
	if k := keys["step"]; k != nil {
		if p.Step = k.number(); p.Step <= 0 {
			k.failf("must be above 0")
		}
	}
	if k := keys["values"]; k != nil {
		if p.Values = k.numbers(k.value); len(p.Values) == 0 {
			k.failf("is empty; list at least one value")
		}
	}
	if k := keys["weights"]; k != nil {
		if p.Weights = k.numbers(k.value); len(p.Weights) == 0 || slices.Min(p.Weights) < 0 || slices.Max(p.Weights) == 0 {
			k.failf("must be 0 or more each, and not all 0")
		}
	}
	switch spaced := p.Points > 0 || p.Step > 0; {
	case p.Values != nil && (p.Range != nil || spaced):
		n.failf("has values, so it takes no range, points or step; keep one or the other")
	case p.Points > 0 && p.Step > 0:
		n.failf("has both points and step; keep one")
	case spaced && p.Range == nil:
		n.failf("needs range = [low, high] to go with its points or step")
	case p.Step > 0 && len(p.Range) == 2 && math.Floor((p.Range[1]-p.Range[0])/p.Step) >= MaxScenarios:
		keys["step"].failf("gives more than the limit of %d scenarios", MaxScenarios)
	}
}

// fitToDesign demands the keys that the design needs, and drops with a warning those it does not use.
func (f *File) fitToDesign(p *Parameter, n *node, keys map[string]*node) {
	design := f.Sweep.Design
	unused := func(reason string, names ...string) {
		for _, name := range names {
			if keys[name] != nil {
				f.warnf(keys[name], "not used, since the %s design %s", design, reason)
			}
		}
	}
	switch {
	case design == "table":
		unused("reads the values from its file", "points", "step", "values", "weights")
		p.Points, p.Step, p.Weights = 0, 0, nil
	case p.Range == nil && p.Values == nil:
		n.failf("has no values; give range = [low, high], or values = [...]")
	case f.Sweep.Sampled() && p.Range != nil:
		unused("draws from the whole range", "points", "step")
		if p.Points, p.Step = 0, 0; p.Weights != nil {
			keys["weights"].failf("the %s design draws evenly from a range; list values = [...] to weigh them", design)
		}
	case p.Range != nil && p.Points == 0 && p.Step == 0:
		n.failf("the %s design needs points or step beside range, such as points = 11", design)
	case design == "one-at-a-time":
		unused("has no probabilities", "weights")
		p.Weights = nil
	}
}

var targets = []string{"rhs", "cost", "lower", "upper", "price"}

func (p *Parameter) readEffects(verb string, n *node) {
	if !n.isTable() {
		n.failf("needs a target, as in %s.rhs; the targets are %s", verb, strings.Join(targets, ", "))
	}
	keys := n.fields(targets...)
	for _, target := range targets {
		switch k := keys[target]; {
		case k == nil:
		case target == "price" && verb != "add":
			k.failf("a price can only be added; write add.price")
		case verb == "scale" && k.isTable():
			k.failf("scale takes no weights; give a name or a list of names")
		default:
			p.Effects = append(p.Effects, Effect{verb, target, k.weighted()})
		}
	}
}
