package solver

import (
	"context"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver/internal/simplex"
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// Sweeper solves one member of a family of models after another, each from the last one's basis.
// The embedded Solver gives the solution; changes must go through SolveAt, not its setters.
type Sweeper struct {
	*Solver
	data     *affineData
	theta    []float64 // where the Solver's data is
	restored bool      // the simplex's data is elsewhere, so every entry must be set again
	along    int       // the parameter whose derivatives are carried, or -1
	proofs   proofCache
	rays     rayCache
	haven    haven
	target   []float64 `restart:"keep"` // scratch
}

// NewSweeper returns a Sweeper at the given parameter values, which should be typical: the
// scaling is chosen there.
func NewSweeper(f *model.Family, theta []float64, options Options) (*Sweeper, error) {
	if err := f.Origin.Validate(); err != nil {
		return nil, err
	}
	data, err := newAffineData(f)
	if err != nil {
		return nil, err
	}
	if err := data.checkTheta(theta); err != nil {
		return nil, err
	}
	s := newSolver(f.At(theta), options)
	for _, j := range slices.Concat(data.mayCross...) {
		s.simplex.MayOpen(j)
	}
	w := &Sweeper{Solver: s, data: data, theta: slices.Clone(theta), restored: true, along: -1}
	w.moveTo(theta)
	return w, nil
}

// SolveAt solves the member at theta. It may answer from an earlier proof, and Proof is then not that one.
func (w *Sweeper) SolveAt(ctx context.Context, theta []float64) (result Result, err error) {
	if err := w.data.checkTheta(theta); err != nil {
		return Result{Status: Error}, err
	}
	if reason, found := w.proofs.find(theta); found {
		w.status = Infeasible
		return Result{Status: Infeasible, Reason: reason}, nil
	}
	known := w.rays.find(theta)
	if known == nil {
		return w.solveMember(ctx, theta)
	}
	// All that is left to prove is a feasible point, and any costs will do for that.
	if result, err = w.solveMember(ctx, w.withHavenCosts(theta)); result.Status == Optimal || result.Status == Unbounded {
		w.status, w.ray = Unbounded, append(w.ray[:0], known.ray...)
		result = Result{Status: Unbounded, Iterations: result.Iterations, Reason: known.reason}
	}
	return result, err
}

func (w *Sweeper) solveMember(ctx context.Context, theta []float64) (result Result, err error) {
	w.leaveStray()
	w.moveTo(theta)
	err = w.solve(ctx, &result)
	switch result.Status {
	case Optimal:
		w.markHaven()
	case Infeasible:
		w.proofs.add(&w.proof, result.Reason, w.data, theta)
		w.haven.strayed += result.Iterations
	case Unbounded:
		w.rays.add(w.ray, result.Reason, w.data, theta)
		w.haven.strayed += result.Iterations
	}
	return result, err
}

// Approach is SolveAt with no iteration limit and no result: a move to where the solves begin.
func (w *Sweeper) Approach(ctx context.Context, theta []float64) error {
	defer func(limit int) { w.options.IterationLimit = limit }(w.options.IterationLimit)
	w.options.IterationLimit = 0
	_, err := w.SolveAt(ctx, theta)
	return err
}

// moveTo gives the Solver the data at theta.
func (w *Sweeper) moveTo(theta []float64) {
	changes := 0
	for k, t := range theta {
		changes += sparse.Count(t != w.theta[k])
	}
	for k, t := range theta {
		if t != w.theta[k] || w.restored {
			w.move(k, theta, changes == 1 && k == w.along && w.hasBasis && !w.restored && !math.IsInf(t-w.theta[k], 0))
		}
	}
	copy(w.theta, theta)
	w.restored = false
}

// move sets the entries that parameter k moves.
func (w *Sweeper) move(k int, theta []float64, alongLine bool) {
	d, lp := w.data, w.lp
	moved := simplex.Direction{Lower: d.lower.movedBy(k, theta), Upper: d.upper.movedBy(k, theta), Cost: d.cost.movedBy(k, theta)}
	sparse.Assign(lp.Lower, moved.Lower)
	sparse.Assign(lp.Upper, moved.Upper)
	w.checker.SetCosts(moved.Cost)
	w.checked.primalHolds = w.checked.primalHolds && len(d.bounded[k]) == 0
	w.checked.dualHolds = w.checked.dualHolds && len(moved.Cost) == 0
	if alongLine && w.simplex.Advance(theta[k]-w.theta[k], moved) {
		for _, j := range d.mayCross[k] {
			if lp.Lower[j] > lp.Upper[j] || w.crossing.Has(j) {
				w.setBounds(j, lp.Lower[j], lp.Upper[j])
			}
		}
		return
	}
	for _, j := range d.bounded[k] {
		w.setBounds(j, lp.Lower[j], lp.Upper[j])
	}
	w.simplex.SetCosts(moved.Cost)
}

// Slope returns the derivative of the last optimal objective by parameter k. At a kink it is
// that of one of the bases that meet there.
func (w *Sweeper) Slope(k int) float64 {
	if w.status != Optimal {
		return math.NaN()
	}
	direction, states, slope := &w.data.directions[k], w.simplex.States(), 0.0
	values, reduced := w.checker.Values, w.checker.Reduced
	for _, e := range direction.Cost {
		slope += e.Value * values[e.Index]
	}
	for _, e := range direction.Lower {
		if states[e.Index]&standard.MayFall == 0 {
			slope += e.Value * reduced[e.Index]
		}
	}
	for _, e := range direction.Upper {
		if states[e.Index] == standard.AtUpper {
			slope += e.Value * reduced[e.Index]
		}
	}
	return w.sign*slope + 0
}

// RHSRange is the Solver's. For a side that an infinite parameter has lifted, the range begins
// where the side would meet the row.
func (w *Sweeper) RHSRange(i int) (low, high float64) {
	j := w.lp.N + i
	switch {
	case w.status != Optimal:
	case math.IsInf(w.lp.Upper[j], 0) && !math.IsInf(w.data.upper.origin[j], 0):
		return w.value(j), math.Inf(1)
	case math.IsInf(w.lp.Lower[j], 0) && !math.IsInf(w.data.lower.origin[j], 0):
		return math.Inf(-1), w.value(j)
	}
	return w.Solver.RHSRange(i)
}

// Follow makes moves of parameter k alone cheap, and chooses it for Reach and Slide.
// A negative k follows none.
func (w *Sweeper) Follow(k int) {
	if w.along = k; k >= 0 {
		w.simplex.SetLine(w.data.directions[k])
	} else {
		w.simplex.SetLine(simplex.Direction{})
	}
}

// Reach returns the value of the followed parameter, on the way to target, up to which the last
// optimal basis should stay optimal.
func (w *Sweeper) Reach(target float64) float64 {
	if w.status != Optimal || w.along < 0 {
		return math.NaN()
	}
	here := w.theta[w.along]
	sign := math.Copysign(1, target-here)
	if reach := w.simplex.Reach(sign); reach < math.Abs(target-here) {
		return here + sign*reach
	}
	return target
}

// Slide moves the followed parameter to t on the last optimal basis, and reports whether that
// passed the check there. If so it is optimal all the way, for values and reduced costs are
// affine in between.
func (w *Sweeper) Slide(t float64) (result Result, ok bool) {
	if w.status != Optimal || w.along < 0 || t-t != 0 {
		return Result{Status: Error}, false
	}
	w.target = append(w.target[:0], w.theta...)
	w.target[w.along] = t
	epoch := w.simplex.Epoch()
	w.status, result.Status = Error, Error
	w.moveTo(w.target)
	w.simplex.Adopt()
	ok = w.simplex.Epoch() == epoch && !w.wakeSleepers() && w.confirmOptimum(&result)
	if ok {
		w.markHaven()
	}
	return result, ok
}

// Work counts the operations spent so far. It is a clock that reads the same on every run.
func (w *Sweeper) Work() int64 { return w.simplex.Work() }

// Sift makes the next solves look only at the variables that have been wanted so far, and at the
// rest when an answer is checked. Answers are as sure, but Reach may say too much. It lasts until
// the basis is next set afresh.
func (w *Sweeper) Sift() { w.simplex.Sift() }
