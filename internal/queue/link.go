package queue

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/lpsweep/lpsweep/internal/queue/squeeze"
)

// Link is a worker's line to one coordinator. Calls with a context try again through any trouble
// with the broker, until they have an answer or the context ends. It is safe for concurrent use.
type Link struct {
	conn      *Conn
	self      Peer
	run       string
	heartbeat time.Duration
}

// Link returns the line from self to the run's coordinator.
func (c *Conn) Link(self Peer, run Run) *Link { return &Link{c, self, run.ID, run.Heartbeat} }

func (l *Link) tell(r request) {
	r.From = l.self
	l.conn.publish(subjectRun+l.run, r)
}

func (l *Link) ask(ctx context.Context, r request, body []byte) (reply, []byte, error) {
	r.From = l.self
	frame := buffers.get(headerMargin + len(body))
	defer buffers.put(frame)
	*frame = appendFrame(*frame, r, body)
	for patience := 2 * l.heartbeat; ; {
		attempt, cancel := context.WithTimeout(ctx, patience)
		msg, err := l.conn.nc.RequestWithContext(attempt, subjectRun+l.run, *frame)
		cancel()
		var answer reply
		if err == nil {
			if body, ok := parseFrame(msg.Data, &answer); ok && answer.Refusal == "" {
				return answer, body, nil
			} else if ok {
				return answer, nil, fmt.Errorf("the coordinator refused: %s", printable(answer.Refusal))
			}
		}
		if r.Op == opClaim && errors.Is(err, nats.ErrNoResponders) {
			return reply{}, nil, err
		}
		if errors.Is(err, context.DeadlineExceeded) { // on a slow line, haste only adds to the jam
			patience = min(2*patience, 64*l.heartbeat)
		}
		if err := pause(ctx, l.heartbeat/4); err != nil {
			return reply{}, nil, err
		}
	}
}

// Fetch returns PlanInput, or the input of a table's chunk that the worker has claimed.
func (l *Link) Fetch(ctx context.Context, chunk int64) ([]byte, error) {
	var whole []byte
	for {
		answer, part, err := l.ask(ctx, request{Op: opFetch, Ticket: Ticket{Chunk: chunk}, Offset: len(whole)}, nil)
		if err != nil {
			return nil, err
		}
		if len(part) == 0 || answer.Size > maxBody || len(whole)+len(part) > answer.Size {
			return nil, errors.New("the coordinator sent a malformed part")
		}
		if whole == nil {
			whole = make([]byte, 0, min(answer.Size, 64<<20))
		}
		if whole = append(whole, part...); len(whole) == answer.Size {
			return whole, nil
		}
	}
}

// Claim asks for the ticket's chunk. The answer is no if the ticket is stale. It soon gives
// up, so that a coordinator that has died ties up no slot.
func (l *Link) Claim(ctx context.Context, ticket Ticket, lease Lease) (bool, error) {
	ctx, cancel := context.WithTimeout(ctx, 3*l.heartbeat)
	defer cancel()
	answer, _, err := l.ask(ctx, request{Op: opClaim, Ticket: ticket, Lease: lease}, nil)
	return answer.Granted, err
}

// Renew tells the coordinator that the worker lives, and which leases it holds. No slots means
// that the worker is leaving.
func (l *Link) Renew(slots int, held []Lease) { l.tell(request{Op: opRenew, Slots: slots, Held: held}) }

// Release gives a chunk back. With a failure, the attempt counts against the chunk.
func (l *Link) Release(chunk int64, lease Lease, failure error) {
	r := request{Op: opRelease, Ticket: Ticket{Chunk: chunk}, Lease: lease}
	if failure != nil {
		r.Failure = printable(failure.Error())
	}
	l.tell(r)
}

// Decline tells the coordinator why the worker cannot serve its run.
func (l *Link) Decline(reason error) {
	l.tell(request{Op: opDecline, Failure: printable(reason.Error())})
}

// ReportCrash returns once the coordinator has the report of a panic.
func (l *Link) ReportCrash(ctx context.Context, report string) error {
	_, _, err := l.ask(ctx, request{Op: opCrash}, []byte(report[:min(len(report), maxCrashReport, l.conn.partSize())]))
	return err
}

// Parcel is a chunk's results, packed for the wire.
type Parcel struct{ packed *[]byte }

// Pack compresses a payload, which the caller may then reuse. That costs less than the broker's
// copies, even within one process.
func Pack(payload []byte) (Parcel, error) {
	if len(payload) > maxBody-maxBody/8 {
		return Parcel{}, errors.New("a chunk's results near 2 GiB; set a smaller [sweep] chunk")
	}
	packed := buffers.get(len(payload) / 4)
	*packed = squeeze.Append(*packed, payload)
	return Parcel{packed}, nil
}

// Deliver returns once the coordinator has the chunk, from this worker or another. It uses the
// parcel up.
func (l *Link) Deliver(ctx context.Context, chunk int64, lease Lease, parcel Parcel) error {
	defer buffers.put(parcel.packed)
	packed := *parcel.packed
	r := request{Op: opDeliver, Ticket: Ticket{Chunk: chunk}, Lease: lease, Size: len(packed)}
	for r.Offset < r.Size {
		answer, _, err := l.ask(ctx, r, packed[r.Offset:min(r.Offset+l.conn.partSize(), r.Size)])
		if err != nil {
			return err
		}
		if answer.Next < 0 || answer.Next == r.Offset {
			return errors.New("the coordinator sent a malformed reply")
		}
		r.Offset = answer.Next
	}
	return nil
}

// Size returns the parcel's bytes on the wire.
func (p Parcel) Size() int {
	if p.packed == nil {
		return 0
	}
	return len(*p.packed)
}
