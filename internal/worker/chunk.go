package worker

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"sync"
	"time"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/engine"
	"github.com/lpsweep/lpsweep/internal/queue"
	"github.com/lpsweep/lpsweep/scenario"
)

// bench is what one slot needs to solve a run's chunks. It is kept from chunk to chunk.
type bench struct {
	engine  *engine.Engine
	encoder *batch.Encoder
	batch   batch.Batch
}

// attempt claims, solves and delivers a chunk. It frees the slot that it was started with before
// the delivery, so that solving never waits for the network.
func (j *job) attempt(offer queue.Offer) {
	w, began := j.worker, time.Now()
	freeSlot := sync.OnceFunc(func() { w.slots.release(&j.share, time.Since(began)) })
	defer freeSlot()
	solitude := w.solitude.RLocker()
	if offer.Alone {
		solitude = &w.solitude
	}
	solitude.Lock()
	defer solitude.Unlock()

	lease := queue.Lease(rand.Uint64() | 1)
	defer j.hold(lease)()
	granted, err := j.link.Claim(j.ctx, offer.Ticket, lease)
	if err != nil {
		j.link.Release(offer.Chunk, lease, nil) // in case only the answer was lost
		if j.ctx.Err() != nil {
			offer.Decline() // only when leaving: a dead coordinator's ticket would come straight back
		}
		return
	}
	if offer.Settle(); !granted {
		return
	}
	log := j.log.With("chunk", offer.Chunk)
	log.Debug("solving a chunk")
	w.stats.solving.Add(1)
	parcel, rows, err := j.solve(offer.Chunk)
	w.stats.solving.Add(-1)
	w.stats.busy.Add(int64(time.Since(began)))
	freeSlot()
	size := parcel.Size()
	if err == nil {
		err = j.link.Deliver(j.ctx, offer.Chunk, lease, parcel)
	}
	switch {
	case err == nil:
		w.stats.chunks.Add(1)
		w.stats.scenarios.Add(int64(rows))
		w.stats.bytes.Add(int64(size))
		log.Debug("delivered a chunk", "scenarios", rows, "seconds", time.Since(began).Seconds())
	case j.ctx.Err() != nil:
		j.link.Release(offer.Chunk, lease, nil)
		log.Debug("handed a chunk back")
	default:
		j.link.Release(offer.Chunk, lease, err)
		w.stats.failures.Add(1)
		log.Error("a chunk failed", "error", err)
	}
}

// hold has the lease renewed until drop is called.
func (j *job) hold(lease queue.Lease) (drop func()) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.leases[lease] = struct{}{}
	return func() {
		j.mu.Lock()
		defer j.mu.Unlock()
		delete(j.leases, lease)
	}
}

// solve turns a panic that the engine could not outlive into an error, so that one chunk costs no
// other run its worker. A bench that has seen an error is not used again.
func (j *job) solve(chunk int64) (parcel queue.Parcel, rows int, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			j.reportCrash(chunk, fmt.Sprintf("panic in chunk %d: %v\n\n%s", chunk, cause, debug.Stack()))
			err = fmt.Errorf("the solver crashed: %v", cause)
		}
	}()
	b, err := j.takeBench()
	if err != nil {
		return parcel, 0, err
	}
	if err := j.fill(&b.batch.Input, chunk); err != nil {
		return parcel, 0, err
	}
	if err := b.engine.Solve(j.ctx, &b.batch); err != nil {
		return parcel, 0, err
	}
	for _, crash := range b.engine.Crashes() {
		j.reportCrash(chunk, crash.String())
	}
	parcel, err = queue.Pack(b.encoder.Encode(&b.batch))
	j.mu.Lock()
	defer j.mu.Unlock()
	j.idle = append(j.idle, b)
	return parcel, b.batch.Input.Len, err
}

// reportCrash waits for the coordinator, lest the run end first.
func (j *job) reportCrash(chunk int64, report string) {
	j.log.Error("the solver crashed", "chunk", chunk, "stack", report)
	_ = j.link.ReportCrash(j.ctx, report) // the log has it in any case
}

func (j *job) takeBench() (*bench, error) {
	j.mu.Lock()
	if last := len(j.idle) - 1; last >= 0 {
		b := j.idle[last]
		j.idle = j.idle[:last]
		j.mu.Unlock()
		return b, nil
	}
	j.mu.Unlock()
	e, err := engine.New(&j.plan, &j.start)
	if err != nil {
		return nil, err
	}
	return &bench{engine: e, encoder: batch.NewEncoder(&j.plan)}, nil
}

// fill generates a chunk's scenarios, or fetches them if they are rows of a table.
func (j *job) fill(block *scenario.Block, chunk int64) error {
	size := int64(j.start.ChunkSize)
	if chunk < 0 || chunk > (j.plan.Count-1)/size {
		return errors.New("the run has no such chunk")
	}
	if j.plan.Design != scenario.Table {
		return j.plan.Fill(block, chunk*size, int(min(size, j.plan.Count-chunk*size)))
	}
	input, err := j.link.Fetch(j.ctx, chunk)
	if err != nil {
		return err
	}
	return block.UnmarshalBinary(input)
}
