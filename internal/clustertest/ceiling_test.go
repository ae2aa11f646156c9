//go:build unix

package clustertest

import (
	"context"
	"fmt"
	"sync"
	"testing"
	"time"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/engine"
	"github.com/lpsweep/lpsweep/internal/queue"
	"github.com/lpsweep/lpsweep/scenario"
)

const connections = 64

// BenchmarkCeiling measures what one coordinator takes in from workers that need no time to solve.
// The time runs from the first claim until the coordinator has ended.
func BenchmarkCeiling(b *testing.B) {
	const parameters = joinery + `
		[parameters.hours]
		range = [0, 80]
		set.rhs = "labour"
		%s
		[parameters.profit]
		range = [0, 10]
		set.cost = "tables"
		%s
		[sweep]
		%s`
	for _, c := range [][2]string{
		{"row", fmt.Sprintf(parameters, "points = 100", "points = 100", "chunk = 1")},
		{"grid", fmt.Sprintf(parameters, "points = 4000", "points = 1000", "chunk = 8000")},
		{"sample", fmt.Sprintf(parameters, "", "", "design = 'random'\nsamples = 4e6\nchunk = 8000")},
	} {
		b.Run(c[0], func(b *testing.B) {
			file, broker := write(b, "ceiling.toml", c[1]), startBroker(b, "")
			var chunks, bytes, seconds, cpu float64
			for b.Loop() {
				s := &sweep{t: b, file: file, out: b.TempDir()}
				parcels := solveAll(b, file)
				run := s.runPaced(broker.url(), time.Second)
				seconds += deliverAll(b, broker.url(), parcels, run).Seconds()
				chunks, bytes = chunks+float64(len(parcels)), bytes+float64(s.record().Bytes)
				cpu += (run.cmd.ProcessState.UserTime() + run.cmd.ProcessState.SystemTime()).Seconds()
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(chunks/seconds, "chunks/s")
			b.ReportMetric(bytes/1e6/seconds, "MB/s")
			b.ReportMetric(cpu/chunks*1e6, "coordinator-µs/chunk")
		})
	}
}

func solveAll(b *testing.B, file string) (parcels []queue.Parcel) {
	plan, err := scenario.Load(file)
	check(b, err)
	start, err := engine.Prepare(b.Context(), plan)
	check(b, err)
	e, err := engine.New(plan, start)
	check(b, err)
	var rows batch.Batch
	var payload []byte
	encoder := batch.NewEncoder(plan)
	for first := int64(0); first < plan.Count; first += int64(start.ChunkSize) {
		check(b, plan.Fill(&rows.Input, first, start.ChunkSize))
		check(b, e.Solve(b.Context(), &rows))
		payload = encoder.Append(payload[:0], &rows)
		parcel, err := queue.Pack(payload)
		check(b, err)
		parcels = append(parcels, parcel)
	}
	return parcels
}

func deliverAll(b *testing.B, url string, parcels []queue.Parcel, coordinator *process) time.Duration {
	var conns [connections]*queue.Conn
	for i := range conns {
		conn, err := queue.Connect(queue.Access{URL: url}, nil)
		check(b, err)
		defer conn.Close()
		conns[i] = conn
	}
	run := awaitRun(b, conns[0])
	var senders sync.WaitGroup
	defer senders.Wait()
	ctx, cancel := context.WithCancel(b.Context())
	defer cancel()
	began := time.Now()
	for _, conn := range conns {
		link := conn.Link(queue.NewPeer(engine.Version), run)
		taker, err := link.Take(run.Queue)
		check(b, err)
		senders.Go(func() { send(ctx, link, taker, parcels) })
	}
	coordinator.exits(0).neverSaid("silent") // a parcel can be sent only once
	return time.Since(began)
}

// send says to the coordinator all that a worker would, until ctx ends.
func send(ctx context.Context, link *queue.Link, taker *queue.Taker, parcels []queue.Parcel) {
	for renewed := (time.Time{}); ; {
		if time.Since(renewed) > time.Second {
			link.Renew(1, nil)
			renewed = time.Now()
		}
		offer, err := taker.Next(ctx)
		if err != nil {
			return
		}
		lease := queue.Lease(offer.Chunk+1)<<32 + queue.Lease(time.Now().Nanosecond())
		granted, _ := link.Claim(ctx, offer.Ticket, lease)
		if offer.Settle(); granted {
			_ = link.Deliver(ctx, offer.Chunk, lease, parcels[offer.Chunk]) // else the run does not end
		}
	}
}
