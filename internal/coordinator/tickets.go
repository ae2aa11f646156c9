package coordinator

import (
	"context"
	"slices"
	"time"

	"github.com/lpsweep/lpsweep/internal/queue"
	"github.com/lpsweep/lpsweep/internal/userinput"
)

// patientOpens is how many times in a row a queue may fail to open before the user hears why.
const patientOpens = 3

// keepQueue keeps a ticket in the broker for each waiting chunk, whatever the broker loses,
// and removes the queue when ctx ends.
func (c *Coordinator) keepQueue(ctx context.Context) {
	ticker := time.NewTicker(c.conn.Heartbeat())
	defer ticker.Stop()
	number, failures := 0, 0
	defer func() { c.conn.RemoveTickets(context.WithoutCancel(ctx), c.self.ID, number) }()
	for {
		if c.conn.Connected() && (number == 0 || failures > 0 || !c.audit(ctx)) && ctx.Err() == nil {
			number++
			err := c.openQueue(ctx, number)
			if failures++; err == nil {
				failures = 0
			} else if userinput.IsBad(err) && number == 1 { // later, the broker may be starting up
				c.end(err)
			} else if failures == patientOpens && ctx.Err() == nil {
				c.warnf("%v; still trying", err)
			}
			c.conn.RemoveTickets(context.WithoutCancel(ctx), c.self.ID, number-1)
		}
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
}

func (c *Coordinator) openQueue(ctx context.Context, number int) error {
	tickets, err := c.conn.OpenTickets(ctx, c.self.ID, number)
	if err != nil {
		return err
	}
	c.update(func(l *ledger) {
		c.tickets = tickets
		l.pending.offer = l.tickets()
	})
	c.conn.Announce(c.describe())
	return nil
}

// audit reports whether the queue still works. If that has fewer tickets than chunks that waited
// all through the count, it offers those again: a ticket too many costs only a refused claim.
func (c *Coordinator) audit(ctx context.Context) bool {
	c.mu.Lock()
	waiting, tickets := c.ledger.tickets(), c.tickets
	c.mu.Unlock()
	count, err := tickets.Count(ctx)
	if err != nil {
		return !c.conn.Connected() // out of reach, it may yet be whole
	}
	c.update(func(l *ledger) {
		waiting = slices.DeleteFunc(waiting, func(t queue.Ticket) bool { return !l.awaits(t) })
		if count < len(waiting) {
			l.pending.offer = append(l.pending.offer, waiting...)
		}
	})
	return true
}
