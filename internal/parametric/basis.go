package parametric

import (
	"math"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// checkTolerance is the relative violation of the model's equations that a solution may have
// anywhere in its cell. It is the solver's own standard for an answer.
const checkTolerance = 1e-7

// describeBasis fills in the cell of the solver's optimal basis.
func (s *surveyor) describeBasis(c *cell) {
	s.readSolution(c)
	s.pullOfObjective(c.places, c.value.at, c.reduced.at)
	for a := range s.axes {
		d := s.direction(a)
		c.objective.slope[a] = s.pull.along(d)
		if movesLimits(d) {
			s.findValueRates(c, a)
		}
		if len(d.Cost) > 0 {
			s.findReducedCostRates(c, a)
		}
	}
	for a := range s.axes {
		for b := range s.axes { // the costs' motion along a, times the values' along b
			bend := 0.0
			for _, t := range s.direction(a).Cost {
				bend = sum(bend, t.Weight*c.value.rate[b][t.Index])
			}
			c.objective.curve[a][b] += bend
			c.objective.curve[b][a] += bend
		}
	}
	s.addWallsOfBasis(c)
}

func movesLimits(d *model.Direction) bool { return len(d.RHS)+len(d.Lower)+len(d.Upper) > 0 }

func movesBoth(d *model.Direction) bool { return len(d.Cost) > 0 && movesLimits(d) }

func (s *surveyor) readSolution(c *cell) {
	if size := len(s.lower); c.places == nil {
		c.places, c.value, c.reduced = make([]solver.Place, size), newAffine(size), newAffine(size)
	}
	for a := range s.axes {
		clear(c.value.rate[a])
		clear(c.reduced.rate[a])
	}
	for j := range c.places {
		if j < s.n {
			c.value.at[j], c.reduced.at[j] = s.solver.Value(j), s.solver.ReducedCost(j)
		} else {
			c.value.at[j], c.reduced.at[j] = s.solver.Activity(j-s.n), s.solver.Dual(j-s.n)
		}
		if c.places[j] = s.solver.Place(j); c.places[j] == solver.Fixed && s.boundsPart(j) {
			if c.places[j] = solver.AtLower; s.sign*c.reduced.at[j] < 0 {
				c.places[j] = solver.AtUpper
			}
		}
	}
}

// boundsPart reports whether variable j's bounds move at different rates.
func (s *surveyor) boundsPart(j int) bool {
	return s.motion[0].lower[j] != s.motion[0].upper[j] || s.motion[1].lower[j] != s.motion[1].upper[j]
}

// findValueRates finds the values' derivatives along an axis, and checks them against the rows.
func (s *surveyor) findValueRates(c *cell, a int) {
	rates, motion := c.value.rate[a], &s.motion[a]
	for j, place := range c.places {
		switch place {
		case solver.AtLower, solver.Fixed:
			rates[j] = motion.lower[j]
		case solver.AtUpper:
			rates[j] = motion.upper[j]
		}
	}
	s.solver.ValueRates(rates)
	copy(s.residual, rates[s.n:])
	for j, rate := range rates[:s.n] {
		if rate != 0 {
			rows, coefficients := s.member.A.Column(j)
			for k, i := range rows {
				s.residual[i] = sum(s.residual[i], -rate*coefficients[k])
			}
		}
	}
	for i, drift := range s.residual {
		if drift != 0 {
			s.limitDrift(c, a, drift, c.value.at[s.n+i])
		}
	}
}

// findReducedCostRates is findValueRates for the reduced costs and the columns.
func (s *surveyor) findReducedCostRates(c *cell, a int) {
	rates, costRates := c.reduced.rate[a], s.motion[a].cost
	copy(rates, costRates)
	s.solver.ReducedCostRates(rates)
	for j, rate := range rates[:s.n] {
		drift := costRates[j] - rate
		rows, coefficients := s.member.A.Column(j)
		for k, i := range rows {
			drift = sum(drift, -rates[s.n+int(i)]*coefficients[k])
		}
		if drift != 0 {
			s.limitDrift(c, a, drift, s.member.Cost[j])
		}
	}
}

// limitDrift ends the cell before an error in the derivatives adds up to a failed check.
func (s *surveyor) limitDrift(c *cell, a int, drift, size float64) {
	w := wall{gap: checkTolerance * (1 + math.Abs(size))}
	if math.Abs(drift)*s.axes[a].span() <= w.gap {
		return
	}
	for _, w.rate[a] = range [2]float64{drift, -drift} {
		c.addWall(w)
	}
}

// addWallsOfBasis keeps each variable within its bounds, and unattractive if it is not basic.
// Walls get half the solver's tolerances, so that it accepts the basis where one is let pass.
func (s *surveyor) addWallsOfBasis(c *cell) {
	dx, dd, motion := &c.value.rate, &c.reduced.rate, &s.motion
	for j, place := range c.places {
		if dx[0][j] != motion[0].lower[j] || dx[1][j] != motion[1].lower[j] || s.boundsPart(j) {
			value := c.value.at[j]
			tolerance, _ := s.solver.Tolerances(j)
			tolerance = tolerance/2 + cancellation*math.Abs(value)
			if gap := value - s.lower[j]; gap <= math.MaxFloat64 {
				c.addWall(wall{gap, point{sum(dx[0][j], -motion[0].lower[j]), sum(dx[1][j], -motion[1].lower[j])}, tolerance})
			}
			if gap := s.upper[j] - value; gap <= math.MaxFloat64 {
				c.addWall(wall{gap, point{sum(motion[0].upper[j], -dx[0][j]), sum(motion[1].upper[j], -dx[1][j])}, tolerance})
			}
		}
		if place == solver.Fixed || dd[0][j] == 0 && dd[1][j] == 0 {
			continue
		}
		_, tolerance := s.solver.Tolerances(j)
		if place != solver.AtUpper {
			c.addWall(wall{s.sign * c.reduced.at[j], point{s.sign * dd[0][j], s.sign * dd[1][j]}, tolerance / 2})
		}
		if place != solver.AtLower {
			c.addWall(wall{-s.sign * c.reduced.at[j], point{-s.sign * dd[0][j], -s.sign * dd[1][j]}, tolerance / 2})
		}
	}
}
