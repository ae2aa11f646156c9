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
		if result == pivoted && s.roster.sifting && s.run.pivots > s.longestSifted() {
			s.roster.sifting, result = false, doubtful
		}
		if result == pivoted && !s.factor.Stale(s.refactorWork()) {
			continue
		}
		if result != pivoted && result != doubtful {
			s.primalFeasible = result == finished
			return result
		}
		s.Refactor()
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
	return pivoted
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

// leastEdgeWeight keeps cancellation in the update from making a weight vanish.
const leastEdgeWeight = 1e-4

// updateEdgeWeights applies wᵢ += rᵢ²·wₚ - 2·rᵢ·τᵢ, where r = column/pivot and τ = B⁻¹ρ.
// Over the few pivots of a re-solve Devex's estimate, max(wᵢ, rᵢ²·wₚ), chooses as well and saves τ.
func (s *Simplex) updateEdgeWeights(entering, leaving int32, pivot float64) {
	weight, ratio := s.edgeWeight, s.dense
	leavingWeight := weight[leaving] / (pivot * pivot)
	switch {
	case len(s.column.Entries) == 1 || s.run.pricing != Steepest:
	case s.run.pivots < s.run.exactWeightsFrom:
		for _, e := range s.column.Entries {
			at := sparse.At(weight, e.Index)
			*at = larger(*at, e.Value*e.Value*leavingWeight)
		}
	default:
		s.factor.AddColumn(1, s.rho.Entries)
		s.factor.Ftran(&s.tau)
		sparse.Assign(ratio, s.tau.Entries)
		cross := -2 / pivot
		for _, e := range s.column.Entries {
			at := sparse.At(weight, e.Index)
			w := *at + e.Value*(e.Value*leavingWeight+cross**sparse.At(ratio, e.Index))
			if !(w > leastEdgeWeight) {
				w = leastEdgeWeight
			}
			*at = w
		}
		for _, e := range s.tau.Entries {
			*sparse.At(ratio, e.Index) = 0
		}
	}
	weight[entering] = max(leavingWeight, leastEdgeWeight)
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
	if s.priceAll(s.rho.Entries); s.wakeForRow(sign) {
		s.forceDualFeasible()
		s.rankInfeasible()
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
	case violation < looseTolerance*(1+1e-4*size):
		s.run.primalTolerance = 2 * violation
		s.rankInfeasible()
		return pivoted
	}
	s.run.proof = sign
	return infeasible
}

// larger is max for numbers that are not negative. They order as their bits do, and an integer
// max needs no branch.
func larger(a, b float64) float64 {
	return math.Float64frombits(max(math.Float64bits(a), math.Float64bits(b)))
}
