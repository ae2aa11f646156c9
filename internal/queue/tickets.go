package queue

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/lpsweep/lpsweep/internal/userinput"
)

const (
	streamPrefix = "lpsweep_"
	consumerName = "workers"

	// In heartbeats.
	unclaimedAfter = 4  // a ticket that a worker took but did not claim goes to another
	abandonedAfter = 60 // the broker empties a queue that nobody looks after

	apiTimeout = 2 * time.Second
)

// Tickets is one numbered ticket queue of a run. A queue that the broker has lost, or that lives
// on a dead node, is not mended: the run opens the next number.
type Tickets struct {
	conn     *Conn
	run      string
	number   int
	consumer jetstream.Consumer
}

func streamName(run string, number int) string {
	return fmt.Sprintf("%s%s_%d", streamPrefix, run, number)
}

func (t *Tickets) subject() string { return fmt.Sprintf("%s%s.%d", subjectTickets, t.run, t.number) }

// OpenTickets makes an empty queue. An error that is not bad input may pass with time.
func (c *Conn) OpenTickets(ctx context.Context, run string, number int) (*Tickets, error) {
	ctx, cancel := context.WithTimeout(ctx, max(apiTimeout, 2*c.heartbeat))
	defer cancel()
	t := &Tickets{conn: c, run: run, number: number}
	err := t.create(ctx, jetstream.MemoryStorage)
	var refusal *jetstream.APIError
	if errors.As(err, &refusal) { // some accounts may store on disk only
		err = t.create(ctx, jetstream.FileStorage)
	}
	switch {
	case errors.Is(err, jetstream.ErrJetStreamNotEnabled), errors.Is(err, nats.ErrNoResponders),
		errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount):
		return nil, userinput.Errorf("the broker has no JetStream for this account; start it as 'nats-server -js'")
	case err != nil:
		return nil, fmt.Errorf("opening a JetStream work queue: %w", err)
	}
	return t, nil
}

func (t *Tickets) create(ctx context.Context, storage jetstream.StorageType) error {
	heartbeat := t.conn.heartbeat
	stream, err := t.conn.js.CreateStream(ctx, jetstream.StreamConfig{
		Name:      streamName(t.run, t.number),
		Subjects:  []string{t.subject()},
		Retention: jetstream.WorkQueuePolicy,
		Storage:   storage,
		MaxAge:    abandonedAfter * heartbeat,
		MaxBytes:  4 << 20, // some accounts demand a limit
	})
	if err != nil {
		return err
	}
	t.consumer, err = stream.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
		Durable:           consumerName,
		AckPolicy:         jetstream.AckExplicitPolicy,
		AckWait:           unclaimedAfter * heartbeat,
		InactiveThreshold: abandonedAfter * heartbeat,
		MaxWaiting:        1 << 16,
	})
	return err
}

// Number returns the number under which the queue was opened.
func (t *Tickets) Number() int { return t.number }

// Offer adds tickets without waiting for the broker. Count shows whether any were lost.
func (t *Tickets) Offer(tickets []Ticket) {
	for _, ticket := range tickets {
		t.conn.publish(t.subject(), ticket)
	}
}

// Count returns the number of tickets that are not yet settled.
func (t *Tickets) Count(ctx context.Context) (int, error) {
	ctx, cancel := context.WithTimeout(ctx, apiTimeout)
	defer cancel()
	info, err := t.consumer.Info(ctx)
	if err != nil {
		return 0, err
	}
	return int(info.NumPending) + info.NumAckPending, nil
}

// RemoveTickets removes one queue of a run, if it exists. What it misses, Tidy finds.
func (c *Conn) RemoveTickets(ctx context.Context, run string, number int) {
	if !c.private && number > 0 {
		c.removeStream(ctx, streamName(run, number))
	}
}

func (c *Conn) removeStream(ctx context.Context, name string) {
	ctx, cancel := context.WithTimeout(ctx, apiTimeout)
	defer cancel()
	_ = c.js.DeleteStream(ctx, name)
}

