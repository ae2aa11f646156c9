package presolve

import "github.com/lpsweep/lpsweep/solver/internal/standard"

// solution is an optimum of the problem as it stood at some step, with d = cost - yᵀ·matrix.
// What had been removed by then is zero. No state is Fixed: the side matters once bounds part.
type solution struct {
	x, d   []float64
	y      []float64
	state  []standard.State
	vacant []bool // the row has a dual of zero, and its place in the basis awaits a logical
}

// seat sets j's state, and for a fixed variable picks the side on which its reduced cost is right.
func (s *solution) seat(j int32, state standard.State) {
	if state == standard.Fixed {
		state = sideFor(s.d[j])
	}
	s.state[j] = state
}

// rest makes j nonbasic.
func (s *solution) rest(j int32, state standard.State, lower, upper float64) {
	s.state[j], s.x[j] = state, restingValue(state, lower, upper)
}

// makeBasic moves the dual of row i until the reduced cost of one of its terms is zero.
func (s *solution) makeBasic(i int32, row []cell, entering cell) {
	step := s.d[entering.index] / entering.value
	s.y[i] += step
	for _, c := range row {
		s.d[c.index] -= step * c.value
	}
	s.d[entering.index], s.state[entering.index] = 0, standard.Basic
}

// sideFor returns the bound at which a variable with this reduced cost is optimal.
func sideFor(reducedCost float64) standard.State {
	if reducedCost < 0 {
		return standard.AtUpper
	}
	return standard.AtLower
}

// anySide returns a nonbasic state that the bounds allow.
func anySide(lower, upper float64) standard.State {
	switch {
	case isFinite(lower):
		return standard.AtLower
	case isFinite(upper):
		return standard.AtUpper
	}
	return standard.AtZero
}

// sameOrOpposite returns the side of factor·x, given the state of x.
func sameOrOpposite(state standard.State, factor float64) standard.State {
	switch {
	case factor < 0 && state == standard.AtLower:
		return standard.AtUpper
	case factor < 0 && state == standard.AtUpper:
		return standard.AtLower
	}
	return state
}

func restingValue(state standard.State, lower, upper float64) float64 {
	switch state {
	case standard.AtUpper:
		return upper
	case standard.AtZero:
		return 0
	}
	return lower
}
