package analysis

import (
	"context"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// Conflict is a set of rows and bounds that no point meets.
type Conflict struct {
	Constraints []string `json:"constraints"`
	Bounds      []string `json:"bounds"`
	Limits      []Limit  `json:"limits"` // the same, with the side of each that takes part
	// Irreducible says that the rest were shown to be feasible without any one of the limits.
	Irreducible bool `json:"irreducible"`
}

// Limit is one side of a row or one bound of a variable.
type Limit struct {
	Kind     string `json:"kind"` // constraint or bound
	Name     string `json:"name"`
	Relation string `json:"relation"` // <= or >=
	Value    Number `json:"value"`
}

// member is one limit of a variable or, past the variables, of a row.
type member struct {
	index int
	upper bool
}

func membersOf(proof []model.Term) []member {
	members := make([]member, len(proof))
	for k, t := range proof {
		members[k] = member{t.Index, t.Weight > 0}
	}
	return members
}

// mostForCarefulFilter bounds the entries of a model on which each trial may be a cold solve.
const mostForCarefulFilter = 20_000

// findConflict reduces a proof. If that one is too delicate for the filter, it starts again from
// every limit of the model.
func findConflict(ctx context.Context, m *model.Model, proof []model.Term) (members []member, irreducible bool, err error) {
	members, irreducible, err = irreducibleConflict(ctx, m, proof)
	if irreducible || err != nil || len(m.A.Value) > mostForCarefulFilter {
		return members, irreducible, err
	}
	if careful, proved, err := carefulConflict(ctx, m, members); proved || err != nil {
		return careful, proved, err
	}
	return members, false, nil
}

// carefulConflict is a deletion filter that trusts no proof to name all that it needs: limits go
// only if the rest conflict when solved from nothing. It drops them in blocks, the suspects last.
func carefulConflict(ctx context.Context, m *model.Model, suspects []member) (members []member, irreducible bool, err error) {
	for index := range m.NumVariables() + m.NumRows() {
		lower, upper := limits(m, index)
		for side, value := range []float64{lower, upper} {
			if limit := (member{index, side == 1}); !math.IsInf(value, 0) && !slices.Contains(suspects, limit) {
				members = append(members, limit)
			}
		}
	}
	members, irreducible = append(members, suspects...), true
	for needed, block := 0, len(members)-len(suspects); needed < len(members); {
		block = max(1, min(block, len(members)-needed))
		rest := slices.Concat(members[:needed], members[needed+block:])
		status, err := statusAlone(ctx, m, rest)
		switch {
		case err != nil:
			return nil, false, err
		case status == solver.Infeasible:
			members, block = rest, 2*block
		case block > 1:
			block /= 2
		default:
			needed, irreducible = needed+1, irreducible && status == solver.Optimal
		}
	}
	slices.SortStableFunc(members, func(a, b member) int { return a.index - b.index })
	status, err := statusAlone(ctx, m, members)
	return members, irreducible && status == solver.Infeasible, err
}

// irreducibleConflict drops from a proof every limit that the others can do without (Chinneck's
// deletion filter). A proof that is one row of a simplex tableau has nothing to spare but rounding
// noise, so most trials take one pivot, on a model that holds only the proof's rows.
func irreducibleConflict(ctx context.Context, m *model.Model, proof []model.Term) (members []member, irreducible bool, err error) {
	f, err := newFilter(m, membersOf(proof))
	if err != nil {
		return nil, false, err
	}
	if result, err := f.solver.Solve(ctx); err != nil || result.Status != solver.Infeasible {
		return f.members, false, err // infeasible by less than the solver's tolerance
	}
	irreducible = true
	for k := range f.members {
		if !f.kept[k] {
			continue
		}
		f.set(k, false)
		result, err := f.solver.Solve(ctx)
		switch {
		case err != nil:
			return nil, false, err
		case result.Status == solver.Infeasible:
			f.keepOnly(membersOf(f.solver.Proof()))
		default:
			f.set(k, true)
			irreducible = irreducible && result.Status == solver.Optimal
		}
	}
	for k, limit := range f.members {
		if f.kept[k] {
			members = append(members, limit)
		}
	}
	status, err := statusAlone(ctx, m, members)
	return members, irreducible && status == solver.Infeasible, err
}

// statusAlone solves from nothing with only the given limits. A set that is not infeasible here
// misses by so little that whoever takes it to a solver would not see the conflict.
func statusAlone(ctx context.Context, m *model.Model, members []member) (solver.Status, error) {
	n, size := m.NumVariables(), m.NumVariables()+m.NumRows()
	lower, upper := slices.Repeat([]float64{math.Inf(-1)}, size), slices.Repeat([]float64{math.Inf(1)}, size)
	for _, limit := range members {
		if low, high := limits(m, limit.index); limit.upper {
			upper[limit.index] = high
		} else {
			lower[limit.index] = low
		}
	}
	alone := *m
	alone.Cost, alone.Lower, alone.Upper, alone.RowLower, alone.RowUpper = make([]float64, n), lower[:n], upper[:n], lower[n:], upper[n:]
	s, err := solver.New(&alone, solver.Options{})
	if err != nil {
		return solver.Error, err
	}
	result, err := s.Solve(ctx)
	return result.Status, err
}

func describeConflict(m *model.Model, members []member, irreducible bool) *Conflict {
	c := &Conflict{Constraints: []string{}, Bounds: []string{}, Irreducible: irreducible}
	var bounds []Limit
	for _, limit := range members {
		lower, upper := limits(m, limit.index)
		entry := Limit{Relation: ">=", Value: Number(lower)}
		if limit.upper {
			entry = Limit{Relation: "<=", Value: Number(upper)}
		}
		if i := limit.index - m.NumVariables(); i >= 0 {
			entry.Kind, entry.Name = "constraint", m.RowNames[i]
			c.Constraints, c.Limits = append(c.Constraints, entry.Name), append(c.Limits, entry)
		} else {
			entry.Kind, entry.Name = "bound", m.VariableNames[limit.index]
			c.Bounds, bounds = append(c.Bounds, entry.Name), append(bounds, entry)
		}
	}
	c.Constraints, c.Bounds, c.Limits = slices.Compact(c.Constraints), slices.Compact(c.Bounds), append(c.Limits, bounds...)
	return c
}
