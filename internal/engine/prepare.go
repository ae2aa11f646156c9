package engine

import (
	"context"
	"math"
	"runtime/debug"
	"slices"

	"github.com/lpsweep/lpsweep/internal/sample"
	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/solver"
)

// sampleSize is how many scenarios stand for the whole design.
const sampleSize = 64

// pilot makes the base solve and the trial solves.
type pilot struct {
	plan    *scenario.Plan
	sweeper *guardedSweeper
	sample  []draw
	middle  int64 // the number of the centre, in a grid
	start   Start
}

// draw is one scenario of the sample.
type draw struct {
	number int64
	theta  []float64
}

// Prepare solves the model at the centre of the design and measures the cost of moving from there.
// The plan must be one that can Fill.
func Prepare(ctx context.Context, plan *scenario.Plan) (*Start, error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	p := &pilot{plan: plan}
	for _, step := range []func(context.Context) error{p.chooseCentre, p.solveBase, p.measure} {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	p.start.ChunkSize, p.start.Crashes = chunkSize(plan, &p.start), p.sweeper.crashes
	return &p.start, nil
}

// chooseCentre takes the base of a one-at-a-time design, the middle of a grid, and else the mean of a sample.
func (p *pilot) chooseCentre(context.Context) (err error) {
	count, span := min(p.plan.Count, sampleSize), p.plan.Count
	if slices.Contains([]scenario.Design{scenario.Random, scenario.LHS, scenario.Sobol}, p.plan.Design) {
		span = min(span, sample.Window) // one window is a fair sample, and each costs a draw of all its points
	}
	for k := range count {
		number := k
		if count < p.plan.Count {
			_, position := math.Modf(float64(k+1) * math.Phi) // evenly spread, and in step with no grid
			number = int64(position * float64(span-1))
		}
		theta, err := p.plan.Scenario(number)
		if err != nil {
			return err
		}
		p.sample = append(p.sample, draw{number, theta})
	}
	if p.plan.Design == scenario.Grid {
		for _, parameter := range p.plan.Parameters {
			p.middle = p.middle*parameter.Points + (parameter.Points-1)/2
		}
		p.start.centre, err = p.plan.Scenario(p.middle)
		return err
	}
	for k, parameter := range p.plan.Parameters {
		value := parameter.Base
		if p.plan.Design != scenario.OneAtATime {
			value = 0
			for _, d := range p.sample {
				value += finite(d.theta[k], &parameter) / float64(count)
			}
		}
		p.start.centre = append(p.start.centre, value)
	}
	return nil
}

// finite takes a table's "no limit" for the end of the parameter's finite values.
func finite(value float64, parameter *scenario.Parameter) float64 {
	switch {
	case math.IsInf(value, 1):
		return parameter.High
	case math.IsInf(value, -1):
		return parameter.Low
	}
	return value
}

// solveBase finds the basis that chunks start from. If the centre has no optimum, the first
// scenario of the sample that has one takes its place: any basis will do, but that is the better start.
func (p *pilot) solveBase(ctx context.Context) (err error) {
	if p.sweeper, err = newGuardedSweeper(&p.plan.Family, slices.Clone(p.start.centre), solver.Options{}); err != nil {
		return err
	}
	result, err := p.solve(ctx, p.start.centre)
	for k, solves := 0, 0; err == nil && result.Status != solver.Optimal && k < len(p.sample) && solves < 8; k++ {
		d := p.sample[k]
		if result, err = p.solve(ctx, d.theta); result.Status == solver.Optimal {
			p.middle = d.number
			for k, value := range d.theta {
				p.start.centre[k] = finite(value, &p.plan.Parameters[k])
			}
		} else if result.Iterations > 0 || result.Status == solver.Error {
			solves++
		}
	}
	if err != nil {
		return err
	}
	keepBasis := func() { err = p.sweeper.setHome(p.sweeper.Basis()) }
	if p.sweeper.try(noScenario, keepBasis) != nil {
		keepBasis() // on the slacks
	}
	p.start.basis = p.sweeper.basis
	return err
}

// solve gives the status Error after a crash. Its result is no scenario's, so it is not tried again.
func (p *pilot) solve(ctx context.Context, theta []float64) (result solver.Result, err error) {
	result.Status = solver.Error
	p.sweeper.try(noScenario, func() { result, err = p.sweeper.SolveAt(ctx, theta) })
	return result, err
}
