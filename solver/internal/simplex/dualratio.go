package simplex

import (
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// candidate is a variable that could bring a ratio test to an end.
type candidate struct {
	index int32
	size  float64 // of the pivot
	ratio float64 // the step at which it blocks; negative if it is already a little past
}

// leavingSign turns a tableau entry into the rate at which a rise of its variable mends the
// leaving one.
func leavingSign(toUpper bool) float64 {
	if toUpper {
		return 1
	}
	return -1
}

// wayFor returns MayRise for a positive rate and MayFall for a negative one.
func wayFor(rate float64) standard.State {
	return standard.MayRise + standard.State(math.Float64bits(rate)>>63)
}

// dualRatioTest picks the entering variable from s.row, and lists in s.flips the boxed variables
// that the step passes.
//
// The dual objective climbs at a slope equal to the leaving variable's violation, and each
// breakpoint passed takes size·(upper-lower) off it. Breakpoints are taken in groups: all those
// before the first that would break the dual tolerance (Harris). Of the group in which the slope
// ends, a large pivot in a short column enters.
func (s *Simplex) dualRatioTest(leaving int32, toUpper bool) (sparse.Entry, bool) {
	s.flips = s.flips[:0]
	slope := s.violation(leaving) - s.run.primalTolerance/2
	candidates := s.gatherBreakpoints(leavingSign(toUpper), slope)
	if len(candidates) == 0 {
		return sparse.Entry{}, false
	}
	chosen, ok := s.chooseBreakpoint(candidates, slope)
	if !ok {
		return sparse.Entry{}, false
	}
	return sparse.Entry{Index: chosen.index, Value: s.rowEntry(chosen.index)}, true
}

func (s *Simplex) chooseBreakpoint(candidates []candidate, slope float64) (candidate, bool) {
	if s.run.pricing == Bland {
		return lowestIndexAtLeastRatio(candidates), true
	}
	return s.passBreakpoints(candidates, slope)
}

// gatherBreakpoints lists the candidates, less most of those beyond one that ends the slope alone.
func (s *Simplex) gatherBreakpoints(sign, slope float64) []candidate {
	list, state, count := s.candidates[:cap(s.candidates)], s.state, int32(0)
	least := math.Float64bits(s.pivotTolerance())
	for _, e := range s.row {
		a := sign * e.Value
		c := sparse.At(list, count)
		c.index, c.size = e.Index, a
		count += int32(sparse.Count(*sparse.At(state, e.Index)&wayFor(a) != 0) &
			sparse.Count(math.Float64bits(a)&^(1<<63) > least))
	}
	d, lower, upper, tolerance := s.d, s.now.lower, s.now.upper, s.run.dualTolerance
	limit, kept := math.Inf(1), 0
	for _, c := range list[:count] {
		j, size := c.index, math.Abs(c.size)
		ratio := *sparse.At(d, j) / c.size
		if ratio > limit {
			continue
		}
		list[kept] = candidate{j, size, ratio}
		kept++
		if harris := ratio + tolerance/size; harris < limit && size*(upper[j]-lower[j]) >= slope {
			limit = harris
		}
	}
	if limit < 0 {
		limit = 0
	}
	s.work += int64(2*len(s.row) + 4*int(count))
	count = 0
	for _, c := range list[:kept] {
		list[count] = c
		count += int32(sparse.Count(c.ratio <= limit))
	}
	return list[:count]
}

// passBreakpoints takes groups off the candidates until the slope ends.
func (s *Simplex) passBreakpoints(rest []candidate, slope float64) (candidate, bool) {
	var previous candidate // the best of the last passed group that had a sound pivot
	previousFlips := 0
	for round := 0; len(rest) > 0; round++ {
		if round == 2 {
			sortByRatio(rest)
		}
		group := s.splitGroup(rest, round >= 2)
		best, bestScore := group[0], 0.0
		for _, c := range group {
			slope -= c.size * (s.now.upper[c.index] - s.now.lower[c.index])
			if score := c.size / s.length(c.index); score > bestScore {
				best, bestScore = c, score
			}
		}
		if slope <= 0 {
			if best.size < min(previous.size, 1)/10 {
				s.flips = s.flips[:previousFlips]
				return previous, true
			}
			return best, true
		}
		if best.size >= min(previous.size, 1)/10 {
			previous, previousFlips = best, len(s.flips)
		}
		for _, c := range group {
			s.flips = append(s.flips, c.index)
		}
		rest = rest[len(group):]
	}
	return candidate{}, false
}

// splitGroup moves the next group to the front of the candidates and returns it. It is never empty.
func (s *Simplex) splitGroup(candidates []candidate, sorted bool) []candidate {
	limit, size := math.Inf(1), 0
	for _, c := range candidates {
		if sorted && c.ratio > limit {
			break
		}
		if harris := c.ratio + s.run.dualTolerance/c.size; harris < limit {
			limit = max(harris, 0)
		}
	}
	for k, c := range candidates {
		if !(c.ratio > limit) {
			candidates[k], candidates[size] = candidates[size], c
			size++
		} else if sorted {
			break
		}
	}
	return candidates[:size]
}

// lowestIndexAtLeastRatio is Bland's choice, but that it passes over a pivot far smaller than a tied one.
func lowestIndexAtLeastRatio(candidates []candidate) candidate {
	least, largest := math.Inf(1), 0.0
	for _, c := range candidates {
		least = min(least, max(c.ratio, 0))
	}
	tied := func(c candidate) bool { return c.ratio <= least*(1+1e-12)+roundingNoise/c.size }
	for _, c := range candidates {
		if tied(c) {
			largest = max(largest, c.size)
		}
	}
	best := candidate{index: math.MaxInt32}
	for _, c := range candidates {
		if tied(c) && c.size >= 1e-4*largest && c.index < best.index {
			best = c
		}
	}
	if best.index == math.MaxInt32 {
		return candidates[0]
	}
	return best
}

func sortByRatio(candidates []candidate) {
	slices.SortFunc(candidates, func(a, b candidate) int {
		return sparse.Count(a.ratio > b.ratio) - sparse.Count(a.ratio < b.ratio)
	})
}
