package sweepfile

import (
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lpsweep/lpsweep/internal/expression"
	"github.com/lpsweep/lpsweep/internal/names"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/modelfile"
)

var (
	senseAliases = map[string]string{"min": "minimize", "minimise": "minimize", "max": "maximize", "maximise": "maximize"}

	// modelForms lists the keys of each way to give a model.
	modelForms = [][]string{
		{"file"},
		{"objective", "constraints"},
		{"c", "A", "b", "relations", "variable_names", "constraint_names", "constant"},
	}
)

func (f *File) readModel(n *node, folder string) {
	keys := n.fields(append(slices.Concat(modelForms...), "sense", "relax", "bounds", "name")...)
	var given []string // one key of each form that is used
	for _, form := range modelForms {
		if at := slices.IndexFunc(form, func(key string) bool { return keys[key] != nil }); at >= 0 {
			given = append(given, form[at])
		}
	}
	relax := keys["relax"] != nil && keys["relax"].boolean() || f.relaxed
	switch {
	case len(given) == 0:
		n.failf(`needs file = "NAME.mps", or an objective with [model.constraints], or the matrices c, A and b`)
	case len(given) > 1:
		n.failf("has both %s and %s; give a file, expressions or matrices, and only one of them", given[0], given[1])
	case given[0] == "file":
		f.readModelFile(keys["file"], folder, relax)
	case slices.Contains(modelForms[1], given[0]):
		f.Model = readExpressions(n, keys)
	default:
		f.Model = readMatrices(n, keys)
	}
	if *n.fault != nil {
		return
	}
	if k := keys["name"]; k != nil {
		f.Model.Name = k.text()
	}
	if k := keys["sense"]; k != nil {
		if f.Model.Sense = model.Minimize; k.keyword([]string{"minimize", "maximize"}, senseAliases) == "maximize" {
			f.Model.Sense = model.Maximize
		}
	}
	if k := keys["bounds"]; k != nil {
		f.readBounds(k)
	}
}

func (f *File) readModelFile(n *node, folder string, relax bool) {
	path := n.path(folder)
	if *n.fault != nil {
		return
	}
	var warnings []string
	var err error
	switch {
	case !strings.EqualFold(filepath.Ext(uncompressed(path)), ".toml"):
		f.Model, warnings, err = modelfile.Read(path, modelfile.Options{Relax: relax})
	case f.included:
		n.failf("a TOML file that serves as a model cannot name another TOML file; name the model itself")
	default:
		other := &File{included: true, relaxed: relax}
		err = other.read(path, true)
		f.Model, warnings = other.Model, other.Warnings
	}
	if f.Warnings = append(f.Warnings, warnings...); err != nil {
		n.failf("%w", err)
	}
}

// readExpressions numbers the variables in order of first appearance, the objective first.
func readExpressions(n *node, keys map[string]*node) *model.Model {
	var b model.Builder
	position := map[string]int{}
	if k := keys["objective"]; k == nil || strings.TrimSpace(k.text()) == "" {
		n.failf(`has no objective; add one such as objective = "3 x + 2 y", or "0" to seek any feasible point`)
	} else if objective, err := expression.Parse(k.text()); err != nil {
		k.failf("%w", err)
	} else {
		b.Constant = objective.Constant
		for _, t := range objective.Terms {
			position[t.Name] = b.AddVariable(t.Name, t.Weight, 0, math.Inf(1))
		}
	}
	if k := keys["constraints"]; k != nil {
		for _, constraint := range k.entries() {
			row, err := expression.ParseRow(constraint.text())
			if err != nil {
				constraint.failf("%w", err)
			}
			terms := make([]model.Term, len(row.Terms))
			for i, t := range row.Terms {
				if _, known := position[t.Name]; !known {
					position[t.Name] = b.AddVariable(t.Name, 0, 0, math.Inf(1))
				}
				terms[i] = model.Term{Index: position[t.Name], Weight: t.Weight}
			}
			b.AddRow(constraint.name(), row.Lower, row.Upper, terms)
		}
	}
	return build(n, &b)
}

func build(n *node, b *model.Builder) *model.Model {
	m, err := b.Model()
	if err != nil {
		n.failf("%w", err)
	}
	return m
}

// readBounds applies NAME = [lower, upper] in file order, so a name can amend a pattern above it.
func (f *File) readBounds(n *node) {
	m := f.Model
	index := names.NewIndex(m.VariableNames)
	for _, entry := range n.entries() {
		pair, _ := entry.value.([]any)
		if len(pair) != 2 {
			entry.mismatch("[lower, upper], such as [0, 10] or [-inf, inf]", entry.value)
			return
		}
		lower, upper := entry.limit(pair[0]), entry.limit(pair[1])
		if math.IsInf(lower, 1) || math.IsInf(upper, -1) {
			entry.failf("the lower bound cannot be inf, nor the upper bound -inf")
		} else if lower > upper {
			f.warnf(entry, "the lower bound is above the upper, which makes the model infeasible")
		}
		found, _ := index.Match(entry.key)
		if len(found) == 0 {
			n.failf("%q matches no variable%s", entry.key, names.Suggest(entry.key, m.VariableNames))
			return
		}
		for _, j := range found {
			m.Lower[j], m.Upper[j] = lower, upper
		}
	}
}
