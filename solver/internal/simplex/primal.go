package simplex

import (
	"math"

	"github.com/lpsweep/lpsweep/solver/internal/kernel"
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// primal makes the basis dual feasible for the working costs, or finds a ray along which they
// fall for ever. It widens working bounds as it needs to.
func (s *Simplex) primal() outcome {
	if s.dualFeasible || !s.rankAttractive() {
		s.dualFeasible = true
		return finished
	}
	if s.devex.stale {
		s.devex.reset(s.state)
		s.rankAttractive()
	}
	s.forcePrimalFeasible()
	for {
		result := s.primalIterate()
		if result == pivoted && !s.factor.Stale(s.refactorWork()) {
			continue
		}
		if result != pivoted && result != doubtful {
			s.dualFeasible = result == finished
			return result
		}
		s.Refactor()
		s.forcePrimalFeasible()
		s.rankAttractive()
	}
}

// primalIterate makes one primal simplex pivot, or reports why none is possible.
func (s *Simplex) primalIterate() outcome {
	entering, ok := s.ranking.best()
	if !ok {
		return finished
	}
	if s.run.exhausted() {
		return stopped
	}
	if s.run.stalled() {
		s.perturbBounds()
	}
	s.work += int64(2 * len(s.ranking.list))
	s.factor.FtranEntering(entering, &s.column)
	direction := -math.Copysign(1, s.d[entering])
	blocking, ok := s.primalRatioTest(direction, s.now.upper[entering]-s.now.lower[entering])
	if !ok {
		return s.moveUnblocked(entering, direction)
	}
	leaving, pivot := blocking.Index, blocking.Value
	s.computeRow(leaving)
	if !s.pivotsAgree(pivot, s.rowEntry(entering)) {
		return s.rejectPivot(entering)
	}
	toUpper := direction*pivot < 0
	s.stepPrimal(entering, blocking, toUpper)
	s.stepDualAndRank(entering, leaving, pivot)
	s.edgeWeight[entering] = max(sparse.SquaredNorm(s.rho.Entries)/(pivot*pivot), leastEdgeWeight)
	s.exchange(entering, leaving, toUpper, pivot)
	if s.isRelaxed(leaving) {
		s.unrelax(leaving)
	}
	s.scoreAttractive(leaving)
	s.assertInvariants("a primal pivot")
	return pivoted
}

// rankAttractive scores every variable that would lower the objective, and reports whether any would.
func (s *Simplex) rankAttractive() bool {
	s.ranking.clear()
	attractive := s.attractive()
	for _, j := range attractive {
		s.scoreAttractive(j)
	}
	return len(attractive) > 0
}

func (s *Simplex) scoreAttractive(j int32) {
	d := s.d[j]
	switch {
	case !(math.Abs(d) > s.run.dualTolerance) || s.state[j]&wayFor(-d) == 0:
		s.ranking.score[j] = 0
	case s.run.pricing == Steepest:
		s.ranking.set(j, d*d/s.devex.weight[j])
	default:
		s.ranking.set(j, s.textbookScore(j, math.Abs(d)*s.dualUnit[j]))
	}
}

// primalRatioTest picks from s.column the basic variable that stops the entering one: a large
// pivot in a long column, among those that block before any breaks the primal tolerance (Harris).
// It reports false if nothing blocks within the entering variable's own range.
func (s *Simplex) primalRatioTest(direction, ownRange float64) (sparse.Entry, bool) {
	x, sides, tolerance, least := s.x, [2][]float64{s.now.lower, s.now.upper}, s.run.primalTolerance, s.pivotTolerance()
	list, limit := s.candidates[:0], math.Inf(1)
	for _, e := range s.column.Entries {
		fall := direction * e.Value
		ratio := (*sparse.At(x, e.Index) - *sparse.At(sides[math.Float64bits(fall)>>63], e.Index)) / fall
		if size := math.Abs(fall); ratio <= limit && ratio <= ownRange && size > least && ratio <= math.MaxFloat64 {
			list = append(list, candidate{e.Index, size, ratio})
			if harris := ratio + tolerance/size; harris < limit {
				limit = max(harris, 0)
			}
		}
	}
	if len(list) == 0 || ownRange <= limit {
		return sparse.Entry{}, false
	}
	var best candidate
	if s.run.pricing == Bland {
		best = lowestIndexAtLeastRatio(list)
	} else {
		bestScore := 0.0
		for _, c := range list {
			if score := c.size * s.length(c.index); c.ratio <= limit && score >= bestScore {
				best, bestScore = c, score
			}
		}
	}
	return sparse.Entry{Index: best.index, Value: sparse.Find(s.column.Entries, best.index)}, true
}

// moveUnblocked sends the entering variable to its other bound; without one, it has found a ray.
func (s *Simplex) moveUnblocked(entering int32, direction float64) outcome {
	if !s.isBoxed(entering) {
		return s.judgeRay(entering, direction)
	}
	s.setState(entering, s.state[entering]^(standard.AtLower|standard.AtUpper))
	value := s.restingValue(entering)
	step := value - s.x[entering]
	sparse.Axpy(s.x, -step, s.column.Entries)
	s.x[entering] = value
	s.carryFlip(entering)
	s.ranking.score[entering] = 0
	s.run.noteStep(step)
	s.countPivot(entering, entering)
	s.assertInvariants("a move between bounds")
	return pivoted
}

// judgeRay accepts a ray from fresh factors whose gain stands clear of the rounding in its terms.
func (s *Simplex) judgeRay(entering int32, direction float64) outcome {
	if s.age > 0 {
		return doubtful
	}
	size := math.Abs(s.now.cost[entering])
	for _, e := range s.column.Entries {
		size += math.Abs(e.Value * s.now.cost[e.Index])
	}
	if gain := math.Abs(s.d[entering]); gain < 1e-11*size || s.run.phase == 1 {
		s.ranking.score[entering] = 0
		return pivoted
	}
	s.run.proof, s.run.rayVariable = direction, entering
	return unbounded
}

// stepPrimal moves x along the pivot column until the leaving variable is on its bound.
// If Harris's tolerance let it be past that bound, the step is zero and the bound shifts.
func (s *Simplex) stepPrimal(entering int32, blocking sparse.Entry, toUpper bool) {
	leaving := blocking.Index
	target := s.now.lower[leaving]
	if toUpper {
		target = s.now.upper[leaving]
	}
	gap := s.x[leaving] - target
	if past := gap * leavingSign(toUpper); past >= 0 {
		if past > roundingNoise {
			s.widenBounds(leaving, 0)
		}
		s.run.noteStep(0)
		return
	}
	step := gap / blocking.Value
	sparse.Axpy(s.x, -step, s.column.Entries)
	s.x[entering] += step
	s.run.noteStep(step)
}

// stepDualAndRank moves the reduced costs along the pivot row until the entering variable's is
// zero, and updates the Devex weights on the way.
func (s *Simplex) stepDualAndRank(entering, leaving int32, pivot float64) {
	d, weight, score, state := s.d, s.devex.weight, s.ranking.score, s.state
	step, tolerance := d[entering]/pivot, math.Float64bits(s.run.dualTolerance)
	perSquare := s.devex.measure(entering, s.column.Entries, state) / (pivot * pivot)
	for _, e := range s.row {
		j := e.Index
		at, w := sparse.At(d, j), sparse.At(weight, j)
		v := *at - step*e.Value
		*at = v
		*w = larger(*w, e.Value*e.Value*perSquare)
		*sparse.At(score, j) = 0
		if sparse.Count(*sparse.At(state, j)&wayFor(-v) != 0)&sparse.Count(math.Float64bits(v)&^(1<<63) > tolerance) != 0 {
			s.scoreAttractive(j)
		}
	}
	sparse.Axpy(s.y, step, s.rho.Entries)
	d[entering], score[entering] = 0, 0
	d[leaving], weight[leaving] = -step, max(perSquare, 1)
}

// forcePrimalFeasible widens the working bounds of every basic variable that is outside them.
func (s *Simplex) forcePrimalFeasible() {
	if !s.primalFeasible {
		for _, j := range kernel.Outside(s.found, s.x, s.now.lower, s.now.upper, s.run.primalTolerance) {
			s.widenBounds(j, s.run.primalTolerance*s.uniform())
		}
		s.primalFeasible = true
	}
}
