package folder

import (
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/stored"
	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/store"
)

// mostChunks keeps the Arrow footer, which indexes the chunks, under its limit of 2 GiB.
const mostChunks = 80_000_000

// Writer fills a results folder. Put, Has and Stored are safe for concurrent use after Begin.
type Writer struct {
	folder        *folder
	plan          *scenario.Plan
	options       Options
	record        *store.Record
	found         *contents
	notes         []string
	keptChunkSize int
	upkeep        *upkeep // nil unless between Begin and Finish or Close
	closed        bool

	mu      sync.Mutex
	checker *batch.Checker
	partial *partial
	waiting waitingRoom // holds only chunks after partial's next one
	failure error       // the first failed write; nothing is stored after it
}

// Begin starts the run, or resumes it with every intact chunk of this size. It keeps start, which
// it does not read, for [Writer.SavedStart].
func (w *Writer) Begin(chunkSize int, start []byte) error {
	if chunkSize < 1 || w.record.Finished || w.partial != nil {
		return errors.New("folder: Begin needs a positive chunk size and a run that has not begun")
	}
	if chunks := (w.plan.Count-1)/int64(chunkSize) + 1; chunks > mostChunks {
		return userinput.Errorf("%d chunks are more than the %d that a results file holds; set a larger chunk under [sweep]", chunks, mostChunks)
	}
	w.record.ChunkSize = chunkSize
	if err := w.prepare(start); err != nil {
		return w.folder.explain(err)
	}
	if err := w.recover(); err != nil {
		return w.folder.explain(err)
	}
	w.record.Resumed = w.Stored()
	w.upkeep = startUpkeep(w)
	return nil
}

// prepare removes what the run replaces, and declares the folder an unfinished run of the plan.
func (w *Writer) prepare(start []byte) error {
	if w.options.Force {
		if err := w.folder.remove(w.found.work...); err != nil {
			return err
		}
		w.found.work = nil
	}
	if w.found.hasArrow || w.found.hasRecord {
		if err := errors.Join(w.folder.removeDerived(), w.folder.remove(stored.ArrowName)); err != nil {
			return err
		}
	}
	// After an upgrade only run.json can vouch for the earlier chunks.
	if err := w.folder.writeRecord(w.record, len(w.record.EarlierSolverVersions) > 0); err != nil {
		return err
	}
	return w.folder.write(startName, false, start, newStartSealer(w.record).seal(start))
}

func (w *Writer) recover() (err error) {
	p := &partial{sealer: newChunkSealer(w.record), leastSize: w.plan.Count * int64(batch.RowBytes(w.plan))}
	if p.head, err = stored.ArrowHead(batch.Schema(w.plan)); err != nil {
		return err
	}
	if p.data, err = os.OpenFile(w.folder.path(partialName), os.O_RDWR|os.O_CREATE, 0o666); err != nil {
		return err
	}
	if p.journal, err = os.OpenFile(w.folder.path(journalName), os.O_RDWR|os.O_CREATE, 0o666); err != nil {
		return errors.Join(err, p.data.Close())
	}
	w.partial, w.checker = p, batch.NewChecker(w.plan)
	w.waiting = waitingRoom{folder: w.folder, sealer: p.sealer, chunks: map[int64]*waiter{}}
	if err := p.recover(); err != nil {
		return err
	}
	for _, name := range w.found.work {
		if chunk, ok := spillNumber(name); ok {
			if err := w.recoverSpill(chunk); err != nil {
				return err
			}
		}
	}
	return w.drain()
}

func (w *Writer) recoverSpill(chunk int64) error {
	if payload, err := w.waiting.read(chunk); err == nil && chunk >= w.partial.chunks {
		if header, err := w.check(chunk, payload); err == nil {
			w.waiting.admit(chunk, &waiter{header: header})
			return nil
		}
	}
	return w.folder.remove(spillName(chunk))
}

func (w *Writer) check(chunk int64, payload []byte) (batch.Header, error) {
	size := int64(w.record.ChunkSize)
	if chunk < 0 || chunk > (w.plan.Count-1)/size {
		return batch.Header{}, fmt.Errorf("%w: the run has no such chunk", batch.ErrMalformed)
	}
	return w.checker.Check(payload, chunk*size, int(min(size, w.plan.Count-chunk*size)))
}

// Has reports whether the chunk is stored.
func (w *Writer) Has(chunk int64) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.has(chunk)
}

