// Package launch puts a run together: the plan, the results folder, a broker, the coordinator and
// the local workers.
package launch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"path/filepath"
	"slices"
	"time"

	"github.com/lpsweep/lpsweep/internal/coordinator"
	"github.com/lpsweep/lpsweep/internal/engine"
	"github.com/lpsweep/lpsweep/internal/folder"
	"github.com/lpsweep/lpsweep/internal/queue"
	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/internal/worker"
	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/store"
)

// MostWorkers bounds the slots of one process.
const MostWorkers = 4096

// Options say where and how a sweep runs.
type Options struct {
	Out     string // results/ and the sweep file's stem, if empty
	Workers int    // in this process
	Force   bool
	Parquet bool
	Listen  string       // HOST:PORT for the built-in broker
	Access  queue.Access // with a URL, of the broker to use; else what Listen demands
}

// Observer follows a run. Its methods may be called from any goroutine.
type Observer interface {
	// Note gives a hint or a piece of news; Warn tells of trouble that the run may outlast.
	Note(message string)
	Warn(message string)
	// Begin comes once, when the base model is solved, with the scenarios kept from an earlier run.
	Begin(plan *scenario.Plan, stored int64)
	Progress(stored int64)
}

// Outcome is a finished run.
type Outcome struct {
	Plan    *scenario.Plan // closed
	Record  *store.Record
	Dir     string
	Parquet string // the file's path, if it was asked for
	Earlier bool   // the folder already held these results

	Best, Worst scenario.Block // the inputs of the record's extremes, if it has any
}

// Run runs a sweep file, or resumes it. When it fails or ctx ends, finished work stays in the folder.
func Run(ctx context.Context, path string, options Options, observer Observer) (_ *Outcome, err error) {
	started := time.Now()
	if err := options.validate(); err != nil {
		return nil, err
	}
	broker := dial(options, observer)
	defer broker.close()
	plan, err := load(ctx, path)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, plan.Close()) }()

	outcome := &Outcome{Plan: plan, Dir: cmp.Or(options.Out, filepath.Join("results", plan.Name))}
	results, err := folder.Open(outcome.Dir, plan, folder.Options{
		Fingerprint: plan.Fingerprint(), Force: options.Force, Parquet: options.Parquet,
		SolverVersion: engine.Version, Inputs: []string{path}, Started: started,
	})
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, results.Close()) }()
	for _, note := range slices.Concat(plan.Notes, results.Notes()) {
		if slices.Contains(plan.Warnings, note) {
			observer.Warn(note)
		} else {
			observer.Note(note)
		}
	}
	if outcome.Record = results.Finished(); outcome.Record != nil {
		outcome.Earlier = true
	} else if outcome.Record, err = solve(ctx, plan, results, broker, options.Workers, observer); err != nil {
		return nil, err
	}
	if options.Parquet {
		if outcome.Parquet, err = folder.WriteParquet(ctx, outcome.Dir); err != nil {
			return nil, err
		}
	}
	if r := outcome.Record; r.Best != nil && r.Worst != nil {
		err = errors.Join(plan.Fill(&outcome.Best, r.Best.Scenario, 1), plan.Fill(&outcome.Worst, r.Worst.Scenario, 1))
	}
	return outcome, err
}

func (o *Options) validate() error {
	if _, err := queue.Heartbeat(); err != nil {
		return err
	}
	switch {
	case o.Workers < 0 || o.Workers > MostWorkers:
		return userinput.Errorf("--workers must be from 0 to %d", MostWorkers)
	case o.Listen != "":
		return queue.CheckListen(o.Listen, o.Access)
	case o.Access.URL != "":
		return o.Access.Validate()
	case o.Workers == 0:
		return userinput.Errorf("with --workers 0 no worker could reach this run; add --listen HOST:PORT or --nats URL, " +
			"and start one with 'lpsweep worker --nats URL'")
	}
	return nil
}

// load is scenario.Load, but does not keep an interrupted user waiting for a large file.
func load(ctx context.Context, path string) (*scenario.Plan, error) {
	var plan *scenario.Plan
	loaded := make(chan error)
	go func() {
		var err error
		plan, err = scenario.Load(path)
		select {
		case loaded <- err:
		case <-ctx.Done():
			if err == nil {
				_ = plan.Close()
			}
		}
	}()
	select {
	case err := <-loaded:
		return plan, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func solve(ctx context.Context, plan *scenario.Plan, results *folder.Writer, broker *connection, slots int, observer Observer) (*store.Record, error) {
	// Nothing is written, or removed by Force, for a broker that is not there.
	conn, err := broker.wait(ctx)
	if err != nil {
		return nil, err
	}
	self := queue.NewPeer(engine.Version)
	c, err := coordinator.New(ctx, self, plan, results, coordinator.Events{
		Progress: observer.Progress,
		Warn:     observer.Warn,
		Lonely: func() {
			observer.Warn("no worker is in sight; start one with: lpsweep worker --nats " + broker.address)
		},
	})
	if err != nil {
		return nil, err
	}
	observer.Begin(plan, results.Stored())
	gathering, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	if slots > 0 {
		defer startWorker(ctx, conn, self.ID, slots, func(err error) {
			if broker.address == "" { // no other can join
				abort(err)
			} else {
				observer.Warn(err.Error())
			}
		})()
	}
	peak, err := c.Gather(gathering, conn)
	if errors.Is(err, context.Canceled) && ctx.Err() == nil {
		return nil, context.Cause(gathering)
	} else if err != nil {
		return nil, err
	}
	return results.Finish(peak)
}

// startWorker serves one run from this process. It calls failed if it cannot; the coordinator
// reports what goes wrong with a chunk or the connection.
func startWorker(ctx context.Context, conn *queue.Conn, run string, slots int, failed func(error)) (stop func()) {
	w := worker.New(queue.NewPeer(engine.Version), worker.Options{Slots: slots, Only: run, Log: slog.New(slog.DiscardHandler)})
	ctx, cancel := context.WithCancel(ctx)
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		err := w.Serve(ctx, conn)
		select {
		case <-conn.Closed():
		default:
			if err != nil {
				failed(fmt.Errorf("the local worker cannot serve the run: %w", err))
			}
		}
	}()
	return func() {
		cancel()
		<-stopped
	}
}
