package presolve

import "github.com/lpsweep/lpsweep/solver/internal/standard"

// reduceColumn removes variable j if it is fixed, in no row, or a free singleton.
func (p *problem) reduceColumn(j int32) {
	lower, upper := p.lower[j], p.upper[j]
	switch column := p.columns[j]; {
	case lower > upper+1e3*margin(upper):
		p.givenUp = true
	case upper-lower <= cancellation*min(max(lower, -lower), 1):
		p.fix(j, standard.Fixed)
	case len(column) == 0:
		p.fixEmpty(j)
	case len(column) == 1 && p.isImpliedFree(j):
		p.substitute(column[0].index, j)
	}
}

func (p *problem) fixEmpty(j int32) {
	switch cost := p.cost[j]; {
	case cost > 0 && isFinite(p.lower[j]), cost < -tolerance:
		p.fix(j, sideFor(cost))
	case cost < 0 && isFinite(p.upper[j]), cost > tolerance:
		p.fix(j, sideFor(cost))
	default:
		p.fix(j, anySide(p.lower[j], p.upper[j]))
	}
}

// fix removes variable j at the bound that state names. Fixed leaves the side to its reduced cost.
func (p *problem) fix(j int32, state standard.State) {
	value, cost := restingValue(state, p.lower[j], p.upper[j]), p.cost[j]
	if !isFinite(value) {
		p.givenUp = true
		return
	}
	column := p.removeColumn(j)
	for _, c := range column {
		p.rhs[c.index] = cleanSum(p.rhs[c.index], -c.value*value)
	}
	p.undo = append(p.undo, func(s *solution) {
		s.x[j], s.d[j] = value, cost-dot(column, s.y)
		s.seat(j, state)
		if len(column) == 1 && cost == 0 && s.vacant[column[0].index] {
			s.state[j], s.vacant[column[0].index] = standard.Basic, false
		}
	})
}
