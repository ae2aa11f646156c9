// Package coordinator hands a run's chunks to workers and gathers their results in the store.
package coordinator

import (
	"cmp"
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/lpsweep/lpsweep/internal/engine"
	"github.com/lpsweep/lpsweep/internal/folder"
	"github.com/lpsweep/lpsweep/internal/queue"
	"github.com/lpsweep/lpsweep/scenario"
)

// lonelyTicks is how many heartbeats a run waits before it says that it has no worker.
const lonelyTicks = 2

// Events are what a run has to tell its user. They may be called from any goroutine.
type Events struct {
	Progress func(stored int64)
	Warn     func(message string)
	Lonely   func() // no worker is in sight
}

// Coordinator runs one plan into one results folder.
type Coordinator struct {
	self      queue.Peer
	plan      *scenario.Plan
	results   *folder.Writer
	events    Events
	chunkSize int64
	planInput []byte
	conn      *queue.Conn
	ended     chan error // nil once every chunk is stored; the first word counts

	// Only the calls of queue.Coordinator, which come one at a time, use these.
	inputs    map[int64][]byte // of the open chunks of a table that workers have asked for
	strangers map[string]bool  // builds that were turned away, and reasons for declining
	lonely    int              // ticks without a worker
	crashes   int

	mu      sync.Mutex
	ledger  *ledger
	tickets *queue.Tickets // nil until the first queue is open
}

// New solves the base model, or takes that from the run that it resumes, and begins the results.
func New(ctx context.Context, self queue.Peer, plan *scenario.Plan, results *folder.Writer, events Events) (*Coordinator, error) {
	start, startBytes := new(engine.Start), results.SavedStart()
	if start.UnmarshalBinary(startBytes) != nil {
		var err error
		if start, err = engine.Prepare(ctx, plan); err != nil {
			return nil, err
		}
		start.ChunkSize = cmp.Or(results.KeptChunkSize(), start.ChunkSize)
		if startBytes, err = start.MarshalBinary(); err != nil {
			return nil, err
		}
	}
	planBytes, err := plan.MarshalBinary()
	if err != nil {
		return nil, err
	}
	if err := results.Begin(start.ChunkSize, startBytes); err != nil {
		return nil, err
	}
	size := int64(start.ChunkSize)
	c := &Coordinator{
		self: self, plan: plan, results: results, events: events, chunkSize: size,
		planInput: queue.JoinPlan(planBytes, startBytes), ended: make(chan error, 1),
		inputs: map[int64][]byte{}, strangers: map[string]bool{},
		ledger: newLedger((plan.Count-1)/size+1, results.Has),
	}
	for _, crash := range start.Crashes {
		c.Crashed(self, crash.String())
	}
	return c, nil
}

// Gather returns once every chunk is stored, with the most worker slots that served at one time.
// However it ends, it tells the workers and clears the run from the broker.
func (c *Coordinator) Gather(ctx context.Context, conn *queue.Conn) (slots int, err error) {
	if c.results.Stored() == c.plan.Count {
		return 0, nil
	}
	c.conn = conn
	stopServing, err := conn.Serve(c.self, c)
	if err != nil {
		return 0, err
	}
	defer stopServing()
	stopAnswering, err := conn.AnswerRollCalls(func() queue.Member { return queue.Member{Run: new(c.describe())} })
	if err != nil {
		return 0, err
	}
	defer stopAnswering()

	ctx, cancel := context.WithCancel(ctx)
	var chores sync.WaitGroup
	chores.Go(func() { c.keepQueue(ctx) })
	chores.Go(func() { conn.Tidy(ctx) })
	err = c.beat(ctx)
	cancel()
	stopServing()
	last := c.describe()
	last.Ended = true
	conn.Announce(last)
	chores.Wait()

	c.mu.Lock()
	defer c.mu.Unlock()
	return c.ledger.peakSlots, err
}

// beat keeps the run's clock and its announcements going until it ends.
func (c *Coordinator) beat(ctx context.Context) error {
	ticker := time.NewTicker(c.conn.Heartbeat())
	defer ticker.Stop()
	for {
		select {
		case err := <-c.ended:
			return err
		case <-ctx.Done():
			return ctx.Err()
		case <-c.conn.Closed():
			return c.conn.Err()
		case <-ticker.C:
			c.conn.Tick(c.self)
			c.conn.Announce(c.describe())
		}
	}
}

func (c *Coordinator) end(err error) {
	select {
	case c.ended <- err:
	default:
	}
}

func (c *Coordinator) describe() queue.Run {
	run := queue.Run{
		Peer: c.self, Name: c.plan.Name, Scenarios: c.plan.Count, Done: c.results.Stored(),
		Heartbeat: c.conn.Heartbeat(),
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	run.Workers = len(c.ledger.workers)
	if c.tickets != nil {
		run.Queue = c.tickets.Number()
	}
	return run
}

// update passes an event to the ledger and does what the ledger then asks.
func (c *Coordinator) update(event func(*ledger)) {
	c.mu.Lock()
	event(c.ledger)
	due, tickets := c.ledger.take(), c.tickets
	c.mu.Unlock()
	if tickets != nil {
		tickets.Offer(due.offer)
	}
	for _, d := range due.doomed {
		c.giveUp(d)
	}
}

func (c *Coordinator) warnf(format string, args ...any) { c.events.Warn(fmt.Sprintf(format, args...)) }
