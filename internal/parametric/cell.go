package parametric

import (
	"context"
	"fmt"
	"slices"

	"github.com/lpsweep/lpsweep/internal/polygon"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// Axis is a parameter to follow, by its number in the family, over a range with From < To.
type Axis struct {
	Parameter int
	From, To  float64
}

func (a Axis) span() float64 { return a.To - a.From }

// point holds a value for each axis. With one axis, the second is always 0.
type point = [2]float64

// cell is what one solve settles.
type cell struct {
	status solver.Status
	reason string
	probe  point       // where the solve was made; everything below is in steps from here
	room   polygon.Box // holds the cell's part of the axes' ranges
	walls  []wall      // those that may be met there

	// For an optimum:
	objective      quadratic
	places         []solver.Place
	value, reduced affine
	basis          []byte // if it will be needed again
}

// wall is the condition gap + rate·step ≥ 0, with gap ≥ 0. A breach within tolerance may be noise,
// so a wall counts only where it is breached by more; it then stands exactly at zero.
type wall struct {
	gap       float64
	rate      point
	tolerance float64
}

func (w wall) at(step point) float64 { return w.gap + w.rate[0]*step[0] + w.rate[1]*step[1] }

// affine is a vector at the probe, with its derivative along each axis.
type affine struct {
	at   []float64
	rate [2][]float64
}

func newAffine(size int) affine {
	return affine{make([]float64, size), [2][]float64{make([]float64, size), make([]float64, size)}}
}

// quadratic is value + slope·s + sᵀ·curve·s/2 in the step s.
type quadratic struct {
	value float64
	slope point
	curve [2]point
}

// shifted returns the same function, in steps from s.
func (q quadratic) shifted(s point) quadratic {
	for a := range s {
		bend := q.curve[a][0]*s[0] + q.curve[a][1]*s[1]
		q.value = sum(q.value, (q.slope[a]+bend/2)*s[a])
		q.slope[a] = sum(q.slope[a], bend)
	}
	return q
}

// surveyor finds the cells of a line or a plane through a family.
type surveyor struct {
	*prober
	theta    []float64
	axes     []Axis
	motion   [2]pull   // of the limits and costs, per unit of each axis
	feasible *surveyor // of the family without costs; made when a ray needs it
	residual []float64 // scratch, by row
}

func newSurveyor(f *model.Family, theta []float64, axes []Axis) (*surveyor, error) {
	theta = slices.Clone(theta)
	for _, axis := range axes {
		theta[axis.Parameter] = (axis.From + axis.To) / 2 // a typical member sets the scaling
	}
	p, err := newProber(f, theta)
	if err != nil {
		return nil, err
	}
	s := &surveyor{prober: p, theta: theta, axes: axes, residual: make([]float64, f.Origin.NumRows())}
	for a := range s.motion {
		size := len(p.lower)
		s.motion[a] = pull{make([]float64, size), make([]float64, size), make([]float64, size)}
	}
	for a, axis := range axes {
		d, motion := s.direction(a), s.motion[a]
		scatter(motion.lower, d.Lower)
		scatter(motion.upper, d.Upper)
		scatter(motion.lower[p.n:], d.RHS)
		scatter(motion.upper[p.n:], d.RHS)
		scatter(motion.cost, f.Directions[axis.Parameter].Cost)
	}
	return s, nil
}

func scatter(into []float64, terms []model.Term) {
	for _, t := range terms {
		into[t.Index] = t.Weight
	}
}

func (s *surveyor) direction(a int) *model.Direction {
	return &s.family.Directions[s.axes[a].Parameter]
}

func (s *surveyor) thetaAt(at point) []float64 {
	for a, axis := range s.axes {
		s.theta[axis.Parameter] = at[a]
	}
	return s.theta
}

// survey solves at a point, and describes its cell in c, whose memory it reuses.
func (s *surveyor) survey(ctx context.Context, at point, c *cell) error {
	result, err := s.solveAt(ctx, s.thetaAt(at))
	if err != nil {
		return err
	}
	c.status, c.reason, c.probe, c.walls, c.objective = result.Status, result.Reason, at, c.walls[:0], quadratic{}
	for a, axis := range s.axes {
		c.room.Low[a], c.room.High[a] = axis.From-at[a], axis.To-at[a]
	}
	switch result.Status {
	case solver.Optimal:
		c.objective.value = result.Objective
		s.describeBasis(c)
		return nil
	case solver.Infeasible:
		s.addPulledWall(c, s.pullOfProof())
		return nil
	case solver.Unbounded:
		return s.describeRay(ctx, c)
	}
	return fmt.Errorf("no answer at %v: %s", at[:len(s.axes)], result.Reason)
}

func (s *surveyor) describeRay(ctx context.Context, c *cell) (err error) {
	if s.feasible == nil {
		if s.feasible, err = newSurveyor(withoutCosts(s.family), s.theta, s.axes); err != nil {
			return err
		}
	}
	reason := c.reason
	if err := s.feasible.survey(ctx, c.probe, c); err != nil || c.status != solver.Optimal {
		return err
	}
	c.status, c.reason, c.objective = solver.Unbounded, reason, quadratic{}
	s.addPulledWall(c, s.pullOfRay())
	return nil
}

// addPulledWall keeps positive the quantity whose derivatives are in s.pull.
func (s *surveyor) addPulledWall(c *cell, gap float64) {
	w := wall{gap: gap}
	for a := range s.axes {
		w.rate[a] = s.pull.along(s.direction(a))
	}
	c.addWall(w)
}

// addWall passes over a wall that stands clear of c.room, and narrows that by one that lies along an axis.
func (c *cell) addWall(w wall) {
	least := w.gap
	for a, rate := range w.rate {
		if rate > 0 {
			least += rate * c.room.Low[a]
		} else {
			least += rate * c.room.High[a]
		}
	}
	if least >= -w.tolerance {
		return
	}
	w.gap = max(w.gap, 0)
	c.walls = append(c.walls, w)
	for a, rate := range w.rate {
		if w.rate[1-a] == 0 && rate > 0 {
			c.room.Low[a] = max(c.room.Low[a], -(w.gap+w.tolerance)/rate)
		} else if w.rate[1-a] == 0 && rate < 0 {
			c.room.High[a] = min(c.room.High[a], -(w.gap+w.tolerance)/rate)
		}
	}
}
