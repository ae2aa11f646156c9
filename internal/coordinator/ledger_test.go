package coordinator

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpsweep/lpsweep/internal/queue"
)

func nothingStored(int64) bool { return false }

// world is a ledger among workers and a broker that may do anything in any order.
type world struct {
	*ledger
	t       *testing.T
	random  *rand.Rand
	queue   []queue.Ticket
	holders []holder
	lease   queue.Lease
	done    map[int64]string // how each chunk ended
}

type holder struct {
	chunk int64
	lease queue.Lease
}

func (w *world) settle() {
	due := w.take()
	for _, ticket := range due.offer {
		if how := w.done[ticket.Chunk]; how != "" || ticket.Chunk >= w.chunks {
			w.t.Fatalf("offered chunk %d of %d, %s", ticket.Chunk, w.chunks, how)
		}
	}
	w.queue = append(w.queue, due.offer...)
	for _, d := range due.doomed {
		w.end(d.chunk, "doomed")
	}
	w.check()
}

func (w *world) end(chunk int64, how string) {
	if w.done[chunk] != "" {
		w.t.Fatalf("chunk %d was %s, then %s", chunk, w.done[chunk], how)
	}
	w.done[chunk] = how
}

func (w *world) check() {
	for chunk := range w.next {
		if (w.open[chunk] != nil) == (w.done[chunk] != "") {
			w.t.Fatalf("chunk %d: open %v, done %q", chunk, w.open[chunk], w.done[chunk])
		}
	}
	leases, slots := 0, 0
	for chunk, e := range w.open {
		if e.failures < 0 || e.failures >= mostFailures || e.held && e.lease == 0 || e.lease != 0 && w.leases[e.lease] != chunk {
			w.t.Fatalf("chunk %d is %+v", chunk, *e)
		}
		if e.lease != 0 {
			leases++
		}
	}
	for _, m := range w.workers {
		slots += m.slots
	}
	if len(w.tickets()) != w.waiting || leases != len(w.leases) || slots != w.slots {
		w.t.Fatalf("the tallies are off: %+v", *w.ledger)
	}
}

func (w *world) claimTicket(i int) {
	ticket := w.queue[i]
	w.queue = slices.Delete(w.queue, i, i+1)
	w.lease++
	taken := w.open[ticket.Chunk] == nil || w.open[ticket.Chunk].held
	granted := w.claim(ticket, w.lease)
	if granted && taken || w.claim(ticket, w.lease) != granted {
		w.t.Fatalf("claim of %+v: granted %v, taken %v, or a repeat got another answer", ticket, granted, taken)
	}
	if granted {
		w.holders = append(w.holders, holder{ticket.Chunk, w.lease})
	}
}

func (w *world) deliver(h holder) {
	if w.open[h.chunk] != nil {
		w.end(h.chunk, "delivered")
	}
	w.close(h.chunk)
}

// stir lets one thing happen. Holders are never forgotten, so that stale ones act too.
func (w *world) stir(lossy bool) {
	var h holder
	if n := len(w.holders); n > 0 {
		h = w.holders[n-1-w.random.IntN(min(n, 6))]
	}
	switch event := w.random.IntN(12); {
	case event < 3 && len(w.queue) > 0:
		w.claimTicket(w.random.IntN(len(w.queue)))
	case event == 3 && len(w.queue) > 0:
		w.queue = append(w.queue, w.queue[0])
	case event == 4 && lossy:
		w.queue = w.queue[:len(w.queue)/2]
	case event == 5 && lossy:
		w.queue = append(w.queue, w.tickets()...)
	case event == 6 && h.lease != 0:
		w.deliver(h)
	case event == 7:
		w.release(h.chunk, h.lease, []string{"", "crashed"}[w.random.IntN(2)])
	case event == 8:
		w.renew(fmt.Sprint(w.random.IntN(3)), w.random.IntN(5)-1, []queue.Lease{h.lease, 0})
	case event > 8:
		for range w.random.IntN(4) {
			w.tick()
			w.settle()
		}
	}
	w.settle()
}

