package worker

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"
)

// slots shares a worker's slots among runs. A free slot goes to the run that holds the fewest, and
// among those to the one that has had the least time, so long chunks do not crowd out short ones.
type slots struct {
	mu    sync.Mutex
	free  int
	line  []*waiter     // empty unless free is 0
	clock time.Duration // the most that a run had used when it was given a slot
}

// share is one run's account with the slots.
type share struct {
	held int
	used time.Duration
}

type waiter struct {
	share   *share
	granted chan struct{}
}

func newSlots(n int) *slots { return &slots{free: n} }

// try takes a slot if one is free.
func (s *slots) try(by *share) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.take(by)
}

func (s *slots) take(by *share) bool {
	by.used = max(by.used, s.clock) // a run saves up nothing while it is away
	if s.free == 0 {
		return false
	}
	s.free--
	by.held++
	s.clock = by.used
	return true
}

// acquire waits for a slot. It reports false, and takes none, if ctx ends first.
func (s *slots) acquire(ctx context.Context, by *share) bool {
	s.mu.Lock()
	if s.take(by) {
		s.mu.Unlock()
		return true
	}
	w := &waiter{by, make(chan struct{})}
	s.line = append(s.line, w)
	s.mu.Unlock()
	select {
	case <-w.granted:
		return true
	case <-ctx.Done():
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return !s.leave(w)
}

func (s *slots) leave(w *waiter) (wasInLine bool) {
	i := slices.Index(s.line, w)
	if i >= 0 {
		s.line = slices.Delete(s.line, i, i+1)
	}
	return i >= 0
}

// release returns a slot that was used for the given time.
func (s *slots) release(by *share, used time.Duration) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.free++
	by.held--
	by.used += used
	if len(s.line) == 0 {
		return
	}
	next := slices.MinFunc(s.line, func(a, b *waiter) int {
		return cmp.Or(cmp.Compare(a.share.held, b.share.held), cmp.Compare(a.share.used, b.share.used))
	})
	s.leave(next)
	s.take(next.share)
	close(next.granted)
}
