package analysis

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/internal/parametric"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/scenario"
)

// Repair tells how an infeasible scenario's parameters must move for it to be feasible.
type Repair struct {
	// Alone has each parameter that moves a limit of the conflict, with the others held still.
	Alone []Move `json:"alone"`
	// Together is the least joint move, in shares of the parameters' ranges. It is sought only if
	// no parameter is enough alone.
	Together []Move `json:"together,omitzero"`
	// Undecided says that a search failed, so a move that is missing may yet exist.
	Undecided bool `json:"undecided,omitempty"`
}

// Move is the way from a parameter's value to the nearest feasible one: NaN if there is none.
type Move struct {
	Parameter  string `json:"parameter"`
	Unit       string `json:"unit,omitempty"`
	Value      Number `json:"value"`
	FeasibleAt Number `json:"feasible_at"`
	Change     Number `json:"change"`
}

func repair(ctx context.Context, plan *scenario.Plan, theta []float64, conflict []member, basis []byte) (*Repair, error) {
	family, theta := withoutInfinities(&plan.Family, theta)
	repairer, err := parametric.NewRepairer(family, theta, basis)
	if err != nil {
		return nil, err
	}
	r := &Repair{Alone: []Move{}}
	nearest := func(scales []float64) ([]float64, error) {
		found, err := repairer.Nearest(ctx, scales)
		if errors.Is(err, parametric.ErrUndecided) {
			r.Undecided, err = true, nil
		}
		return found, err
	}
	inConflict, scales, mended := map[member]bool{}, make([]float64, len(theta)), false
	for _, limit := range conflict {
		inConflict[limit] = true
	}
	for k, p := range plan.Parameters {
		scales[k] = cmp.Or(p.High-p.Low, math.Abs(theta[k]), 1)
		if !movesAny(&family.Directions[k], family.Origin.NumVariables(), inConflict) {
			continue
		}
		alone := make([]float64, len(theta))
		alone[k] = scales[k]
		found, err := nearest(alone)
		if err != nil {
			return nil, err
		}
		r.Alone, mended = append(r.Alone, moveOf(p, k, theta, found)), mended || found != nil
	}
	if mended || len(r.Alone) == 0 {
		return r, nil
	}
	found, err := nearest(scales)
	for k, t := range found {
		if t != theta[k] {
			r.Together = append(r.Together, moveOf(plan.Parameters[k], k, theta, found))
		}
	}
	return r, err
}

// withoutInfinities returns the same member at a finite point, from which distances can be measured.
// What an infinite parameter lifts is lifted in the origin; it is in no conflict, so it need not move.
func withoutInfinities(f *model.Family, theta []float64) (*model.Family, []float64) {
	finite, infinite, directions := slices.Clone(theta), make([]float64, len(theta)), slices.Clone(f.Directions)
	for k, t := range theta {
		if math.IsInf(t, 0) {
			finite[k], infinite[k], directions[k] = 0, t, model.Direction{}
		}
	}
	return &model.Family{Origin: f.At(infinite), Directions: directions}, finite
}

func moveOf(p scenario.Parameter, k int, theta, found []float64) Move {
	to := math.NaN()
	if found != nil {
		to = found[k]
	}
	return Move{p.Name, p.Unit, Number(theta[k]), Number(to), Number(to - theta[k])}
}

func movesAny(d *model.Direction, variables int, limits map[member]bool) bool {
	moves := func(terms []model.Term, offset int, upper bool) bool {
		return slices.ContainsFunc(terms, func(t model.Term) bool { return limits[member{offset + t.Index, upper}] })
	}
	return moves(d.Lower, 0, false) || moves(d.Upper, 0, true) || moves(d.RHS, variables, false) || moves(d.RHS, variables, true)
}
