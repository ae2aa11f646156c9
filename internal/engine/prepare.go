package engine

import (
	"context"
	"math"

	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/solver"
)

const (
	// sampleSize is how many scenarios stand for the whole design.
	sampleSize = 64
	// fewParameters is the most for which each gets a trial of its own in a scattered design.
	fewParameters = 16
)

// pilot makes the base solve and the trial solves.
type pilot struct {
	plan    *scenario.Plan
	sweeper *solver.Sweeper
	sample  [][]float64
	home    solver.Mark
	start   Start
}

// Prepare solves the model at the centre of the design and measures the cost of moving from there.
// The plan must be one that can Fill.
func Prepare(ctx context.Context, plan *scenario.Plan) (*Start, error) {
	p := &pilot{plan: plan}
	for _, step := range []func(context.Context) error{p.chooseCentre, p.solveBase, p.measure} {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	p.start.ChunkSize = chunkSize(plan, &p.start)
	return &p.start, nil
}

// chooseCentre takes the base of a one-at-a-time design, the middle of a grid, and else the mean of a sample.
func (p *pilot) chooseCentre(context.Context) (err error) {
	count := min(p.plan.Count, sampleSize)
	for k := range count {
		number := k
		if count < p.plan.Count {
			_, position := math.Modf(float64(k+1) * math.Phi) // evenly spread, and in step with no grid
			number = int64(position * float64(p.plan.Count-1))
		}
		theta, err := p.plan.Scenario(number)
		if err != nil {
			return err
		}
		p.sample = append(p.sample, theta)
	}
	if p.plan.Design == scenario.Grid {
		p.start.centre, err = p.plan.Scenario(p.gridMiddle())
		return err
	}
	for k, parameter := range p.plan.Parameters {
		value := parameter.Base
		if p.plan.Design != scenario.OneAtATime {
			value = 0
			for _, theta := range p.sample {
				value += theta[k] / float64(count)
			}
		}
		p.start.centre = append(p.start.centre, value)
	}
	return nil
}

func (p *pilot) gridMiddle() (number int64) {
	for _, parameter := range p.plan.Parameters {
		number = number*parameter.Points + (parameter.Points-1)/2
	}
	return number
}

// solveBase finds the basis that chunks start from. If the centre has no optimum it tries a few
// scenarios, since an optimal basis is the better start; but any will do.
func (p *pilot) solveBase(ctx context.Context) (err error) {
	if p.sweeper, err = solver.NewSweeper(&p.plan.Family, p.start.centre, solver.Options{}); err != nil {
		return err
	}
	result, err := p.sweeper.SolveAt(ctx, p.start.centre)
	for k := 0; err == nil && result.Status != solver.Optimal && k < min(len(p.sample), 8); k++ {
		result, err = p.sweeper.SolveAt(ctx, p.sample[k])
	}
	if err != nil {
		return err
	}
	p.start.basis = p.sweeper.Basis()
	if err := p.sweeper.SetBasis(p.start.basis); err != nil {
		return err
	}
	p.sweeper.Mark(&p.home)
	return nil
}

// trial solves at theta, and returns the work and the pivots.
func (p *pilot) trial(ctx context.Context, theta []float64) (work float64, pivots int, err error) {
	before := p.sweeper.Work()
	result, err := p.sweeper.SolveAt(ctx, theta)
	return float64(p.sweeper.Work() - before), result.Iterations, err
}

// trialFromCentre is trial, from the centre's basis.
func (p *pilot) trialFromCentre(ctx context.Context, theta []float64) (work float64, pivots int, err error) {
	p.sweeper.Restart(&p.home)
	if _, err := p.sweeper.SolveAt(ctx, p.start.centre); err != nil {
		return 0, 0, err
	}
	return p.trial(ctx, theta)
}

func (p *pilot) measure(ctx context.Context) error {
	m, count := p.plan.Family.Origin, len(p.plan.Parameters)
	p.start.costs = costModel{
		step: make([]float64, count), pivotShare: make([]float64, count),
		solve: float64(150 + 2*(m.NumRows()+m.NumVariables()) + len(m.A.Value)/2 + 8*len(p.plan.Outputs)),
		fill:  float64(10 + len(p.plan.Outputs)),
	}
	if p.plan.Design == scenario.Grid {
		return p.measureGrid(ctx)
	}
	if err := p.measureAxes(ctx); err != nil {
		return err
	}
	return p.measureScatter(ctx)
}

// measureGrid jumps a sixteenth of the way along each axis, from the middle.
func (p *pilot) measureGrid(ctx context.Context) error {
	costs, stride := &p.start.costs, p.plan.Count
	for k, parameter := range p.plan.Parameters {
		if stride /= parameter.Points; parameter.Points < 2 {
			continue
		}
		steps := max(1, parameter.Points/16)
		theta, err := p.plan.Scenario(p.gridMiddle() + steps*stride)
		if err != nil {
			return err
		}
		work, pivots, err := p.trialFromCentre(ctx, theta)
		if err != nil {
			return err
		}
		// One pivot more than was seen: finding none on a short way does not show that there are none.
		costs.step[k] = work * float64(pivots) / float64(pivots+1) / float64(steps)
		costs.pivotShare[k] = min(1, 2*float64(pivots+1)/float64(steps))
	}
	return nil
}

// measureAxes weighs each parameter of a scattered design: by a trial if there are few, and else
// by its range alone.
func (p *pilot) measureAxes(ctx context.Context) error {
	for k, parameter := range p.plan.Parameters {
		span, work := parameter.High-parameter.Low, 1.0
		if span > 0 && len(p.plan.Parameters) <= fewParameters && p.plan.Count > sampleSize {
			theta := append([]float64(nil), p.start.centre...)
			theta[k] += math.Copysign(span/4, parameter.High+parameter.Low-2*theta[k])
			_, pivots, err := p.trialFromCentre(ctx, theta)
			if err != nil {
				return err
			}
			work = float64(pivots + 1)
		}
		if span > 0 {
			p.start.costs.step[k] = work / span
		}
	}
	return nil
}

// measureScatter estimates a scenario's work from a few. With many parameters no scenario is
// near another, and it compares starting from the centre with starting from the last.
func (p *pilot) measureScatter(ctx context.Context) error {
	dimension := len(p.plan.Parameters)
	trials := p.sample[:min(int64(len(p.sample)), 1+p.plan.Count/500, 8)]
	fromCentre := 0.0
	for _, theta := range trials {
		work, _, err := p.trialFromCentre(ctx, theta)
		if err != nil {
			return err
		}
		fromCentre += work / float64(len(trials))
	}
	nearness := math.Pow(float64(min(p.plan.Count, 1000)), -1/float64(max(dimension, 1)))
	p.start.costs.scenario = p.start.costs.solve + fromCentre*min(1, 2*nearness)
	p.start.pooled = poolSize > 0
	return nil
}
