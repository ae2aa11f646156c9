package parametric

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// Repairer finds the feasible members of a family that are nearest to an infeasible one.
//
// Each proof of infeasibility is an inequality that every feasible member meets. So it goes to
// the nearest point that meets those it knows, and there finds feasibility or one more proof.
type Repairer struct {
	*prober
	theta []float64
	cuts  []cut
}

// cut is the condition margin + gradient·(θ - theta) ≤ 0.
type cut struct {
	margin   float64
	gradient []float64
}

// maxCuts bounds the proofs that one search gathers.
const maxCuts = 2000

// ErrUndecided says that a search found neither a feasible member nor a proof that there is none.
var ErrUndecided = errors.New("no nearest feasible point was found")

// NewRepairer starts from the member at theta, and from a basis of its solver.
func NewRepairer(f *model.Family, theta []float64, basis []byte) (*Repairer, error) {
	p, err := newProber(f, theta)
	if err != nil {
		return nil, err
	}
	return &Repairer{prober: p, theta: theta}, p.solver.SetBasis(basis)
}

// Nearest returns the feasible point that makes Σ |move of k| / scales[k] least, where a scale of
// 0 holds a parameter still. It returns nil if there is none.
func (r *Repairer) Nearest(ctx context.Context, scales []float64) ([]float64, error) {
	overshoot := 0.0 // carries the point past a boundary that rounding would leave it short of
	var last []float64
	for range maxCuts {
		theta, err := r.nearestWithinCuts(ctx, scales)
		if err != nil || theta == nil {
			return nil, err
		}
		if slices.EqualFunc(theta, last, func(a, b float64) bool { return math.Abs(a-b) <= 1e-12*math.Abs(a) }) {
			if overshoot = max(16*overshoot, 1e-12); overshoot > 1e-4 {
				break
			}
		}
		last = slices.Clone(theta)
		for k, t := range theta {
			if t != r.theta[k] {
				theta[k] = tidy(t+math.Copysign(overshoot*scales[k], t-r.theta[k]), r.theta[k])
			}
		}
		switch result, err := r.solveAt(ctx, theta); {
		case err != nil:
			return nil, err
		case result.Status == solver.Infeasible:
			r.addCut(theta)
		case result.Status == solver.Optimal || result.Status == solver.Unbounded:
			return theta, nil
		}
	}
	return nil, ErrUndecided
}

func (r *Repairer) addCut(theta []float64) {
	c := cut{margin: r.pullOfProof(), gradient: make([]float64, len(theta))}
	for k := range theta {
		c.gradient[k] = r.pull.along(&r.family.Directions[k])
		c.margin += c.gradient[k] * (r.theta[k] - theta[k])
	}
	r.cuts = append(r.cuts, c)
}

// nearestWithinCuts solves a small linear program in each parameter's rise and fall.
func (r *Repairer) nearestWithinCuts(ctx context.Context, scales []float64) ([]float64, error) {
	var b model.Builder
	var moving []int
	for k, scale := range scales {
		if scale > 0 {
			moving = append(moving, k)
			b.AddVariable("", 1, 0, math.Inf(1))
			b.AddVariable("", 1, 0, math.Inf(1))
		}
	}
	for _, c := range r.cuts {
		largest := 0.0
		for _, k := range moving {
			largest = max(largest, math.Abs(c.gradient[k])*scales[k])
		}
		if c.margin > 1e12*largest { // so far off that the gradient is noise
			return nil, nil
		}
		var terms []model.Term
		for place, k := range moving {
			if weight := c.gradient[k] * scales[k] / largest; math.Abs(weight) > 1e-12 {
				terms = append(terms, model.Term{Index: 2 * place, Weight: weight}, model.Term{Index: 2*place + 1, Weight: -weight})
			}
		}
		if len(terms) > 0 {
			b.AddRow("", math.Inf(-1), -c.margin/largest, terms)
		}
	}
	s, status, err := solveBuilt(ctx, &b)
	if err != nil || status == solver.Infeasible {
		return nil, err
	}
	theta := slices.Clone(r.theta)
	for place, k := range moving {
		theta[k] += scales[k] * (s.Value(2*place) - s.Value(2*place+1))
	}
	return theta, nil
}

func solveBuilt(ctx context.Context, b *model.Builder) (*solver.Solver, solver.Status, error) {
	m, err := b.Model()
	if err != nil {
		return nil, solver.Error, fmt.Errorf("%w: %s", ErrUndecided, err.Error())
	}
	s, err := solver.New(m, solver.Options{})
	if err != nil {
		return nil, solver.Error, err
	}
	result, err := s.Solve(ctx)
	if err == nil && result.Status > solver.Infeasible {
		err = ErrUndecided
	}
	return s, result.Status, err
}
