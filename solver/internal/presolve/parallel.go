package presolve

import (
	"math"
	"math/bits"

	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// direction describes a line up to a factor.
type direction struct {
	hash  uint64
	scale float64 // the value at the lowest index
}

func directionOf(line []cell) direction {
	first := line[0]
	for _, c := range line[1:] {
		if c.index < first.index {
			first = c
		}
	}
	d, inverse := direction{scale: first.value}, 1/first.value
	for _, c := range line {
		h := (uint64(math.Float32bits(float32(c.value*inverse)))<<32 | uint64(c.index)) * 0x9E3779B97F4A7C15
		d.hash += (h ^ h>>29) * 0xBF58476D1CE4E5B9
	}
	return d
}

// directory holds one line for each direction.
type directory []listing

type listing struct {
	direction
	line int32
}

func newDirectory(lines int) directory { return make(directory, 1<<bits.Len(uint(lines+lines/2))) }

// lookUp returns the listing for line's direction, and whether that is of an earlier line.
func (t directory) lookUp(d direction, line int32) (l *listing, found bool) {
	for at := d.hash >> 32; ; at++ {
		if l = &t[at&uint64(len(t)-1)]; l.scale == 0 {
			*l = listing{d, line}
			return l, false
		} else if l.hash == d.hash {
			return l, true
		}
	}
}

// isMultiple reports whether b = ratio·a. scratch is zero at rest.
func isMultiple(b []cell, ratio float64, a []cell, scratch []float64) bool {
	for _, c := range a {
		scratch[c.index] = c.value
	}
	same := len(a) == len(b)
	for _, c := range b {
		same = same && cleanSum(c.value, -ratio*scratch[c.index]) == 0
	}
	for _, c := range a {
		scratch[c.index] = 0
	}
	return same
}

// mergeParallelColumns merges parallel columns whose costs are in the same ratio. Where they are
// not, one may dominate the other.
func (p *problem) mergeParallelColumns() {
	listed, scratch := newDirectory(p.columnsLeft()), make([]float64, len(p.rows))
	for k := int32(len(p.columns)) - 1; k >= 0; k-- { // logicals come first, and so stay
		column := p.columns[k]
		if len(column) == 0 {
			continue
		}
		p.work += len(column)
		d := directionOf(column)
		earlier, found := listed.lookUp(d, k)
		j, ratio := earlier.line, d.scale/earlier.scale
		if !found || !isMultiple(column, ratio, p.columns[j], scratch) {
			continue
		}
		switch excess := cleanSum(p.cost[k], -ratio*p.cost[j]); {
		case excess == 0:
			p.merge(j, k, ratio)
		case p.canStandIn(j, excess*ratio):
			p.fix(k, sideFor(excess))
		case p.canStandIn(k, -excess):
			p.fix(j, sideFor(-excess*ratio))
			*earlier = listing{d, k}
		}
	}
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

// subtractParallelRows finds rows that are parallel but for a slack each, and subtracts one from
// the other. What is left has at most two terms, and goes as such a row does.
func (p *problem) subtractParallelRows() {
	listed, scratch := newDirectory(len(p.rows)), make([]float64, len(p.columns))
	var body, earlierBody []cell
	for k := range int32(len(p.rows)) {
		if body = p.withoutSingletons(body, k); len(body) < max(2, len(p.rows[k])-1) {
			continue
		}
		d := directionOf(body)
		earlier, found := listed.lookUp(d, k)
		if !found {
			continue
		}
		i, ratio := earlier.line, d.scale/earlier.scale
		earlierBody = p.withoutSingletons(earlierBody, i)
		switch {
		case !isMultiple(body, ratio, earlierBody, scratch):
		case len(p.rows[k]) < len(p.rows[i]): // the equation stays
			p.subtract(i, 1/ratio, k)
			*earlier = listing{d, k}
		default:
			p.subtract(k, ratio, i)
		}
	}
}

func (p *problem) withoutSingletons(buffer []cell, i int32) []cell {
	buffer = buffer[:0]
	for _, c := range p.rows[i] {
		if len(p.columns[c.index]) > 1 {
			buffer = append(buffer, c)
		}
	}
	p.work += len(p.rows[i])
	return buffer
}

// subtract takes ratio times row i from row k, and reduces what is left.
func (p *problem) subtract(k int32, ratio float64, i int32) {
	p.addEquation(k, -ratio, p.rows[i], p.rhs[i])
	p.undo = append(p.undo, func(s *solution) { s.y[i] -= ratio * s.y[k] })
	if len(p.rows[k]) == 2 {
		p.reduceDoubleton(k)
	}
}
