package scenario

import (
	"fmt"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/internal/names"
	"github.com/lpsweep/lpsweep/internal/sweepfile"
	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/model"
)

// maxMatches bounds the entries that all the effects and outputs of a sweep name, and so its memory.
const maxMatches = 10_000_000

// namespace is a set of things that a sweep file names.
type namespace struct {
	noun     string
	index    *names.Index
	isFree   func(int) bool      // rows that patterns pass over; nil if there are none
	confused *namespace          // where a name that is not found here may belong
	matches  *int                // so far, in all of a model's namespaces
	byDotted map[string][]string // made when a table's heading needs it
}

// namespaces are those of a model. Constraints are the rows that are not free.
type namespaces struct{ variables, constraints, rows *namespace }

func newNamespaces(m *model.Model) namespaces {
	variables := &namespace{noun: "variable", index: names.NewIndex(m.VariableNames), matches: new(int)}
	rows := &namespace{noun: "constraint", index: names.NewIndex(m.RowNames), confused: variables, matches: variables.matches}
	variables.confused = rows
	constraints := *rows
	constraints.isFree = func(i int) bool { return isFreeRow(m, i) }
	return namespaces{variables, &constraints, rows}
}

func isFreeRow(m *model.Model, i int) bool {
	return math.IsInf(m.RowLower[i], 0) && math.IsInf(m.RowUpper[i], 0)
}

// find returns the positions that a name or pattern matches: at least one.
func (s *namespace) find(pattern string) ([]int, error) {
	found, exact := s.index.Match(pattern)
	if len(found) == 0 {
		return nil, userinput.Errorf("%q matches no %s%s", pattern, s.noun, s.hint(pattern))
	}
	if err := s.count(len(found)); err != nil {
		return nil, err
	}
	if s.isFree != nil {
		found = slices.DeleteFunc(found, s.isFree)
	}
	if len(found) > 0 {
		return found, nil
	}
	const uses = "with no right-hand side; only add.price and activities take free rows"
	if exact {
		return nil, userinput.Errorf("%q is a free row, %s", pattern, uses)
	}
	return nil, userinput.Errorf("%q matches only free rows, %s", pattern, uses)
}

func (s *namespace) count(matches int) error {
	if *s.matches += matches; *s.matches > maxMatches {
		return userinput.Errorf("takes the sweep past the limit of %d entries named in all; narrow the patterns", maxMatches)
	}
	return nil
}

func (s *namespace) hint(pattern string) string {
	if s.confused != nil {
		if found, _ := s.confused.index.Match(pattern); len(found) > 0 {
			return fmt.Sprintf("; %q is a %s", s.confused.index.Names()[found[0]], s.confused.noun)
		}
	}
	all := s.index.Names()
	if suggestion := names.Suggest(pattern, all); suggestion != "" || len(all) == 0 {
		return suggestion
	}
	return fmt.Sprintf("; the %ss have names such as %q", s.noun, all[:min(len(all), 3)])
}

// terms returns the entries that the patterns match, by index, each once with its last weight.
func (s *namespace) terms(patterns []sweepfile.Weighted) ([]model.Term, error) {
	var terms []model.Term
	for _, p := range patterns {
		found, err := s.find(p.Pattern)
		if err != nil {
			return nil, err
		}
		terms = slices.Grow(terms, len(found))
		for _, i := range found {
			terms = append(terms, model.Term{Index: i, Weight: p.Weight})
		}
		if len(terms) > 2*len(s.index.Names()) { // overlapping patterns must not pile up
			terms = merged(terms, lastWeight)
		}
	}
	return merged(terms, lastWeight), nil
}

func lastWeight(_, later float64) float64         { return later }
func sumOfWeights(earlier, later float64) float64 { return earlier + later }

// merged sorts terms by index in place, and combines the weights of those that share one.
func merged(terms []model.Term, combine func(earlier, later float64) float64) []model.Term {
	slices.SortStableFunc(terms, func(a, b model.Term) int { return a.Index - b.Index })
	kept := terms[:0]
	for _, t := range terms {
		if last := len(kept) - 1; last >= 0 && kept[last].Index == t.Index {
			kept[last].Weight = combine(kept[last].Weight, t.Weight)
		} else {
			kept = append(kept, t)
		}
	}
	return kept
}
