package engine

import (
	"context"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/scenario"
)

const (
	// fewParameters is the most for which each gets a trial of its own in a scattered design.
	fewParameters = 16
	// enoughPivots is how many show what an axis of a grid costs.
	enoughPivots = 40
	// trialTour is how many scenarios of a scattered design are ordered for a trial.
	trialTour = 256
)

// tally sums up trial solves.
type tally struct {
	solves, pivoting, pivots float64 // pivoting counts the solves that made a pivot
	work                     float64 // of those
}

// trial solves at theta from wherever the sweeper is.
func (p *pilot) trial(ctx context.Context, theta []float64, t *tally) error {
	before := p.sweeper.Work()
	result, err := p.solve(ctx, theta)
	if t.solves++; result.Iterations > 0 {
		t.pivoting++
		t.pivots += float64(result.Iterations)
		t.work += float64(p.sweeper.Work() - before)
	}
	return err
}

func (p *pilot) goToCentre(ctx context.Context) error {
	p.sweeper.goHome(noScenario)
	return p.trial(ctx, p.start.centre, new(tally))
}

func (p *pilot) measure(ctx context.Context) error {
	m, count := p.plan.Family.Origin, len(p.plan.Parameters)
	p.start.costs = costModel{
		step: make([]float64, count), pivotShare: make([]float64, count),
		solve: float64(150 + (m.NumRows()+m.NumVariables())*3/2 + len(m.A.Value)/4 + 8*len(p.plan.Outputs)),
		fill:  float64(10 + len(p.plan.Outputs)),
	}
	measureAxis := p.weighAxis
	if p.plan.Design == scenario.Grid {
		measureAxis = p.measureGridAxis
	}
	for k := range p.plan.Parameters {
		if err := measureAxis(ctx, k); err != nil {
			return err
		}
	}
	if p.plan.Design == scenario.Grid {
		return nil
	}
	return p.measureScatter(ctx)
}

// measureGridAxis walks from the middle towards each end, until it has seen enough pivots.
func (p *pilot) measureGridAxis(ctx context.Context, k int) error {
	points, stride := p.plan.Parameters[k].Points, int64(1)
	for _, later := range p.plan.Parameters[k+1:] {
		stride *= later.Points
	}
	// A grid of few lines cannot spend a whole one on a trial.
	jump, reach := max(1, points/32), max(1, min(points, p.plan.Count/16))
	var t tally
	for _, sign := range []int64{1, -1} {
		if err := p.goToCentre(ctx); err != nil {
			return err
		}
		p.sweeper.follow(k)
		enough := t.pivots + enoughPivots/2
		for offset := jump; offset <= max(jump, reach/2) && t.pivots < enough; offset += jump {
			if at := p.middle/stride%points + sign*offset; at < 0 || at >= points {
				break
			}
			theta, err := p.plan.Scenario(p.middle + sign*offset*stride)
			if err == nil {
				err = p.trial(ctx, theta, &t)
			}
			if err != nil {
				return err
			}
		}
	}
	if steps := t.solves * float64(jump); steps > 0 {
		// One pivot more than was seen: finding none on one line does not show that there are none.
		p.start.costs.step[k] = t.work / steps
		p.start.costs.pivotShare[k] = min(1, 2*(t.pivots+1)/steps, 2*(t.pivoting+1)/t.solves)
	}
	return nil
}

// weighAxis weighs a parameter of a scattered design: by jumps from the centre if there are few,
// and else by its range alone.
func (p *pilot) weighAxis(ctx context.Context, k int) error {
	parameter, dimension := p.plan.Parameters[k], len(p.plan.Parameters)
	span, t := parameter.High-parameter.Low, tally{work: p.start.costs.solve}
	if !(span > 0) {
		return nil
	}
	if dimension <= fewParameters && p.plan.Count > sampleSize {
		reach := min(1, float64(p.plan.Count)/float64(100*dimension))
		for _, end := range []float64{parameter.Low, parameter.High} {
			theta := slices.Clone(p.start.centre)
			theta[k] += reach * (end - theta[k])
			err := p.goToCentre(ctx)
			if err == nil {
				err = p.trial(ctx, theta, &t)
			}
			if err != nil {
				return err
			}
		}
	}
	p.start.costs.step[k] = t.work / span
	return nil
}

// measureScatter solves a few scenarios as a tour would, then each from the centre, and keeps the
// cheaper way.
func (p *pilot) measureScatter(ctx context.Context) error {
	var block scenario.Block
	count := min(p.plan.Count, trialTour)
	if err := p.plan.Fill(&block, (p.plan.Count-count)/3, int(count)); err != nil {
		return err
	}
	costs := &p.start.costs
	costs.scenario = 100 * costs.solve
	order := new(tour).plan(block.Values, p.plan.Parameters, &p.start)
	order = order[len(order)/4:][:min(int64(len(order)), 2+p.plan.Count/200, 24)*3/4]
	theta := make([]float64, len(block.Values))
	var onTour, fromCentre tally
	for _, t := range []*tally{&onTour, &fromCentre} {
		for k, row := range order {
			if t == &fromCentre || k == 0 {
				p.sweeper.goHome(noScenario)
			}
			loadRow(theta, &block, int(row))
			counted := t
			if k == 0 { // the way to the tour is no part of it
				counted = new(tally)
			}
			if err := p.trial(ctx, theta, counted); err != nil {
				return err
			}
		}
		if len(theta) <= 4 { // neighbours are near
			break
		}
	}
	// A tour's factors age, and have to be made again: the trial is too short to show that.
	work := 1.3 * onTour.work
	if p.start.fromCentre = fromCentre.solves > 0 && fromCentre.work+fromCentre.solves*costs.solve < work; p.start.fromCentre {
		work = fromCentre.work
	}
	costs.scenario = costs.solve + work/math.Max(onTour.solves, 1)
	return nil
}
