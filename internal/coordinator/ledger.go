package coordinator

import (
	"maps"
	"slices"

	"github.com/lpsweep/lpsweep/internal/queue"
)

const (
	// leaseTicks is how many heartbeats a worker may miss before its chunks go to others.
	leaseTicks = 8

	// A worker that dies takes all its chunks with it. So a chunk that has failed aloneAfter times
	// is solved with nothing beside it, and only the guilty one reaches mostFailures.
	aloneAfter   = 2
	mostFailures = 4

	// window bounds how far the run gets ahead of its earliest open chunk, and so its memory.
	window = 1 << 14
	// mostSlots bounds the slots that a run believes in.
	mostSlots = window / 4
	// spareTickets wait beyond one a slot. A longer queue would delay the chunks that come back.
	spareTickets = 2
)

// ledger knows which chunks are on offer and who holds the others. It does no I/O and reads no
// clock: events come in as calls, and take returns what is to be done about them.
//
// Every chunk before next is stored, doomed or open. An open chunk is either waiting, with a
// ticket issued for its present number of failures, or held under one lease.
type ledger struct {
	chunks  int64
	stored  func(chunk int64) bool // by an earlier run
	next    int64
	low     int64 // no chunk before it is open
	open    map[int64]*entry
	leases  map[queue.Lease]int64 // the latest lease on each open chunk, even if it has lapsed
	waiting int

	workers   map[string]*member
	slots     int
	peakSlots int

	pending actions
}

type entry struct {
	held     bool
	lease    queue.Lease // 0 if there is none to renew
	silence  int         // ticks since the lease was renewed
	failures int
}

type member struct{ slots, silence int }

// actions are what the ledger asks of its owner.
type actions struct {
	offer  []queue.Ticket
	doomed []doom // to be stored as error rows
}

type doom struct {
	chunk int64
	cause string // of the last failure
}

func newLedger(chunks int64, stored func(int64) bool) *ledger {
	return &ledger{
		chunks: chunks, stored: stored,
		open: map[int64]*entry{}, leases: map[queue.Lease]int64{}, workers: map[string]*member{},
	}
}

// take opens as many chunks as the workers can use, and returns all that is to be done.
func (l *ledger) take() actions {
	for ; l.next < l.chunks && l.waiting < min(l.slots, mostSlots)+spareTickets; l.next++ {
		for l.low < l.next && l.open[l.low] == nil {
			l.low++
		}
		if l.next-l.low >= window {
			break
		}
		if !l.stored(l.next) {
			l.open[l.next] = new(entry)
			l.waiting++
			l.pending.offer = append(l.pending.offer, l.ticket(l.next))
		}
	}
	due := l.pending
	l.pending = actions{}
	return due
}

func (l *ledger) ticket(chunk int64) queue.Ticket {
	failures := l.open[chunk].failures
	return queue.Ticket{Chunk: chunk, Failures: failures, Alone: failures >= aloneAfter}
}

// tickets returns the tickets that ought to be in the queue.
func (l *ledger) tickets() []queue.Ticket {
	var tickets []queue.Ticket
	for _, chunk := range slices.Sorted(maps.Keys(l.open)) {
		if !l.open[chunk].held {
			tickets = append(tickets, l.ticket(chunk))
		}
	}
	return tickets
}

func (l *ledger) awaits(ticket queue.Ticket) bool {
	e := l.open[ticket.Chunk]
	return e != nil && !e.held && ticket == l.ticket(ticket.Chunk)
}

// claim grants a waiting chunk to the first who shows its ticket, as often as that one asks.
func (l *ledger) claim(ticket queue.Ticket, lease queue.Lease) bool {
	if chunk, known := l.leases[lease]; known {
		return chunk == ticket.Chunk && l.open[chunk].held
	}
	if lease == 0 || !l.awaits(ticket) {
		return false
	}
	e := l.open[ticket.Chunk]
	delete(l.leases, e.lease)
	e.held, e.lease, e.silence = true, lease, 0
	l.leases[lease] = ticket.Chunk
	l.waiting--
	return true
}

// renew notes a sign of life. A lapsed lease holds again if nobody has claimed its chunk since.
func (l *ledger) renew(worker string, slots int, held []queue.Lease) {
	l.forget(worker)
	if slots > 0 {
		l.workers[worker] = &member{slots: min(slots, mostSlots)}
		l.slots += l.workers[worker].slots
		l.peakSlots = max(l.peakSlots, l.slots)
	}
	for _, lease := range held {
		chunk, known := l.leases[lease]
		if !known {
			continue
		}
		e := l.open[chunk]
		if e.silence = 0; !e.held {
			e.held = true
			e.failures--
			l.waiting--
		}
	}
}

func (l *ledger) forget(worker string) {
	if m := l.workers[worker]; m != nil {
		l.slots -= m.slots
		delete(l.workers, worker)
	}
}

// release takes a chunk back, and reports whether the lease still held it. Only a failure counts
// against the chunk.
func (l *ledger) release(chunk int64, lease queue.Lease, failure string) bool {
	e := l.open[chunk]
	if e == nil || !e.held || e.lease != lease {
		return false
	}
	delete(l.leases, lease)
	e.lease = 0
	l.reopen(chunk, failure)
	return true
}

func (l *ledger) reopen(chunk int64, failure string) {
	e := l.open[chunk]
	if failure != "" {
		e.failures++
	}
	if e.failures >= mostFailures {
		l.close(chunk)
		l.pending.doomed = append(l.pending.doomed, doom{chunk, failure})
		return
	}
	e.held = false
	l.waiting++
	l.pending.offer = append(l.pending.offer, l.ticket(chunk))
}

// close ends a chunk, whoever holds it: any worker's results are as good as another's.
func (l *ledger) close(chunk int64) {
	e := l.open[chunk]
	if e == nil {
		return
	}
	if !e.held {
		l.waiting--
	}
	delete(l.leases, e.lease)
	delete(l.open, chunk)
}

// tick lets one heartbeat pass, and returns how many leases have lapsed.
func (l *ledger) tick() (lapsed int) {
	for id, m := range l.workers {
		if m.silence++; m.silence > leaseTicks {
			l.forget(id)
		}
	}
	for _, chunk := range slices.Sorted(maps.Keys(l.open)) {
		if e := l.open[chunk]; e.held {
			if e.silence++; e.silence > leaseTicks {
				l.reopen(chunk, "its worker died or fell silent")
				lapsed++
			}
		}
	}
	return lapsed
}
