package folder

import (
	"fmt"
	"os"
	"time"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/stored"
)

// waitingBytes bounds the memory of chunks that came before their turn.
const waitingBytes = 32 << 20

// waitingRoom holds the chunks that came before their turn, in memory or each in its own file.
type waitingRoom struct {
	folder   *folder
	sealer   sealer
	chunks   map[int64]*waiter
	rows     int64
	inMemory int      // the capacity of the waiters' payloads
	spare    [][]byte // payloads of dismissed waiters, for reuse
	unsynced []string // files written since the last sync
}

type waiter struct {
	header  batch.Header
	payload []byte // nil once spilled
	since   time.Time
}

func (r *waitingRoom) admit(chunk int64, w *waiter) {
	r.chunks[chunk] = w
	r.rows += w.header.Summary.Rows()
	r.inMemory += cap(w.payload)
}

func (r *waitingRoom) hold(chunk int64, header *batch.Header, payload []byte) error {
	w := &waiter{header: *header, since: time.Now()}
	if r.inMemory+len(payload) <= waitingBytes {
		if last := len(r.spare) - 1; last >= 0 {
			w.payload, r.spare = r.spare[last][:0], r.spare[:last]
		}
		w.payload = append(w.payload, payload...)
	} else if err := r.write(chunk, payload); err != nil {
		return err
	}
	r.admit(chunk, w)
	return nil
}

// dismiss forgets a chunk that is now in the partial file.
func (r *waitingRoom) dismiss(chunk int64) error {
	w := r.chunks[chunk]
	delete(r.chunks, chunk)
	r.rows -= w.header.Summary.Rows()
	if w.payload == nil {
		return r.folder.remove(spillName(chunk))
	}
	r.release(w)
	return nil
}

func (r *waitingRoom) release(w *waiter) {
	r.inMemory -= cap(w.payload)
	if (len(r.spare)+1)*cap(w.payload) <= waitingBytes/2 {
		r.spare = append(r.spare, w.payload)
	}
	w.payload = nil
}

// spillOlder moves to disk the chunks that have waited in memory for at least the given time.
func (r *waitingRoom) spillOlder(age time.Duration) error {
	for chunk, w := range r.chunks {
		if w.payload != nil && time.Since(w.since) >= age {
			if err := r.write(chunk, w.payload); err != nil {
				return err
			}
			r.release(w)
		}
	}
	return nil
}

func (r *waitingRoom) write(chunk int64, payload []byte) error {
	r.unsynced = append(r.unsynced, spillName(chunk))
	return r.folder.write(spillName(chunk), false, payload, r.sealer.seal(payload))
}

func (r *waitingRoom) read(chunk int64) ([]byte, error) {
	path := r.folder.path(spillName(chunk))
	sealed, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if payload := r.sealer.open(sealed); payload != nil {
		return payload, nil
	}
	return nil, fmt.Errorf("%s %w; run the same command again", path, stored.ErrDamaged)
}