func TestEveryChunkEndsOnceWhateverHappens(t *testing.T) {
	ends := map[string]int{}
	for seed := range uint64(300) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			w := &world{t: t, random: rand.New(rand.NewPCG(seed, 0)), done: map[int64]string{}}
			chunks, lossy := 1+w.random.Int64N(40), seed%2 == 0
			for range w.random.Int64N(chunks) {
				w.done[w.random.Int64N(chunks)] = "resumed"
			}
			w.ledger = newLedger(chunks, func(chunk int64) bool { return w.done[chunk] == "resumed" })
			for range 300 {
				w.stir(lossy)
			}
			// Then every holder dies, and one sound worker has to finish the run.
			for range leaseTicks + 1 {
				w.tick()
			}
			if w.settle(); lossy {
				w.queue = w.tickets()
			}
			for w.holders = nil; len(w.queue) > 0; w.holders = nil {
				w.claimTicket(0)
				for _, h := range w.holders {
					w.deliver(h)
				}
				w.settle()
			}
			if int64(len(w.done)) != chunks {
				t.Fatalf("the run hangs with %d of %d chunks done", len(w.done), chunks)
			}
			for _, how := range w.done {
				ends[how]++
			}
		})
	}
	if len(ends) != 3 {
		t.Errorf("the walks reached only %v", ends)
	}
}

func claimFirst(t *testing.T, l *ledger, lease queue.Lease) queue.Ticket {
	t.Helper()
	ticket := l.take().offer[0]
	if !l.claim(ticket, lease) {
		t.Fatalf("%+v was refused", ticket)
	}
	return ticket
}

func TestOnlySilenceLosesALease(t *testing.T) {
	l := newLedger(1, nothingStored)
	claimFirst(t, l, 1)
	for range 1000 {
		l.renew("slow", 1, []queue.Lease{1})
		if l.tick() > 0 {
			t.Fatal("a slow chunk was taken from a live worker")
		}
	}
	ticks := 1
	for ; l.tick() == 0; ticks++ {
		l.renew("slow", 1, nil) // the worker lives, but has lost the chunk
	}
	if ticks < 5 || ticks > 10 {
		t.Errorf("the lease lapsed after %d heartbeats", ticks)
	}
	ticket := l.take().offer[0]
	if l.renew("slow", 1, []queue.Lease{1}); l.claim(ticket, 2) || l.open[0].failures != 0 {
		t.Error("a worker that was back in time did not keep its chunk")
	}
}

func TestAChunkThatKeepsFailingGoesAloneAndIsThenGivenUp(t *testing.T) {
	l := newLedger(1, nothingStored)
	for lease := range queue.Lease(20) {
		claimFirst(t, l, 100+lease)
		l.release(0, 100+lease, "") // a hand-back is no failure
	}
	var alone []bool
	for lease := range queue.Lease(mostFailures) {
		alone = append(alone, claimFirst(t, l, 1+lease).Alone)
		l.release(0, 1+lease, "crashed")
	}
	if due := l.take(); !slices.Equal(alone, []bool{false, false, true, true}) ||
		len(due.offer) > 0 || !slices.Equal(due.doomed, []doom{{0, "crashed"}}) {
		t.Errorf("alone %v, then %+v", alone, due)
	}
}

func TestARunStaysWithinItsWindow(t *testing.T) {
	l := newLedger(1e12, nothingStored)
	claimFirst(t, l, 1)
	l.close(1)
	for offer := l.take().offer; len(offer) > 0 && l.next < 2*window; offer = l.take().offer {
		for _, ticket := range offer {
			l.close(ticket.Chunk)
		}
	}
	if l.next != window || len(l.open) != 1 {
		t.Fatalf("reached chunk %d with %d open while chunk 0 was held", l.next, len(l.open))
	}
	if l.close(0); len(l.take().offer) == 0 {
		t.Error("the window did not move on")
	}
}
