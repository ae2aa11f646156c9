package queue

import (
	"errors"
	"fmt"
	"maps"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/lpsweep/lpsweep/internal/queue/squeeze"
)

// Coordinator is what workers talk to. Its methods are called one at a time, with values that
// another process chose.
type Coordinator interface {
	// Input returns the plan for PlanInput, or else the scenarios of a table's chunk.
	Input(chunk int64) ([]byte, error)
	Claim(ticket Ticket, lease Lease) bool
	Renew(worker Peer, slots int, held []Lease)
	Release(worker Peer, chunk int64, lease Lease, failure string)
	// Wants reports whether the chunk's results are still awaited.
	Wants(chunk int64) bool
	// Accept takes a chunk's results. It must not keep the payload.
	Accept(chunk int64, payload []byte) error
	// Tick is a call of [Conn.Tick], come back through the broker.
	Tick()
	// TurnedAway reports a worker of another version.
	TurnedAway(worker Peer)
	// Declined reports a worker that cannot serve the run.
	Declined(worker Peer, reason string)
	// Crashed reports a panic that a worker has outlived, with its stack.
	Crashed(worker Peer, report string)
}

// desk decodes a run's requests and puts deliveries together.
type desk struct {
	conn        *Conn
	self        Peer
	coordinator Coordinator
	uploads     map[Lease]*upload
	payload     []byte
	frame       []byte
}

// upload is a delivery of which some parts have come.
type upload struct {
	packed  *[]byte
	touched time.Time
}

// Serve passes the requests for self's run to the coordinator until stop is called, which waits
// for the call that is under way.
func (c *Conn) Serve(self Peer, coordinator Coordinator) (stop func(), err error) {
	d := &desk{conn: c, self: self, coordinator: coordinator, uploads: map[Lease]*upload{}}
	var mu sync.Mutex
	stopped := false
	unsubscribe, err := c.subscribe(subjectRun+self.ID, func(msg *nats.Msg) {
		mu.Lock()
		defer mu.Unlock()
		if stopped {
			return
		}
		answer, body, err := d.answer(msg.Data)
		if err != nil {
			answer.Refusal = printable(err.Error())
		}
		if msg.Reply != "" {
			d.frame = appendFrame(d.frame[:0], answer, body)
			_ = msg.Respond(d.frame) // the worker asks again
		}
	})
	return func() {
		unsubscribe()
		mu.Lock()
		defer mu.Unlock()
		stopped = true
	}, err
}

// Tick advances the clock of self's run. A tick travels as the workers' renewals do and waits in the
// same line, so no lease runs out while the broker is away or the coordinator is behind.
func (c *Conn) Tick(self Peer) { c.publish(subjectRun+self.ID, request{From: self, Op: opTick}) }

var errMalformed = errors.New("malformed request")

func (d *desk) answer(data []byte) (answer reply, body []byte, err error) {
	var r request
	part, ok := parseFrame(data, &r) // fills in From even if another version's fields do not fit
	if r.Op == opPing {
		return reply{}, nil, nil
	}
	if !r.From.admit() {
		return reply{}, nil, errMalformed
	}
	if !r.From.Matches(d.self) {
		d.coordinator.TurnedAway(r.From)
		return reply{}, nil, fmt.Errorf("this run needs %s", d.self.Build())
	}
	switch {
	case !ok:
		err = errMalformed
	case r.Op == opFetch:
		answer.Size, body, err = d.fetch(r)
	case r.Op == opClaim:
		answer.Granted = d.coordinator.Claim(r.Ticket, r.Lease)
	case r.Op == opRenew:
		d.coordinator.Renew(r.From, r.Slots, r.Held)
	case r.Op == opTick && r.From.ID == d.self.ID:
		d.coordinator.Tick()
		d.dropStaleUploads()
	case r.Op == opRelease:
		d.coordinator.Release(r.From, r.Ticket.Chunk, r.Lease, printable(r.Failure))
	case r.Op == opDeliver:
		answer.Next, err = d.deliver(r, part)
	case r.Op == opDecline:
		d.coordinator.Declined(r.From, printable(r.Failure))
	case r.Op == opCrash:
		d.coordinator.Crashed(r.From, printableLines(string(part)))
	default:
		err = errMalformed
	}
	return answer, body, err
}

func (d *desk) fetch(r request) (size int, part []byte, err error) {
	whole, err := d.coordinator.Input(r.Ticket.Chunk)
	if err != nil {
		return 0, nil, err
	}
	if r.Offset < 0 || r.Offset > len(whole) {
		return 0, nil, errMalformed
	}
	return len(whole), whole[r.Offset:min(r.Offset+d.conn.partSize(), len(whole))], nil
}

// deliver takes one part, and returns the offset of the part that it needs next.
func (d *desk) deliver(r request, part []byte) (next int, err error) {
	if r.Size > maxBody || r.Offset < 0 || r.Offset > r.Size || len(part) > r.Size-r.Offset {
		return 0, errMalformed
	}
	if !d.coordinator.Wants(r.Ticket.Chunk) {
		delete(d.uploads, r.Lease)
		return r.Size, nil
	}
	if len(part) == r.Size {
		return r.Size, d.unpack(r.Ticket.Chunk, part)
	}
	u := d.uploads[r.Lease]
	if u == nil {
		u = &upload{packed: buffers.get(min(r.Size, 16*maxPart))}
		d.uploads[r.Lease] = u
	}
	u.touched = time.Now()
	if r.Offset == len(*u.packed) { // else it is a repeat, or its forerunners were dropped
		*u.packed = append(*u.packed, part...)
	}
	if len(*u.packed) < r.Size {
		return len(*u.packed), nil
	}
	delete(d.uploads, r.Lease)
	defer buffers.put(u.packed)
	return r.Size, d.unpack(r.Ticket.Chunk, *u.packed)
}

func (d *desk) unpack(chunk int64, packed []byte) error {
	payload, err := squeeze.Expand(d.payload, packed, maxBody)
	if err != nil {
		return errMalformed
	}
	d.payload = payload
	return d.coordinator.Accept(chunk, payload)
}

func (d *desk) dropStaleUploads() {
	maps.DeleteFunc(d.uploads, func(_ Lease, u *upload) bool {
		return time.Since(u.touched) > abandonedAfter*d.conn.heartbeat
	})
}
