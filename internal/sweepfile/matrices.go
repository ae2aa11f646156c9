package sweepfile

import (
	"math"
	"slices"
	"strings"

	"github.com/lpsweep/lpsweep/model"
)

var relationAliases = map[string]string{"≤": "<=", "=<": "<=", "≥": ">=", "=>": ">=", "==": "="}

func readMatrices(n *node, keys map[string]*node) *model.Model {
	for _, key := range []string{"c", "A", "b"} {
		if keys[key] == nil {
			n.failf("has no %s; a model in matrices needs c, A, b and relations", key)
			return nil
		}
	}
	c, a, b := keys["c"], keys["A"], keys["b"]
	costs, rows, sides := c.numbers(c.value), a.list(a.value, "[[1, 2], [3, 4]]"), b.list(b.value, "[10, 20]")
	if len(sides) != len(rows) {
		b.failf("has %d entries, but A has %d rows", len(sides), len(rows))
	}
	relations := readRelations(n, keys["relations"], len(rows))
	variables := readNames(keys["variable_names"], len(costs), "entries in c")
	constraints := readNames(keys["constraint_names"], len(rows), "rows in A")

	var builder model.Builder
	if k := keys["constant"]; k != nil {
		builder.Constant = k.number()
	}
	for j := 0; j < len(costs) && *n.fault == nil; j++ {
		builder.AddVariable(variables[j], costs[j], 0, math.Inf(1))
	}
	for i := 0; i < len(rows) && *n.fault == nil; i++ {
		lower, upper := math.Inf(-1), math.Inf(1)
		if relations[i] != "<=" {
			lower = b.limit(sides[i])
		}
		if relations[i] != ">=" {
			upper = b.limit(sides[i])
		}
		builder.AddRow(constraints[i], lower, upper, readMatrixRow(a, i, rows[i], len(costs)))
	}
	return build(n, &builder)
}

func readMatrixRow(a *node, i int, row any, variables int) (terms []model.Term) {
	if entries, ok := row.([]any); !ok {
		a.failf("must be a list of rows such as [[1, 2], [3, 4]], but row %d is %s", i+1, describe(row))
	} else if len(entries) != variables {
		a.failf("row %d has %d entries, but c has %d", i+1, len(entries), variables)
	}
	for j, weight := range a.numbers(row) {
		if weight != 0 {
			terms = append(terms, model.Term{Index: j, Weight: weight})
		}
	}
	return terms
}

func readRelations(parent, n *node, rows int) []string {
	if n == nil {
		if rows > 0 {
			parent.failf(`has no relations; add relations = "<=" (or ">=" or "="), or a list with one for each row`)
		}
		return nil
	}
	relations := n.texts()
	for i, written := range relations {
		if relations[i] = strings.TrimSpace(written); relationAliases[relations[i]] != "" {
			relations[i] = relationAliases[relations[i]]
		}
		if !slices.Contains([]string{"<=", ">=", "="}, relations[i]) {
			n.failf(`%q is none of "<=", ">=" and "="`, written)
		}
	}
	if _, forAll := n.value.(string); forAll {
		return slices.Repeat(relations, rows)
	}
	if len(relations) != rows {
		n.failf("has %d entries, but A has %d rows", len(relations), rows)
	}
	return relations
}

// readNames returns count names, which are empty if n is nil.
func readNames(n *node, count int, counted string) []string {
	if n == nil {
		return make([]string, count)
	}
	list := n.texts()
	if len(list) != count {
		n.failf("has %d names, but there are %d %s", len(list), count, counted)
	}
	for i, name := range list {
		if fault := nameFault(name); fault != "" {
			n.failf("name %d %s", i+1, fault)
		}
	}
	return list
}
