package solver

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lpsweep/lpsweep/solver/internal/sparse"
)

// namesInReason is how many rows or variables a reason lists.
const namesInReason = 10

// name returns the name of a variable or, past those, of a row.
func (s *Solver) name(j int32) string {
	if i := int(j) - s.lp.N; i >= 0 {
		return nameOr(s.model.RowNames, i, "r")
	}
	return nameOr(s.model.VariableNames, int(j), "x")
}

func nameOr(names []string, k int, prefix string) string {
	if k < len(names) && names[k] != "" {
		return names[k]
	}
	return fmt.Sprintf("%s%d", prefix, k+1)
}

func (s *Solver) conflictReason() string {
	rows := s.entries[:0]
	for _, e := range s.proof.Terms {
		if i := e.Index - int32(s.lp.N); i >= 0 {
			rows = append(rows, sparse.Entry{Index: e.Index, Value: e.Value * cmp.Or(s.checker.RowSize(i), 1)})
		}
	}
	s.entries = rows
	return s.listHeaviest("rows in conflict: ", rows)
}

func (s *Solver) rayReason() string {
	s.entries = append(s.entries[:0], s.ray...)
	return s.listHeaviest("variables on the ray: ", s.entries)
}

// listHeaviest names the heaviest entries in the model's order, so that one set gives one text.
func (s *Solver) listHeaviest(title string, entries []sparse.Entry) string {
	slices.SortFunc(entries, func(a, b sparse.Entry) int {
		return cmp.Or(cmp.Compare(float32(math.Abs(b.Value)), float32(math.Abs(a.Value))), cmp.Compare(a.Index, b.Index))
	})
	count := 0
	for count < min(len(entries), namesInReason) && math.Abs(entries[count].Value) > 1e-9*math.Abs(entries[0].Value) {
		count++
	}
	entries = entries[:count]
	slices.SortFunc(entries, func(a, b sparse.Entry) int { return cmp.Compare(a.Index, b.Index) })
	names := make([]string, count)
	for k, e := range entries {
		names[k] = s.name(e.Index)
	}
	return title + strings.Join(names, ", ")
}
