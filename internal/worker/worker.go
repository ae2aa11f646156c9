// Package worker solves the chunks of any number of runs. It needs no files.
package worker

import (
	"context"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/lpsweep/lpsweep/internal/queue"
)

// goneTicks is how many heartbeats a run may stay silent before its work is dropped.
const goneTicks = 10

// Options say how a worker serves.
type Options struct {
	Slots int          // chunks solved at one time
	Only  string       // the one run to serve; every run, if empty
	Log   *slog.Logger // required
}

// stats count a worker's work since it started.
type stats struct {
	runs, solving            atomic.Int64 // just now
	chunks, scenarios, bytes atomic.Int64 // delivered
	failures                 atomic.Int64
	busy                     atomic.Int64 // nanoseconds, summed over the slots
}

// Worker serves runs.
type Worker struct {
	stats   stats
	self    queue.Peer
	options Options
	slots   *slots
	conn    *queue.Conn
	tasks   sync.WaitGroup
	failed  chan error // why it cannot serve Options.Only
	// solitude is held by every chunk from claim to delivery: exclusively by one that must be alone.
	solitude sync.RWMutex

	mu   sync.Mutex
	jobs map[string]*job // nil unless serving
}

// New returns a worker that is not yet serving.
func New(self queue.Peer, options Options) *Worker {
	return &Worker{self: self, options: options, slots: newSlots(options.Slots), failed: make(chan error, 1)}
}

// Serve works until ctx ends, and then hands its chunks back. It fails only if the broker ends
// the connection for good, or if it cannot serve its only run.
func (w *Worker) Serve(ctx context.Context, conn *queue.Conn) error {
	ctx, cancel := context.WithCancel(ctx)
	w.conn, w.jobs = conn, map[string]*job{}
	defer func() {
		cancel()
		w.mu.Lock()
		w.jobs = nil
		w.mu.Unlock()
		w.tasks.Wait()
	}()
	stopAnswering, err := conn.AnswerRollCalls(w.describe)
	if err != nil {
		return err
	}
	defer stopAnswering()
	stopWatching, err := conn.WatchRuns(func(run queue.Run) { w.see(ctx, run) })
	if err != nil {
		return err
	}
	defer stopWatching()
	if w.options.Only == "" {
		w.tasks.Go(func() { conn.Tidy(ctx) })
	}
	select {
	case <-ctx.Done():
		return nil
	case err := <-w.failed:
		return err
	case <-conn.Closed():
		return conn.Err()
	}
}

func (w *Worker) describe() queue.Member {
	return queue.Member{Worker: &queue.Worker{
		Peer: w.self, Slots: w.options.Slots, Busy: int(w.stats.solving.Load()), Chunks: w.stats.chunks.Load(),
	}}
}

// see takes in an announcement.
func (w *Worker) see(ctx context.Context, run queue.Run) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.jobs == nil || w.options.Only != "" && run.ID != w.options.Only {
		return
	}
	j := w.jobs[run.ID]
	if j == nil && !run.Ended {
		j = newJob(ctx, w, run)
		w.jobs[run.ID] = j
		w.tasks.Go(j.serve)
		w.tasks.Go(func() { w.watch(ctx, j) })
	}
	if j != nil {
		j.hear(run)
	}
}

// watch renews a job's leases until the run ends or falls silent. It counts heartbeats rather than
// seconds, so that time spent frozen or cut off from the broker is not held against the run.
func (w *Worker) watch(ctx context.Context, j *job) {
	ticker := time.NewTicker(j.run.Heartbeat)
	defer ticker.Stop()
	for j.ctx.Err() == nil {
		select {
		case <-j.ctx.Done():
		case <-ticker.C:
			if w.conn.Connected() && j.silence.Add(1) > goneTicks {
				j.log.Warn("the run has fallen silent")
				j.cancel()
			}
			j.renew()
		}
	}
	w.mu.Lock()
	delete(w.jobs, j.run.ID)
	w.mu.Unlock()
	if j.silence.Load() > goneTicks {
		w.conn.Tidy(ctx)
	}
}
