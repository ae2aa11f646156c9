package folder

import (
	"errors"
	"time"

	"github.com/lpsweep/lpsweep/internal/stored"
)

const (
	upkeepEvery = 500 * time.Millisecond
	spillAfter  = time.Second     // bounds the work that a kill loses
	syncEvery   = 3 * time.Second // bounds the work that a power cut loses
)

// upkeep is the goroutine that takes a run's work to the disk while Put goes on.
type upkeep struct{ stop, stopped chan struct{} }

func startUpkeep(w *Writer) *upkeep {
	u := &upkeep{make(chan struct{}), make(chan struct{})}
	w.waiting.unsynced = append(w.waiting.unsynced, stored.RecordName, startName)
	go func() {
		defer close(u.stopped)
		ticker := time.NewTicker(upkeepEvery)
		defer ticker.Stop()
		for synced := time.Now(); ; {
			select {
			case <-u.stop:
				return
			case <-ticker.C:
			}
			w.spill()
			if time.Since(synced) >= syncEvery {
				w.sync()
				synced = time.Now()
			}
		}
	}()
	return u
}

func (w *Writer) stopUpkeep() {
	if w.upkeep != nil {
		close(w.upkeep.stop)
		<-w.upkeep.stopped
		w.upkeep = nil
	}
}

func (w *Writer) spill() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.failure == nil {
		_ = w.fail(w.waiting.spillOlder(spillAfter)) // the next Put or Finish returns it
	}
}

// sync waits for the disk without the lock.
func (w *Writer) sync() {
	w.mu.Lock()
	names := w.waiting.unsynced
	w.waiting.unsynced = nil
	w.mu.Unlock()

	err := errors.Join(w.partial.sync(), w.folder.sync(names...))

	w.mu.Lock()
	defer w.mu.Unlock()
	_ = w.fail(err)
}
