package engine

import (
	"fmt"
	"runtime/debug"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// Crash is a panic of the solver that the engine has outlived.
type Crash struct {
	Scenario int64 // the one in hand, or noScenario
	Cause    string
	Stack    string
}

// noScenario stands for the solves of Prepare.
const noScenario = -1

// String returns all that a report of the fault needs.
func (c Crash) String() string {
	place := "the base solve or a trial solve"
	if c.Scenario != noScenario {
		place = fmt.Sprintf("scenario %d", c.Scenario)
	}
	return fmt.Sprintf("panic in %s: %s\n\n%s", place, c.Cause, c.Stack)
}

// maxCrashes is how many are kept of one chunk. More would show the same fault again.
const maxCrashes = 2

// guardedSweeper is a Sweeper that is replaced when it panics, as nothing in it can then be trusted.
type guardedSweeper struct {
	*solver.Sweeper
	family   *model.Family
	centre   []float64
	options  solver.Options
	basis    []byte // nil until setHome
	home     solver.Mark
	followed int

	crashes []Crash
}

func newGuardedSweeper(family *model.Family, centre []float64, options solver.Options) (*guardedSweeper, error) {
	sweeper, err := solver.NewSweeper(family, centre, options)
	return &guardedSweeper{Sweeper: sweeper, family: family, centre: centre, options: options, followed: -1}, err
}

// setHome installs the basis that Return and Restart go back to.
func (g *guardedSweeper) setHome(basis []byte) error {
	if err := g.SetBasis(basis); err != nil {
		return err
	}
	g.Mark(&g.home)
	g.basis = basis
	return nil
}

func (g *guardedSweeper) restart() {
	g.followed, g.crashes = -1, nil
	g.Restart(&g.home)
}

func (g *guardedSweeper) follow(parameter int) {
	g.followed = parameter
	g.Follow(parameter)
}

// goHome makes the next solve start from the home basis, as it also does after a crash on the way.
func (g *guardedSweeper) goHome(scenario int64) {
	g.try(scenario, func() { g.Return(&g.home) })
}

// try runs a step for a scenario. If that panics it returns the crash, with a new Sweeper at home.
func (g *guardedSweeper) try(scenario int64, step func()) (crash *Crash) {
	defer func() {
		if cause := recover(); cause != nil {
			crash = &Crash{scenario, fmt.Sprint(cause), string(debug.Stack())}
			if len(g.crashes) < maxCrashes {
				g.crashes = append(g.crashes, *crash)
			}
			g.rebuild()
		}
	}()
	step()
	return nil
}

// tryCold is try on a new Sweeper with no basis. It leaves another at home.
func (g *guardedSweeper) tryCold(scenario int64, step func()) *Crash {
	g.replace()
	crash := g.try(scenario, step)
	if crash == nil {
		g.rebuild()
	}
	return crash
}

// The two below repeat calls that have succeeded with the same arguments.

func (g *guardedSweeper) replace() { g.Sweeper, _ = solver.NewSweeper(g.family, g.centre, g.options) }

func (g *guardedSweeper) rebuild() {
	g.replace()
	if g.basis != nil {
		_ = g.setHome(g.basis)
		g.Follow(g.followed)
	}
}
