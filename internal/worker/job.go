package worker

import (
	"context"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/lpsweep/lpsweep/internal/engine"
	"github.com/lpsweep/lpsweep/internal/queue"
	"github.com/lpsweep/lpsweep/scenario"
)

// job is a worker's part in one run.
type job struct {
	worker  *Worker
	run     queue.Run // as first announced
	link    *queue.Link
	log     *slog.Logger
	ctx     context.Context
	cancel  context.CancelFunc
	silence atomic.Int32 // heartbeats since the last announcement

	plan  scenario.Plan
	start engine.Start
	share share
	// underway has room for two chunks a slot: one being solved and one being delivered.
	underway chan struct{}
	chunks   sync.WaitGroup

	mu         sync.Mutex
	ready      bool // has the plan
	leases     map[queue.Lease]struct{}
	idle       []*bench
	queue      int                // the number of the run's ticket queue
	leaveQueue context.CancelFunc // ends the taking from an earlier one
}

func newJob(ctx context.Context, w *Worker, run queue.Run) *job {
	j := &job{
		worker: w, run: run, link: w.conn.Link(w.self, run), log: w.options.Log.With("run", run.ID),
		underway: make(chan struct{}, 2*w.options.Slots), leases: map[queue.Lease]struct{}{}, leaveQueue: func() {},
	}
	j.ctx, j.cancel = context.WithCancel(ctx)
	return j
}

// hear takes in an announcement of the job's run.
func (j *job) hear(run queue.Run) {
	j.silence.Store(0)
	if run.Ended && run.Done == run.Scenarios {
		time.AfterFunc(j.run.Heartbeat/4, j.cancel) // the reply to the last delivery may be just behind
	} else if run.Ended {
		j.cancel()
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	if run.Queue != j.queue {
		j.queue = run.Queue
		j.leaveQueue()
	}
}

func (j *job) renew() {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.ready {
		j.link.Renew(j.worker.options.Slots, slices.Collect(maps.Keys(j.leases)))
	}
}

func (j *job) setReady(ready bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.ready = ready
}

// serve works for the run until the job is cancelled. A job that cannot serve its run stays on the
// worker's list all the same, so that the reason is given once.
func (j *job) serve() {
	if err := j.fetchPlan(); err != nil {
		if j.ctx.Err() == nil {
			j.decline(err)
		}
		return
	}
	j.log.Info("joined a run", "name", j.run.Name, "host", j.run.Host, "scenarios", j.plan.Count)
	j.worker.stats.runs.Add(1)
	j.setReady(true)
	j.renew()
	for j.ctx.Err() == nil {
		j.takeTickets()
	}
	j.chunks.Wait()
	j.setReady(false)
	j.link.Renew(0, nil)
	j.worker.stats.runs.Add(-1)
	j.log.Info("left the run", "name", j.run.Name)
}

// decline ends a worker that has only this run to serve. Any other tells the coordinator.
func (j *job) decline(reason error) {
	j.log.Error("cannot serve the run", "name", j.run.Name, "error", reason, "this_worker", j.worker.self.Build())
	if j.worker.options.Only == "" {
		j.link.Decline(reason)
		return
	}
	select {
	case j.worker.failed <- reason:
	default:
	}
}

func (j *job) fetchPlan() error {
	input, err := j.link.Fetch(j.ctx, queue.PlanInput)
	if err != nil {
		return err
	}
	plan, start, err := queue.SplitPlan(input)
	if err != nil {
		return err
	}
	if err := j.plan.UnmarshalBinary(plan); err != nil {
		return err
	}
	return j.start.UnmarshalBinary(start)
}

// takeTickets starts a chunk whenever it has a slot for one, until the run moves to another queue.
func (j *job) takeTickets() {
	ctx, cancel := context.WithCancel(j.ctx)
	defer cancel()
	j.mu.Lock()
	number := j.queue
	j.leaveQueue = cancel
	j.mu.Unlock()
	if number == 0 {
		<-ctx.Done()
		return
	}
	taker, err := j.link.Take(number)
	if err != nil { // the connection has ended, and with it the worker
		<-ctx.Done()
		return
	}
	defer taker.Close()
	for ctx.Err() == nil {
		select {
		case j.underway <- struct{}{}:
		case <-ctx.Done():
			return
		}
		offer, ok := j.nextOffer(ctx, taker)
		if !ok {
			<-j.underway
			continue
		}
		j.chunks.Go(func() {
			defer func() { <-j.underway }()
			j.attempt(offer)
		})
	}
}

// nextOffer returns a ticket together with a slot. It asks for a ticket only when it has the slot,
// so that none waits here while another worker is idle; but it keeps the slot for a moment only,
// as an empty queue must not hold up other runs.
func (j *job) nextOffer(ctx context.Context, taker *queue.Taker) (queue.Offer, bool) {
	slots := j.worker.slots
	if !slots.acquire(ctx, &j.share) {
		return queue.Offer{}, false
	}
	moment := time.AfterFunc(j.run.Heartbeat/4, func() { slots.release(&j.share, 0) })
	offer, err := taker.Next(ctx)
	kept := moment.Stop()
	switch {
	case err == nil && (kept || slots.try(&j.share)):
		return offer, true
	case err == nil:
		offer.Decline()
	case kept:
		slots.release(&j.share, 0)
	}
	return queue.Offer{}, false
}
