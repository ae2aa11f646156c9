// Package engine solves chunks of scenarios. It decides the order in which they are visited and
// the basis that each starts from, and answers those that share a basis in bulk.
//
// A chunk's result depends only on the plan, the Start and the chunk's scenarios: each chunk
// begins from the Start's basis, and every choice is made by counting operations, never seconds.
package engine

import (
	"context"
	"fmt"
	"runtime/debug"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/solver"
)

// Version rises whenever the same chunk might give other bytes. Workers of another version are
// turned away.
const Version = 2

// Engine solves chunks of one plan. It is not safe for concurrent use.
type Engine struct {
	plan    *scenario.Plan
	start   *Start
	sweeper *guardedSweeper // at home on the Start's basis
	theta   []float64       // of the last scenario solved
	solved  int             // scenarios of this chunk
	rows    recorder
	tour    tour `restart:"keep"`
}

// New returns an Engine for a plan and the Start that Prepare made for it.
func New(plan *scenario.Plan, start *Start) (*Engine, error) {
	if len(start.centre) != len(plan.Parameters) {
		return nil, fmt.Errorf("the start has %d parameters and the plan %d", len(start.centre), len(plan.Parameters))
	}
	sweeper, err := newGuardedSweeper(&plan.Family, start.centre, solver.Options{IterationLimit: plan.IterationLimit})
	if err != nil {
		return nil, err
	}
	if err := sweeper.setHome(start.basis); err != nil {
		return nil, err
	}
	return &Engine{
		plan: plan, start: start, sweeper: sweeper,
		theta: make([]float64, len(plan.Parameters)), rows: newRecorder(plan, sweeper),
	}, nil
}

// Solve fills in the results for b.Input. It fails only if ctx ends or the input is not the plan's.
func (e *Engine) Solve(ctx context.Context, b *batch.Batch) error {
	if err := e.checkInput(&b.Input); err != nil {
		return err
	}
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true)) // the inner loops check no index
	b.Reset(e.plan)
	e.rows.begin(b)
	e.sweeper.try(b.Input.First, e.sweeper.restart)
	e.solved = 0
	copy(e.theta, e.start.centre)
	switch {
	case b.Input.Len == 0:
		return nil
	case e.plan.Design == scenario.Grid:
		return e.walkGrid(ctx)
	case e.plan.Design == scenario.OneAtATime:
		return e.walkSpokes(ctx)
	case e.start.fromCentre:
		return e.solveFromCentre(ctx)
	}
	return e.walkTour(ctx)
}

// Crashes returns the first panics of the last Solve. Each cost its scenario a cold solve, or,
// if that panicked too, its answer.
func (e *Engine) Crashes() []Crash { return e.sweeper.crashes }

func (e *Engine) checkInput(input *scenario.Block) error {
	fits := len(input.Values) == len(e.theta) && input.First >= 0 && input.Len >= 0 &&
		int64(input.Len) <= e.plan.Count-input.First
	for _, column := range input.Values {
		fits = fits && len(column) == input.Len
	}
	if !fits {
		return fmt.Errorf("the chunk of %d scenarios from %d does not fit the plan", input.Len, input.First)
	}
	return nil
}

// solveFromCentre starts every scenario from the Start's basis. With many parameters no scenario
// is near another, and the centre is nearer to each than they are to each other.
func (e *Engine) solveFromCentre(ctx context.Context) error {
	for row := range e.rows.batch.Input.Len {
		e.sweeper.goHome(e.scenarioAt(row))
		if _, err := e.solveRow(ctx, row); err != nil {
			return err
		}
	}
	return nil
}

// loadRow sets theta to a row's parameter values.
func loadRow(theta []float64, input *scenario.Block, row int) {
	for k, column := range input.Values {
		theta[k] = column[row]
	}
}

func (e *Engine) scenarioAt(row int) int64 { return e.rows.batch.Input.First + int64(row) }

// solveRow solves and records one scenario. A panic is one more failed attempt.
func (e *Engine) solveRow(ctx context.Context, row int) (result solver.Result, err error) {
	loadRow(e.theta, &e.rows.batch.Input, row)
	crash := e.sweeper.try(e.scenarioAt(row), func() {
		result, err = e.attempt(ctx, row, e.solved == 0)
		// The first scenario is a jump, which is faster with every variable awake. A fresh
		// basis wakes them all too, and they are then left so for a while.
		if e.solved%64 == 0 {
			e.sweeper.Sift()
		}
	})
	if crash != nil {
		crash = e.sweeper.tryCold(e.scenarioAt(row), func() { result, err = e.attempt(ctx, row, true) })
	}
	if crash != nil {
		result = solver.Result{Status: solver.Error, Reason: "the solver crashed, also in a cold solve: " + crash.Cause}
		e.rows.record(row, &result)
	}
	e.solved++
	return result, err
}

// attempt solves at theta. The iteration limit does not hold for a jump.
func (e *Engine) attempt(ctx context.Context, row int, jump bool) (solver.Result, error) {
	if jump && e.plan.IterationLimit > 0 {
		if err := e.sweeper.Approach(ctx, e.theta); err != nil {
			return solver.Result{}, err
		}
	}
	result, err := e.sweeper.SolveAt(ctx, e.theta)
	e.rows.record(row, &result)
	return result, err
}
