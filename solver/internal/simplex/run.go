package simplex

import "math"

// Tolerances are absolute, in the scaled problem.
const (
	// looseTolerance gives the ratio tests of a long cold solve room to choose large pivots.
	looseTolerance = 1e-7
	// warmTolerance is what an answer normally meets.
	warmTolerance = 2e-9
	// tightTolerance is for an answer whose violations unscaling has made too large.
	tightTolerance = 2e-11
	// roundingNoise is the size of error not worth recording as a shift.
	roundingNoise = 1e-12

	// runaway is the ratio of a dual to the largest cost at which the dual method may give up.
	runaway = 1e5

	// stallLength is the run of steps of length zero after which data is perturbed.
	stallLength = 60
	// leastPerturbedRound is the round from which perturbations shrink no more.
	leastPerturbedRound = 6
	// stallsBeforeBland is how many perturbations in a row may fail to end a stall.
	stallsBeforeBland = 20
)

// outcome is how a pivot, or a sequence of them, ended.
type outcome int8

const (
	pivoted    outcome = iota // go on
	doubtful                  // refactor, and go on
	finished                  // nothing is left to mend
	infeasible                // s.rho proves it
	unbounded                 // s.column is the ray
	stopped                   // out of pivots, or cancelled
)

// Limits bound one solve.
type Limits struct {
	Pivots int
	Done   <-chan struct{} // closed to cancel; may be nil
}

// run is the state of one solve. Nothing in it outlives the solve, but for the proof.
type run struct {
	limits                         Limits
	primalTolerance, dualTolerance float64
	pricing                        Pricing
	short                          bool // a re-solve that is still expected to end soon
	mayGiveUp                      bool // the caller has another method to try
	widened                        bool // by RefineWidened
	dualPivots                     int

	pivots   int
	phase    int
	relaxing bool // in primal phase 1
	round    int  // of mending bounds, then costs
	stall    int  // steps of length zero in a row
	attempts int  // at a pivot, made or not
	rejected bool // a variable was passed over for want of a sound pivot

	proof       float64 // the sign that makes s.rho or s.column a proof
	rayVariable int32
}

// exhausted reports whether the solve must stop. Attempts are bounded too, so that numerical
// trouble that makes no pivot cannot go on for ever.
func (r *run) exhausted() bool {
	if r.attempts++; r.attempts&63 == 0 {
		select {
		case <-r.limits.Done:
			return true
		default:
		}
	}
	return r.pivots >= r.limits.Pivots || r.attempts > r.pivots+r.pivots/4+5000
}

func (r *run) noteStep(step float64) {
	if math.Abs(step) > roundingNoise {
		r.stall = 0
	} else {
		r.stall++
	}
}

// stalled reports whether it is time to perturb. When that has failed often, it turns to Bland's
// rule, which cannot cycle, for the rest of the solve.
func (r *run) stalled() bool {
	if r.stall%stallLength != stallLength-1 || r.pricing == Bland {
		return false
	}
	r.stall++
	if r.stall >= stallLength*stallsBeforeBland {
		r.pricing = Bland
	}
	return true
}

// perturbation shrinks from round to round, so that removing one does not call for another as large.
func (r *run) perturbation() float64 { return math.Ldexp(5e-7, -2*min(r.round, leastPerturbedRound)) }

func (s *Simplex) countPivot(entering, leaving int32) {
	s.run.pivots++
	s.age++
	if s.options.OnPivot != nil {
		s.options.OnPivot(s.run.phase, entering, leaving)
	}
}

// pivotTolerance is the least size of a pivot. Fresh factors can be trusted with smaller ones.
func (s *Simplex) pivotTolerance() float64 {
	if s.age == 0 {
		return 1e-9
	}
	return 1e-7
}

// pivotsAgree compares the pivot as found by column and by row. Their difference is the error
// of the factors.
func (s *Simplex) pivotsAgree(byColumn, byRow float64) bool {
	tolerance := 1e-7
	if s.age == 0 {
		tolerance = 1e-3
	}
	return math.Abs(byColumn-byRow) < tolerance*math.Abs(byColumn)
}

// rejectPivot calls for fresh factors or, if they are fresh, passes over the chosen variable.
func (s *Simplex) rejectPivot(chosen int32) outcome {
	if s.age > 0 {
		return doubtful
	}
	s.ranking.score[chosen] = 0
	s.run.rejected = true
	return pivoted
}
