package solver

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/solver/internal/propagate"
	"github.com/lpsweep/lpsweep/solver/internal/simplex"
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/verify"
)

// Status says what a solve has proved.
type Status uint8

// The statuses. The last two prove nothing.
const (
	Optimal    Status = iota
	Infeasible        // no point meets every row and bound
	Unbounded         // some point does, and the objective improves without end
	Limit             // the iteration limit came first
	Error             // no answer passed its check
)

// String returns the status in lower case.
func (s Status) String() string {
	if s > Error {
		return fmt.Sprintf("Status(%d)", s)
	}
	return [...]string{"optimal", "infeasible", "unbounded", "limit", "error"}[s]
}

// Result is the outcome of one solve. The Solver's own methods give the solution.
type Result struct {
	Status     Status
	Iterations int // pivots made by this solve

	// These three are set only for an optimum.
	Objective float64 // in the model's sense, with its constant
	Residual  float64 // bounds the relative primal and dual violation
	Basis     uint64  // a hash: equal values mean the same optimal basis

	// Reason is set without an optimum: the rows in conflict, the variables on the ray, or what went wrong.
	Reason string
}

// checked records what the checker has seen of the current basis, so that neither half of the
// check is repeated while nothing that it depends on has changed.
type checked struct {
	epoch                  uint64
	primalHolds, dualHolds bool
	primal, dual           float64
}

// The rungs of the ladder that a solve climbs until an answer passes its check.
// Each start but the last is followed by two refinements of what it found.
const (
	warmRung   = iota // go on from the last basis
	refineRung        // with fresh factors and tight tolerances
	widenRung         // the same, with bounds wider by a rounding error
	coldRung          // from nothing
	coldRefineRung
	coldWidenRung
	otherMethodRung
	otherRefineRung
	otherWidenRung
	edgeRung // from nothing, with room in every row
	rungs

	rungsPerStart = coldRung - warmRung
)

// Solve finds the optimum or proves that there is none. An infeasible or unbounded model is a
// Result, not an error. The error is ctx's, or tells of an invalid change since the last Solve.
func (s *Solver) Solve(ctx context.Context) (Result, error) {
	var result Result
	err := s.solve(ctx, &result)
	return result, err
}