// Tidy removes the queues of runs whose coordinator is gone. Should it take a coordinator that
// is only cut off for a dead one, that coordinator opens a new queue.
func (c *Conn) Tidy(ctx context.Context) {
	if c.private {
		return
	}
	listing, cancel := context.WithTimeout(ctx, apiTimeout)
	defer cancel()
	var names []string
	for name := range c.js.StreamNames(listing, jetstream.WithStreamListSubject(subjectTickets+">")).Name() {
		names = append(names, name)
	}
	for _, name := range names {
		rest, ours := strings.CutPrefix(name, streamPrefix)
		if run, _, _ := strings.Cut(rest, "_"); ours && validID(run) && c.gone(ctx, run) {
			c.removeStream(ctx, name)
		}
	}
}

func (c *Conn) gone(ctx context.Context, run string) bool {
	ctx, cancel := context.WithTimeout(ctx, apiTimeout)
	defer cancel()
	_, err := c.nc.RequestWithContext(ctx, subjectRun+run, appendFrame(nil, request{Op: opPing}, nil))
	return errors.Is(err, nats.ErrNoResponders)
}

// Offer is a ticket in a worker's hand. Unless it is settled, it soon goes to another worker.
type Offer struct {
	Ticket
	msg *nats.Msg
}

// Settle takes the ticket out of the queue.
func (o Offer) Settle() { _ = o.msg.Respond(nil) }

// Decline puts the ticket back at once.
func (o Offer) Decline() { _ = o.msg.Respond([]byte("-NAK")) }

// Taker takes tickets from a queue, each only when asked. It is not for concurrent use.
//
// It sends JetStream's pull requests itself, because the client library's one-message fetch sets
// up a subscription, a goroutine and two timers for every message.
type Taker struct {
	link    *Link
	subject string
	inbox   *nats.Subscription
}

// Take returns a Taker for the run's queue with that number.
func (l *Link) Take(number int) (*Taker, error) {
	inbox, err := l.conn.nc.SubscribeSync(l.conn.nc.NewInbox())
	subject := "$JS.API.CONSUMER.MSG.NEXT." + streamName(l.run, number) + "." + consumerName
	return &Taker{l, subject, inbox}, err
}

// Next waits for a ticket, through any trouble with the broker, until ctx ends.
func (t *Taker) Next(ctx context.Context) (Offer, error) {
	for {
		msg, err := t.pull(ctx)
		if err != nil || msg.Reply == "" { // no ticket, but a status such as "expired"
			if err := pause(ctx, t.link.heartbeat/20); err != nil {
				return Offer{}, err
			}
			continue
		}
		offer := Offer{msg: msg}
		if _, ok := parseFrame(msg.Data, &offer.Ticket); ok {
			return offer, nil
		}
		offer.Settle()
	}
}

func (t *Taker) pull(ctx context.Context) (*nats.Msg, error) {
	expiry := 2 * t.link.heartbeat
	if waiting, _, _ := t.inbox.Pending(); waiting == 0 { // else an earlier pull was answered late
		ask := fmt.Appendf(nil, `{"batch":1,"expires":%d}`, expiry.Nanoseconds())
		if err := t.link.conn.nc.PublishRequest(t.subject, t.inbox.Subject, ask); err != nil {
			return nil, err
		}
	}
	ctx, cancel := context.WithTimeout(ctx, expiry+t.link.heartbeat)
	defer cancel()
	return t.inbox.NextMsgWithContext(ctx)
}

// Close withdraws the Taker's open request, and puts back any ticket that was already on its way.
func (t *Taker) Close() {
	_ = t.inbox.Drain()
	t.link.conn.flush()
	for {
		msg, err := t.inbox.NextMsg(0)
		if err != nil {
			return
		}
		Offer{msg: msg}.Decline()
	}
}
