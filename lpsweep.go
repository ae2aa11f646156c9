// Package lpsweep runs what-if analyses of linear programs from Go, as the lpsweep command does.
//
// [Run] takes a sweep file and fills a results folder, which [store.OpenResults] reads.
// To solve and change a single model, see the package solver.
package lpsweep

import (
	"cmp"
	"context"
	"runtime"

	"github.com/lpsweep/lpsweep/internal/launch"
	"github.com/lpsweep/lpsweep/internal/queue"
	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/store"
)

// Options say where and how a sweep runs. The zero value runs it on every core of this machine.
type Options struct {
	// Out is the results folder; by default, results/ and the sweep file's stem.
	Out string
	// Workers is how many chunks this process solves at a time: one per core if 0, none if negative.
	Workers int
	// Force starts afresh, replacing the run that the folder holds.
	Force bool
	// NATS is the URL of a broker whose workers join in. It may hold a token, or a user and password.
	NATS string

	// Progress hears how many scenarios are stored. It holds up the run while it lasts.
	Progress func(done, total int64)
	// Note hears hints and warnings, possibly on several goroutines at once.
	Note func(message string)
}

// Run solves every scenario of a sweep file, and returns the content of the folder's run.json.
// A scenario with no answer is no error: see the record's Counts.
//
// If ctx ends or the run fails, finished work is kept, and the same call resumes it. If the folder
// already holds the finished run, Run only returns its record.
func Run(ctx context.Context, sweepFile string, options Options) (*store.Record, error) {
	outcome, err := launch.Run(ctx, sweepFile, launch.Options{
		Out: options.Out, Workers: max(0, cmp.Or(options.Workers, runtime.GOMAXPROCS(0))),
		Force: options.Force, Access: queue.Access{URL: options.NATS},
	}, &observer{progress: options.Progress, note: options.Note})
	if err != nil {
		return nil, err
	}
	return outcome.Record, nil
}

type observer struct {
	progress func(done, total int64)
	note     func(string)
	total    int64
}

func (o *observer) Note(message string) {
	if o.note != nil {
		o.note(message)
	}
}

func (o *observer) Warn(message string) { o.Note(message) }

func (o *observer) Begin(plan *scenario.Plan, stored int64) {
	o.total = plan.Count
	o.Progress(stored)
}

func (o *observer) Progress(stored int64) {
	if o.progress != nil {
		o.progress(stored, o.total)
	}
}