func (s *Solver) solve(ctx context.Context, result *Result) error {
	*result = Result{Status: Error}
	s.status = Error
	if err := s.invalid; err != nil {
		s.invalid = nil
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if s.boundsCross(result) {
		return nil
	}
	limit := s.options.IterationLimit
	if limit <= 0 {
		limit = math.MaxInt32
	}
	first, propagated := warmRung, false
	if !s.hasBasis {
		first = coldRung
	}
	for rung := first; rung < rungs; rung++ {
		verdict, pivots := s.attempt(rung, simplex.Limits{Pivots: limit - result.Iterations, Done: ctx.Done()})
		result.Iterations += pivots
		if s.afterAttempt != nil {
			s.afterAttempt(s, rung)
		}
		if s.confirm(ctx, verdict, result) {
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if verdict == simplex.Stopped && result.Iterations >= limit {
			s.status, result.Status, result.Reason = Limit, Limit, fmt.Sprintf("stopped at the limit of %d iterations", limit)
			return nil
		}
		if !propagated && verdict != simplex.Optimal && verdict != simplex.Unbounded {
			if propagated = true; s.confirmInfeasible(propagate.Farkas(s.lp), result) {
				return nil
			}
		}
		s.checked = checked{}
		if verdict == simplex.Stopped && rung%rungsPerStart == 0 {
			rung += rungsPerStart - 1 // there is nothing to refine
		}
	}
	result.Reason += ", also after a refactorization and a cold solve"
	s.hasBasis = false
	return nil
}

// attempt runs one rung of the ladder, and returns its verdict and its pivots.
// A rung gets many times the pivots that it should need, and no more.
func (s *Solver) attempt(rung int, limits simplex.Limits) (simplex.Verdict, int) {
	size := s.lp.N + s.lp.M
	switch rung {
	case warmRung:
		limits.Pivots = min(limits.Pivots, 2*s.lp.M+size/2+1000)
		verdict := s.simplex.Resolve(limits)
		for verdict == simplex.Optimal && s.wakeSleepers() {
			verdict = s.simplex.Resume()
		}
		return verdict, s.simplex.Pivots()
	case coldRung, otherMethodRung, edgeRung:
		limits.Pivots = min(limits.Pivots, 100*size+2_000_000*sparse.Count(s.options.Pricing != Steepest)+10_000)
		if rung == edgeRung {
			s.hasBasis = true
			return s.simplex.SolveWidened(limits), s.simplex.Pivots()
		}
		return s.solveCold((s.options.Method == Primal) == (rung == coldRung), rung == coldRung, limits)
	}
	limits.Pivots = min(limits.Pivots, 2*size+1000)
	if rung%rungsPerStart == widenRung {
		return s.simplex.RefineWidened(limits), s.simplex.Pivots()
	}
	return s.simplex.Refine(limits), s.simplex.Pivots()
}

// wakeSleepers hands the simplex the variables that it has set aside and that the check finds
// attractive, and reports whether there were any.
func (s *Solver) wakeSleepers() bool {
	const noise = verify.Tolerance / 100
	woke := s.simplex.Sifting() && s.checkDual() > noise && s.simplex.WakeAttractive(s.checker.Reduced)
	s.checked.dualHolds = s.checked.dualHolds && !woke
	return woke
}

// confirm checks a verdict. It fills in result, with the reason for a failure if it returns false.
func (s *Solver) confirm(ctx context.Context, verdict simplex.Verdict, result *Result) bool {
	switch verdict {
	case simplex.Optimal:
		return s.confirmOptimum(result)
	case simplex.Infeasible:
		s.entries = s.simplex.Farkas(s.entries)
		result.Reason = "the proof of infeasibility failed its check"
		return s.confirmInfeasible(s.entries, result)
	case simplex.Unbounded:
		var holds bool
		if s.ray, holds = s.checker.Unbounded(s.simplex.Ray(s.ray)); !holds || !s.hasFeasiblePoint(ctx) {
			result.Reason = "the proof of unboundedness failed its check"
			return false
		}
		result.Status, result.Reason = Unbounded, s.rayReason()
	default:
		result.Reason = "the simplex method made no progress"
		return false
	}
	s.status = result.Status
	return true
}

// confirmInfeasible fills in result if the row multipliers y prove that there is no point.
func (s *Solver) confirmInfeasible(y []sparse.Entry, result *Result) bool {
	if !s.checker.Infeasible(y, &s.proof) {
		return false
	}
	s.status, result.Status, result.Reason = Infeasible, Infeasible, s.conflictReason()
	return true
}

// hasFeasiblePoint is the other half of a proof of unboundedness. The point at which the ray was
// found may lie too far out to pass a check, and one is then sought with no costs to draw it there.
func (s *Solver) hasFeasiblePoint(ctx context.Context) bool {
	if s.checkPrimal() <= verify.Tolerance {
		return true
	}
	m, n := s.model.Clone(), s.lp.N
	m.Lower, m.Upper, m.RowLower, m.RowUpper = s.lp.Lower[:n], s.lp.Upper[:n], s.lp.Lower[n:], s.lp.Upper[n:]
	clear(m.Cost)
	seeker := newSolver(m, Options{})
	seeker.afterAttempt = s.afterAttempt
	result, err := seeker.Solve(ctx)
	return err == nil && result.Status == Optimal
}

func (s *Solver) confirmOptimum(result *Result) bool {
	residual := max(s.checkPrimal(), s.checkDual())
	if !(residual <= verify.Tolerance) {
		result.Reason = fmt.Sprintf("the optimum failed its check with a residual of %.1e", residual)
		return false
	}
	s.status, result.Status, result.Reason = Optimal, Optimal, ""
	result.Objective = s.sign*s.checker.Objective() + s.model.Constant + 0
	result.Residual, result.Basis = residual, s.simplex.Hash()
	return true
}

// checkedNow returns what is known of the current basis.
func (s *Solver) checkedNow() *checked {
	if epoch := s.simplex.Epoch(); epoch != s.checked.epoch {
		s.checked = checked{epoch: epoch}
	}
	return &s.checked
}

func (s *Solver) checkPrimal() float64 {
	c := s.checkedNow()
	if !c.primalHolds {
		scaled, unit := s.simplex.Values()
		c.primal, c.primalHolds = s.checker.Primal(scaled, unit, s.simplex.States()), true
	}
	return c.primal
}

func (s *Solver) checkDual() float64 {
	c := s.checkedNow()
	if !c.dualHolds {
		scaled, unit := s.simplex.Duals()
		c.dual, c.dualHolds = s.checker.Dual(scaled, unit, s.simplex.States()), true
	}
	return c.dual
}

// boundsCross reports whether some variable's own bounds leave it no value, beyond rounding.
// They are then the proof.
func (s *Solver) boundsCross(result *Result) bool {
	s.pruneCrossing()
	at := slices.IndexFunc(s.crossing.List, func(j int32) bool {
		return s.lp.Lower[j]-s.lp.Upper[j] > 1e-10*(1+math.Abs(s.lp.Lower[j]))
	})
	if at < 0 {
		return false
	}
	first := s.crossing.List[at]
	lower, upper := s.lp.Lower[first], s.lp.Upper[first]
	s.proof = verify.Proof{
		Terms:  append(s.proof.Terms[:0], sparse.Entry{Index: first, Value: -1}, sparse.Entry{Index: first, Value: 1}),
		Margin: lower - upper, Size: math.Abs(lower) + math.Abs(upper),
	}
	s.status, result.Status, result.Reason = Infeasible, Infeasible, "bounds cross: "+s.name(first)
	return true
}
