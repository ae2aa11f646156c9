package presolve

import "github.com/lpsweep/lpsweep/solver/internal/standard"

// reduceParallelColumns merges parallel columns whose costs are in the same ratio. Where they are
// not, one may dominate the other.
func (p *problem) reduceParallelColumns() {
	count, scratch := left(p.columnGone), make([]float64, len(p.rows))
	byDirection := newDirectory(count)
	var unresolved []int32                            // parallel to the listed column, but perhaps a better match for each other
	for k := int32(len(p.columns)) - 1; k >= 0; k-- { // logicals come first, and so stay
		if len(p.columns[k]) == 0 {
			continue
		}
		p.work += len(p.columns[k])
		if p.compareColumn(byDirection, directionOf(p.columns[k]), k, scratch) && !p.columnGone[k] {
			unresolved = append(unresolved, k)
		}
	}
	byCost := newDirectory(len(unresolved))
	for _, k := range unresolved {
		if !p.columnGone[k] {
			d := directionOf(p.columns[k])
			d.hash += hashOf(-1, p.cost[k]/d.scale+0) // adding 0 turns -0 into 0
			p.compareColumn(byCost, d, k, scratch)
		}
	}
}

// compareColumn reduces column k with the listed one of its direction, or else lists it.
// It reports whether there was one.
func (p *problem) compareColumn(listed directory, d direction, k int32, scratch []float64) bool {
	earlier, found := listed.lookUp(d, k)
	if !found {
		return false
	}
	j, ratio := earlier.line, d.scale/earlier.scale
	switch excess := cleanSum(p.cost[k], -ratio*p.cost[j]); {
	case !isMultiple(p.columns[k], ratio, p.columns[j], scratch):
	case excess == 0:
		p.merge(j, k, ratio)
	case p.canStandIn(j, excess*ratio):
		p.fix(k, sideFor(excess))
	case p.canStandIn(k, -excess):
		p.fix(j, sideFor(-excess*ratio))
	}
	if p.columnGone[j] {
		*earlier = d.listing(k)
	}
	return true
}

// canStandIn reports whether variable j can move without end in the direction of sign.
func (p *problem) canStandIn(j int32, sign float64) bool {
	return !isFinite(restingValue(sideFor(-sign), p.lower[j], p.upper[j]))
}

// merge makes variable j stand for xⱼ + ratio·xₖ.
func (p *problem) merge(j, k int32, ratio float64) {
	lowerJ, upperJ, lowerK, upperK := p.lower[j], p.upper[j], p.lower[k], p.upper[k]
	least, greatest := scaled(ratio, lowerK, upperK)
	p.removeColumn(k)
	p.setBounds(j, lowerJ+least, upperJ+greatest)
	p.undo = append(p.undo, func(s *solution) {
		sum, state := s.x[j], s.state[j]
		s.d[k] = ratio * s.d[j]
		if state == standard.AtLower || state == standard.AtUpper {
			s.rest(j, state, lowerJ, upperJ)
			s.rest(k, sameOrOpposite(state, ratio), lowerK, upperK)
			return
		}
		s.rest(k, anySide(lowerK, upperK), lowerK, upperK)
		s.x[j] = sum - ratio*s.x[k]
		switch {
		case state == standard.AtZero:
			s.rest(j, anySide(lowerJ, upperJ), lowerJ, upperJ)
			return
		case s.x[j] < lowerJ-margin(lowerJ):
			s.rest(j, standard.AtLower, lowerJ, upperJ)
		case s.x[j] > upperJ+margin(upperJ):
			s.rest(j, standard.AtUpper, lowerJ, upperJ)
		default:
			return
		}
		s.x[k], s.state[k] = (sum-s.x[j])/ratio, standard.Basic
	})
}
