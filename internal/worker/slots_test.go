package worker

import (
	"context"
	"math/rand/v2"
	"testing"
	"testing/synctest"
	"time"
)

// compete has runs whose chunks take the given times ask for slots without pause, each from its
// start on, and returns the slot time that each got in the hundred seconds after the last start.
func compete(slotCount int, chunks, starts []time.Duration) []time.Duration {
	ctx, cancel := context.WithCancel(context.Background())
	s, got := newSlots(slotCount), make([]time.Duration, len(chunks))
	counting := time.Now().Add(starts[len(starts)-1])
	for i, chunk := range chunks {
		random := rand.New(rand.NewPCG(1, uint64(i))) // no two chunks end at one instant, so the order is fixed
		time.AfterFunc(starts[i]+time.Duration(i), func() {
			for by := new(share); ctx.Err() == nil && s.acquire(ctx, by); {
				time.AfterFunc(chunk+time.Duration(random.Int64N(1e6)), func() {
					s.mu.Lock()
					if ctx.Err() == nil && time.Now().After(counting) {
						got[i] += chunk
					}
					s.mu.Unlock()
					s.release(by, chunk)
				})
			}
		})
	}
	time.Sleep(time.Until(counting) + 100*time.Second)
	cancel()
	time.Sleep(time.Minute)
	s.mu.Lock()
	defer s.mu.Unlock()
	return got
}

func TestRunsShareTimeEvenly(t *testing.T) {
	chunks := []time.Duration{2 * time.Second, 20 * time.Millisecond, 300 * time.Millisecond}
	for _, slotCount := range []int{1, 2, 3, 8} {
		for _, starts := range [][]time.Duration{{0, 0, 0}, {0, 100 * time.Second, 200 * time.Second}} {
			synctest.Test(t, func(t *testing.T) {
				fair := time.Duration(slotCount) * 100 * time.Second / 3
				for i, got := range compete(slotCount, chunks, starts) {
					if got < fair*7/10 {
						t.Errorf("%d slots, starts %v: chunks of %v got %v, not about %v", slotCount, starts, chunks[i], got, fair)
					}
				}
			})
		}
	}
}

func TestAWaiterThatGivesUpTakesNoSlot(t *testing.T) {
	s, holder, waiter := newSlots(1), new(share), new(share)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if !s.try(holder) || s.try(waiter) || s.acquire(ctx, waiter) {
		t.Fatal("one slot was not given out exactly once")
	}
	if s.release(holder, 0); !s.try(holder) {
		t.Error("the slot was lost")
	}
}
