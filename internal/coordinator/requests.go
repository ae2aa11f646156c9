package coordinator

import (
	"errors"
	"fmt"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/queue"
	"github.com/lpsweep/lpsweep/scenario"
)

// mostStrangers bounds the warnings about workers that cannot serve the run.
const mostStrangers = 16

// Input implements [queue.Coordinator].
func (c *Coordinator) Input(chunk int64) ([]byte, error) {
	if chunk == queue.PlanInput {
		return c.planInput, nil
	}
	if input, ok := c.inputs[chunk]; ok {
		return input, nil
	}
	if !c.Wants(chunk) {
		return nil, fmt.Errorf("chunk %d is not open", chunk)
	}
	var block scenario.Block
	if err := c.fill(&block, chunk); err != nil {
		return nil, err
	}
	input, err := block.MarshalBinary()
	if err == nil {
		c.inputs[chunk] = input // a large one is fetched in many parts
	}
	return input, err
}

// fill reads a chunk's scenarios. If they cannot be read, the run ends.
func (c *Coordinator) fill(block *scenario.Block, chunk int64) error {
	first := chunk * c.chunkSize
	err := c.plan.Fill(block, first, int(min(c.chunkSize, c.plan.Count-first)))
	if err != nil {
		c.end(err)
	}
	return err
}

// Claim implements [queue.Coordinator].
func (c *Coordinator) Claim(ticket queue.Ticket, lease queue.Lease) (granted bool) {
	c.update(func(l *ledger) { granted = l.claim(ticket, lease) })
	return granted
}

// Renew implements [queue.Coordinator].
func (c *Coordinator) Renew(worker queue.Peer, slots int, held []queue.Lease) {
	c.update(func(l *ledger) { l.renew(worker.ID, slots, held) })
}

// Release implements [queue.Coordinator].
func (c *Coordinator) Release(worker queue.Peer, chunk int64, lease queue.Lease, failure string) {
	var held bool
	c.update(func(l *ledger) { held = l.release(chunk, lease, failure) })
	if held && failure != "" {
		c.warnf("chunk %d failed on %s: %s", chunk, worker.Host, failure)
	}
}

// Tick implements [queue.Coordinator].
func (c *Coordinator) Tick() {
	var lapsed, workers int
	c.update(func(l *ledger) { lapsed, workers = l.tick(), len(l.workers) })
	if lapsed > 0 {
		c.warnf("a worker has fallen silent; chunks taken back: %d", lapsed)
	}
	if c.lonely++; workers > 0 {
		c.lonely = 0
	} else if c.lonely == lonelyTicks {
		c.events.Lonely()
	}
}

// TurnedAway implements [queue.Coordinator].
func (c *Coordinator) TurnedAway(worker queue.Peer) {
	if build := worker.Build(); !c.strangers[build] && len(c.strangers) < mostStrangers {
		c.strangers[build] = true
		c.warnf("turned away the worker on %s: it is %s, and this run needs %s", worker.Host, build, c.self.Build())
	}
}

// Declined implements [queue.Coordinator].
func (c *Coordinator) Declined(worker queue.Peer, reason string) {
	if !c.strangers[reason] && len(c.strangers) < mostStrangers {
		c.strangers[reason] = true
		c.warnf("the worker on %s cannot serve this run: %s", worker.Host, reason)
	}
}

// Wants implements [queue.Coordinator].
func (c *Coordinator) Wants(chunk int64) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.ledger.open[chunk] != nil
}

// Accept implements [queue.Coordinator].
func (c *Coordinator) Accept(chunk int64, payload []byte) error {
	if err := c.results.Put(chunk, payload); errors.Is(err, batch.ErrMalformed) {
		return err
	} else if err != nil {
		c.end(err)
		return nil // no fault of the worker's or the chunk's
	}
	delete(c.inputs, chunk)
	c.update(func(l *ledger) { l.close(chunk) })
	stored := c.results.Stored()
	c.events.Progress(stored)
	if stored == c.plan.Count {
		c.end(nil)
	}
	return nil
}

// giveUp stores a chunk as error rows. Their reason names no host, as the results hold none.
func (c *Coordinator) giveUp(d doom) {
	var b batch.Batch
	if c.fill(&b.Input, d.chunk) != nil {
		return
	}
	reason := fmt.Sprintf("its chunk failed %d times; the last time, %s", mostFailures, d.cause)
	c.warnf("giving up on scenarios %d to %d: their chunk failed %d times",
		b.Input.First, b.Input.First+int64(b.Input.Len)-1, mostFailures)
	b.Fail(c.plan, reason)
	if err := c.Accept(d.chunk, batch.NewEncoder(c.plan).Append(nil, &b)); err != nil {
		c.end(err)
	}
}
