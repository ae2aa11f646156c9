package simplex

import (
	"math"

	"github.com/lpsweep/lpsweep/solver/internal/kernel"
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// dual makes the basis primal feasible for the working bounds, or proves that nothing is.
// It shifts working costs as it needs to.
func (s *Simplex) dual() outcome {
	if s.primalFeasible || !s.rankInfeasible() {
		s.primalFeasible = true
		return finished
	}
	if s.forceDualFeasible() {
		s.rankInfeasible()
	}
	for {
		result := s.dualIterate()
		if result == pivoted && !s.factor.Stale(s.refactorWork()) {
			continue
		}
		if result != pivoted && result != doubtful {
			s.primalFeasible = result == finished
			return result
		}
		if s.Refactor(); s.runsAway() {
			return stopped
		}
		s.forceDualFeasible()
		s.rankInfeasible()
	}
}

// dualIterate makes one dual simplex pivot, or reports why none is possible.
func (s *Simplex) dualIterate() outcome {
	leaving, ok := s.chooseLeaving()
	if !ok {
		return finished
	}
	if s.run.exhausted() {
		return stopped
	}
	if s.run.stalled() {
		s.perturbCosts()
	}
	s.price(s.rho.Entries)
	toUpper := s.x[leaving] > s.now.upper[leaving]
	entering, ok := s.dualRatioTest(leaving, toUpper)
	if !ok {
		return s.judgeBlockedRow(leaving, toUpper)
	}
	if s.roster.sifting && s.wakeForStride(leaving, toUpper, entering) {
		return pivoted
	}
	s.factor.FtranEntering(entering.Index, &s.column)
	pivot := sparse.Find(s.column.Entries, leaving)
	if !s.pivotsAgree(pivot, entering.Value) {
		return s.rejectPivot(leaving)
	}
	s.stepDual(entering, leaving)
	s.applyFlips()
	s.updateEdgeWeights(entering.Index, leaving, pivot)
	s.stepPrimalAndRank(entering.Index, leaving, toUpper, pivot)
	s.exchange(entering.Index, leaving, toUpper, pivot)
	s.assertInvariants("a dual pivot")
	if s.run.dualPivots++; s.run.short && s.run.dualPivots > 50+s.m/4 {
		s.computeEdgeWeights()
	}
	return pivoted
}

// runsAway reports whether the duals dwarf every cost. That is the way of the dual
// method on a model that is nearly infeasible, and it leaves the reduced costs no digits. The
// primal method's phase 1 has no such trouble.
func (s *Simplex) runsAway() bool {
	return s.run.mayGiveUp && largest(s.y) > runaway*max(1, largest(s.want.cost))
}

// rankInfeasible scores every basic variable that is out of bounds, and reports whether any is.
func (s *Simplex) rankInfeasible() bool {
	s.ranking.clear()
	infeasible := kernel.Outside(s.found, s.x, s.now.lower, s.now.upper, s.run.primalTolerance)
	for _, j := range infeasible {
		s.scoreInfeasible(j)
	}
	s.work += int64(len(s.x)/3 + 8*len(infeasible))
	return len(infeasible) > 0
}

func (s *Simplex) violation(j int32) float64 {
	below, above := s.now.lower[j]-s.x[j], s.x[j]-s.now.upper[j]
	if below > above {
		return below
	}
	return above
}

func (s *Simplex) scoreInfeasible(j int32) {
	violation := s.violation(j)
	switch {
	case !(violation > s.run.primalTolerance):
		s.ranking.score[j] = 0
	case s.run.pricing == Steepest:
		s.ranking.set(j, violation*violation/s.edgeWeight[j])
	default:
		s.ranking.set(j, s.textbookScore(j, violation*s.unit[j]))
	}
}

// textbookScore ranks by Dantzig's or Bland's rule.
func (s *Simplex) textbookScore(j int32, violation float64) float64 {
	if s.run.pricing == Bland {
		return float64(len(s.x) - int(j))
	}
	return violation
}

// chooseLeaving picks the basic variable to send to a bound, and leaves its row of B⁻¹ in s.rho.
// That row gives the true edge weight; if the kept one flattered the variable, it chooses again.
func (s *Simplex) chooseLeaving() (int32, bool) {
	for {
		j, ok := s.ranking.best()
		if !ok {
			return 0, false
		}
		s.work += int64(2 * len(s.ranking.list))
		s.factor.BtranLeaving(j, &s.rho)
		kept := s.edgeWeight[j]
		s.edgeWeight[j] = max(sparse.SquaredNorm(s.rho.Entries), leastEdgeWeight)
		if s.run.pricing != Steepest || !(kept < s.edgeWeight[j]/4) {
			return j, true
		}
		s.scoreInfeasible(j)
	}
}

// stepDual moves the reduced costs along the pivot row until the entering variable's is zero.
// If Harris's tolerance let that one have the wrong sign, the step is zero and its cost shifts.
func (s *Simplex) stepDual(entering sparse.Entry, leaving int32) {
	q := entering.Index
	if state := s.state[q]; state == standard.AtZero && math.Abs(s.d[q]) < s.run.dualTolerance ||
		state != standard.AtZero && inward(state)*s.d[q] <= 0 {
		if math.Abs(s.d[q]) > roundingNoise {
			s.shiftCost(q, 0)
		}
		s.d[q] = 0
	}
	step := s.d[q] / entering.Value
	if step != 0 {
		s.moveDuals(s.y, s.d, step, s.rho.Entries)
	}
	s.d[q], s.d[leaving] = 0, -step
	s.run.noteStep(step)
}

// applyFlips sends the variables that the ratio test passed to their other bounds.
func (s *Simplex) applyFlips() {
	if len(s.flips) == 0 {
		return
	}
	for _, j := range s.flips {
		s.flip(j)
	}
	s.applySettled()
	for _, e := range s.change.Entries {
		s.scoreInfeasible(e.Index)
	}
}

// stepPrimalAndRank moves x along the pivot column until the leaving variable is on its bound.
func (s *Simplex) stepPrimalAndRank(entering, leaving int32, toUpper bool, pivot float64) {
	x, lower, upper, score, tolerance := s.x, s.now.lower, s.now.upper, s.ranking.score, s.run.primalTolerance
	target := lower[leaving]
	if toUpper {
		target = upper[leaving]
	}
	step := (x[leaving] - target) / pivot
	for _, e := range s.column.Entries {
		j := e.Index
		at := sparse.At(x, j)
		v := *at - step*e.Value
		*at = v
		*sparse.At(score, j) = 0
		if *sparse.At(lower, j)-v > tolerance || v-*sparse.At(upper, j) > tolerance {
			s.scoreInfeasible(j)
		}
	}
	x[entering] += step
	s.scoreInfeasible(entering)
	score[leaving] = 0
}

// forceDualFeasible gives every reduced cost its right sign: a boxed variable goes to its other
// bound, and any other has its cost shifted. It reports whether x has changed.
func (s *Simplex) forceDualFeasible() (flipped bool) {
	if s.dualFeasible {
		return false
	}
	for _, j := range s.attractive() {
		switch {
		case s.isBoxed(j):
			s.flip(j)
			flipped = true
		case s.state[j] == standard.AtZero:
			s.shiftCost(j, 0)
		default:
			s.shiftCost(j, inward(s.state[j])*s.run.perturbation()*(1+s.uniform()))
		}
	}
	if flipped {
		s.applySettled()
	}
	s.dualFeasible = true
	return flipped
}

func (s *Simplex) isBoxed(j int32) bool { return s.now.upper[j]-s.now.lower[j] <= math.MaxFloat64 }

// attractive lists the variables whose reduced costs have the wrong sign.
func (s *Simplex) attractive() []int32 {
	s.work += int64(len(s.d) / 3)
	return kernel.Attractive(s.found, s.d, s.state, s.run.dualTolerance)
}

// judgeBlockedRow decides what it means that no variable can bring leaving to its bound.
// The row proves infeasibility if the violation outlasts all that the entries too small to pivot
// on could give, and stands clear of the rounding in the terms that make it up.
func (s *Simplex) judgeBlockedRow(leaving int32, toUpper bool) outcome {
	sign := leavingSign(toUpper)
	if s.wakeForRow(sign, math.Inf(1)) {
		return pivoted
	}
	margin, size := s.violation(leaving), math.Abs(s.x[leaving])
	for _, e := range s.row {
		j, a := e.Index, sign*e.Value
		size += math.Abs(a * s.x[j])
		if s.state[j]&wayFor(a) != 0 && math.Abs(a) > roundingNoise {
			margin -= math.Abs(a) * (s.now.upper[j] - s.now.lower[j])
		}
	}
	switch violation := s.violation(leaving); {
	case margin > 1e-7*(1+size) || margin > 1e-11*size && s.age == 0:
		s.run.proof = sign
		return infeasible
	case s.age > 0:
		return doubtful
	case s.run.widened && margin > 0 && violation < boundWidening*size: // the true bounds miss by that much more
	case violation < looseTolerance*(1+1e-4*size):
		s.run.primalTolerance = 2 * violation
		s.rankInfeasible()
		return pivoted
	}
	s.run.proof = sign
	return infeasible
}
