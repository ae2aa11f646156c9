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

// findConflict reduces a proof. If that one is too delicate for the filter, it tries the proofs
// that each method finds when there is no objective.
func findConflict(ctx context.Context, m *model.Model, proof []model.Term) (members []member, irreducible bool, err error) {
	members, irreducible, err = irreducibleConflict(ctx, m, proof)
	for _, method := range []solver.Method{solver.Primal, solver.Dual} {
		if irreducible || err != nil {
			break
		}
		plain := m.Clone()
		clear(plain.Cost)
		s, err := solver.New(plain, solver.Options{Method: method})
		if err != nil {
			return nil, false, err
		}
		if result, err := s.Solve(ctx); err != nil {
			return nil, false, err
		} else if result.Status != solver.Infeasible {
			continue
		}
		if other, proved, err := irreducibleConflict(ctx, m, s.Proof()); proved || err != nil {
			return other, proved, err
		}
	}
	return members, irreducible, err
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
	return members, irreducible, nil
}

// filter is a model with no objective and no limits but those of the members that are kept.
type filter struct {
	original *model.Model
	members  []member
	kept     []bool

	solver       *solver.Solver
	n            int         // its variables
	position     map[int]int // of each original variable and row that it has
	lower, upper []float64
}

func newFilter(m *model.Model, members []member) (*filter, error) {
	f := &filter{original: m, members: members, kept: make([]bool, len(members)), position: map[int]int{}}
	var b model.Builder
	n, inf, byRow := m.NumVariables(), math.Inf(1), m.A.Transpose(m.NumRows())
	variable := func(j int) int {
		if _, known := f.position[j]; !known {
			f.position[j] = b.AddVariable("", 0, -inf, inf)
			f.n++
		}
		return f.position[j]
	}
	var rows []int
	for _, limit := range members {
		if limit.index < n {
			variable(limit.index)
		} else if len(rows) == 0 || rows[len(rows)-1] != limit.index {
			columns, coefficients := byRow.Column(limit.index - n)
			terms := make([]model.Term, len(columns))
			for k, j := range columns {
				terms[k] = model.Term{Index: variable(int(j)), Weight: coefficients[k]}
			}
			b.AddRow("", -inf, inf, terms)
			rows = append(rows, limit.index)
		}
	}
	for i, j := range rows {
		f.position[j] = f.n + i
	}
	small, err := b.Model()
	if err != nil {
		return nil, err
	}
	f.lower, f.upper = slices.Concat(small.Lower, small.RowLower), slices.Concat(small.Upper, small.RowUpper)
	for k := range members {
		f.note(k, true)
	}
	small.Lower, small.RowLower = slices.Clone(f.lower[:f.n]), slices.Clone(f.lower[f.n:])
	small.Upper, small.RowUpper = slices.Clone(f.upper[:f.n]), slices.Clone(f.upper[f.n:])
	f.solver, err = solver.New(small, solver.Options{})
	return f, err
}

// note records whether member k is kept, and returns its position.
func (f *filter) note(k int, kept bool) int {
	limit := f.members[k]
	lower, upper := math.Inf(-1), math.Inf(1)
	if f.kept[k] = kept; kept {
		lower, upper = limits(f.original, limit.index)
	}
	j := f.position[limit.index]
	if limit.upper {
		f.upper[j] = upper
	} else {
		f.lower[j] = lower
	}
	return j
}

func (f *filter) set(k int, kept bool) {
	j := f.note(k, kept)
	setLimits(f.solver, f.n, j, f.lower[j], f.upper[j])
}

// keepOnly drops the members that a proof for the filter's own model does not use.
func (f *filter) keepOnly(used []member) {
	isUsed := make(map[member]bool, len(used))
	for _, limit := range used {
		isUsed[limit] = true
	}
	for k, limit := range f.members {
		if f.kept[k] && !isUsed[member{f.position[limit.index], limit.upper}] {
			f.set(k, false)
		}
	}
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
