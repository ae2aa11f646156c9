package scenario

import (
	"fmt"

	"github.com/BurntSushi/toml"

	"github.com/lpsweep/lpsweep/internal/names"
	"github.com/lpsweep/lpsweep/internal/sweepfile"
	"github.com/lpsweep/lpsweep/internal/userinput"
)

const (
	maxOutputs       = 500_000
	maxDefaultSlopes = 16  // parameters, up to which every slope is recorded by default
	maxDefaultSize   = 200 // constraints plus variables, up to which all are recorded by default
)

// addOutputs resolves the [output] table, or the default where spec is nil.
func (p *Plan) addOutputs(spec *sweepfile.Output, spaces namespaces) error {
	parameters := make([]string, len(p.Parameters))
	for k, parameter := range p.Parameters {
		parameters[k] = parameter.Name
	}
	slopes := &namespace{noun: "parameter", index: names.NewIndex(parameters), matches: new(int)}
	if spec == nil || !hasKey(spec.Lists, "slopes") {
		p.recordDefaultSlopes(slopes)
	}
	if spec == nil {
		p.recordDefaults(spaces)
		return nil
	}
	for _, list := range []struct {
		key   string
		space *namespace
		kinds []OutputKind
	}{
		{"slopes", slopes, []OutputKind{Slope}},
		{"variables", spaces.variables, []OutputKind{Value}},
		{"reduced_costs", spaces.variables, []OutputKind{ReducedCost}},
		{"duals", spaces.constraints, []OutputKind{Dual}},
		{"slacks", spaces.constraints, []OutputKind{Slack}},
		{"activities", spaces.rows, []OutputKind{Activity}},
		{"rhs_ranges", spaces.constraints, []OutputKind{RHSLow, RHSHigh}},
		{"cost_ranges", spaces.variables, []OutputKind{CostLow, CostHigh}},
	} {
		indices, err := list.space.findAll(spec.Lists[list.key])
		if err != nil {
			return fmt.Errorf("output.%s: %w", list.key, err)
		}
		if len(p.Outputs)+len(list.kinds)*len(indices)+len(spec.Totals) > maxOutputs {
			return userinput.Errorf("output: asks for more than the limit of %d columns; narrow the patterns, or sum variables with totals", maxOutputs)
		}
		for _, kind := range list.kinds {
			for _, i := range indices {
				p.record(kind, list.space, i)
			}
		}
	}
	return p.recordTotals(spec.Totals, spaces.variables)
}

func hasKey[V any](m map[string]V, key string) bool {
	_, ok := m[key]
	return ok
}

// findAll returns what the patterns match, each once, in the order asked for.
func (s *namespace) findAll(patterns []string) (all []int, err error) {
	seen := make([]bool, len(s.index.Names()))
	for _, pattern := range patterns {
		found, err := s.find(pattern)
		if err != nil {
			return nil, err
		}
		for _, i := range found {
			if !seen[i] {
				seen[i], all = true, append(all, i)
			}
		}
	}
	return all, nil
}

func (p *Plan) record(kind OutputKind, space *namespace, i int) {
	subject := space.index.Names()[i]
	p.Outputs = append(p.Outputs, Output{Kind: kind, Column: string(kind) + "_" + subject, Subject: subject, Index: i})
}

func (p *Plan) recordDefaultSlopes(parameters *namespace) {
	if len(p.Parameters) <= maxDefaultSlopes {
		for k := range p.Parameters {
			p.record(Slope, parameters, k)
		}
	}
}

func (p *Plan) recordDefaults(spaces namespaces) {
	var constraints []int
	for i := range p.base.NumRows() {
		if !isFreeRow(p.base, i) {
			constraints = append(constraints, i)
		}
	}
	if len(constraints)+p.base.NumVariables() > maxDefaultSize {
		p.notef(`no variables or duals are recorded, since the model has over %d rows plus columns; `+
			`ask for them under [output], as in variables = "*" and duals = ["NAME", "PREFIX*"]`, maxDefaultSize)
		return
	}
	for j := range p.base.NumVariables() {
		p.record(Value, spaces.variables, j)
	}
	for _, i := range constraints {
		p.record(Dual, spaces.constraints, i)
	}
}

func (p *Plan) recordTotals(totals []sweepfile.Total, variables *namespace) error {
	for _, total := range totals {
		terms, err := variables.terms(total.Terms)
		if err != nil {
			return fmt.Errorf("%s: %w", toml.Key{"output", "totals", total.Name}, err)
		}
		p.Outputs = append(p.Outputs, Output{Kind: Total, Column: string(Total) + "_" + total.Name, Subject: total.Name, Terms: terms})
	}
	return nil
}