func (w *Writer) has(chunk int64) bool {
	return chunk >= 0 && chunk < w.partial.chunks || w.waiting.chunks[chunk] != nil
}

// Stored returns the number of scenarios stored. The run is complete when that is the plan's Count.
func (w *Writer) Stored() int64 {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.partial.summary.Rows() + w.waiting.rows
}

// Put stores a chunk's payload, unless the chunk is stored already. It does not keep the slice.
// An error that wraps batch.ErrMalformed concerns this payload alone; any other ends the run.
func (w *Writer) Put(chunk int64, payload []byte) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.failure != nil || w.has(chunk) {
		return w.failure
	}
	header, err := w.check(chunk, payload)
	if err != nil {
		return fmt.Errorf("chunk %d: %w", chunk, err)
	}
	if chunk != w.partial.chunks {
		return w.fail(w.waiting.hold(chunk, &header, payload))
	}
	if err := w.partial.append(&header, payload); err != nil {
		return w.fail(err)
	}
	return w.fail(w.drain())
}

// drain appends the waiting chunks whose turn has come.
func (w *Writer) drain() error {
	for {
		chunk := w.partial.chunks
		next := w.waiting.chunks[chunk]
		if next == nil {
			return nil
		}
		payload, err := next.payload, error(nil)
		if payload == nil {
			if payload, err = w.waiting.read(chunk); err != nil {
				return err
			}
		}
		if err := w.partial.append(&next.header, payload); err != nil {
			return err
		}
		if err := w.waiting.dismiss(chunk); err != nil {
			return err
		}
	}
}

// fail remembers the first failure and returns it. The caller holds mu.
func (w *Writer) fail(err error) error {
	if w.failure == nil {
		w.failure = w.folder.explain(err)
	}
	return w.failure
}

var errEnded = errors.New("folder: the run has ended")

// Finish completes the folder once every chunk is stored, and returns its record.
// A run too short to have been synced is quicker to redo than to wait for, so it is not synced now.
func (w *Writer) Finish(workers int) (*store.Record, error) {
	if n := w.Stored(); n != w.plan.Count {
		return nil, fmt.Errorf("folder: only %d of %d scenarios are stored", n, w.plan.Count)
	}
	w.stopUpkeep()
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.failure != nil {
		return nil, w.failure
	}
	record := *w.record
	record.Workers = workers
	if err := w.publish(&record, record.Resumed > 0 || time.Since(w.options.Started) >= syncEvery); err != nil {
		return nil, w.fail(err)
	}
	w.record, w.failure = &record, errEnded
	return w.record, nil
}

// publish is ordered so that a kill at any point leaves a folder that resumes or is finished.
func (w *Writer) publish(record *store.Record, durable bool) error {
	size, sum, err := w.partial.complete()
	if err == nil && durable {
		err = w.partial.data.Sync()
	}
	if err := errors.Join(err, w.partial.close()); err != nil {
		return err
	}
	completeRecord(record, w.plan, &w.partial.summary)
	record.Bytes, record.Checksum = size, sum.String()
	record.Ended, record.Seconds = timestamp(time.Now()), time.Since(w.options.Started).Round(time.Microsecond).Seconds()
	if err := w.folder.writeRecord(record, durable); err != nil {
		return err
	}
	if _, err := os.Lstat(w.folder.path(stored.ArrowName)); err == nil {
		return inTheWay(w.folder.path(stored.ArrowName))
	}
	if err := os.Rename(w.folder.path(partialName), w.folder.path(stored.ArrowName)); err != nil {
		return err
	}
	if err := w.folder.remove(journalName, startName); err != nil || !durable {
		return err
	}
	return w.folder.sync()
}

// Close unlocks the folder. An unfinished run keeps every chunk that Put accepted.
// Close may be called more than once.
func (w *Writer) Close() error {
	if w.closed {
		return nil
	}
	w.closed = true
	w.stopUpkeep()
	w.mu.Lock()
	defer w.mu.Unlock()
	var err error
	if w.partial != nil && w.failure == nil {
		err = w.folder.explain(errors.Join(w.waiting.spillOlder(0), w.partial.close()))
	} else if w.partial != nil {
		_ = errors.Join(w.waiting.spillOlder(0), w.partial.close()) // the failure was reported when it happened
	}
	w.failure = errEnded
	return errors.Join(err, w.folder.unlock())
}
