//go:build unix

package clustertest

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/lpsweep/lpsweep/internal/engine"
	"github.com/lpsweep/lpsweep/internal/queue"
)

func TestWorkerKilled(t *testing.T) {
	t.Parallel()
	s := newStuck(t)
	s.worker.kill()
	startWorker(t, s.broker.url())
	s.finishes(s.coordinator)
	s.coordinator.says("a worker has fallen silent")
	becomesEmpty(t, s.broker.url())
}

func TestWorkerFrozenWakesAfterItsChunkWasRedone(t *testing.T) {
	t.Parallel()
	s := newStuck(t)
	s.worker.signal(syscall.SIGSTOP)
	last := newGate(t, s.broker.address, from(chunks-1)) // keeps the run open for the late delivery
	startWorker(t, last.url).says(fmt.Sprintf(`"delivered a chunk".* chunk=%d `, stuckAt))
	s.gate.open()
	s.worker.signal(syscall.SIGCONT)
	s.worker.says(fmt.Sprintf(`"delivered a chunk".* chunk=%d `, stuckAt))
	last.open()
	s.finishes(s.coordinator)
}

// With so long a heartbeat no lease lapses while the test waits, so only a hand-back frees the chunk.
func TestWorkerTerminatedHandsItsChunkBack(t *testing.T) {
	t.Parallel()
	s := &stuck{sweep: newSweep(t), broker: startBroker(t, "")}
	s.coordinator = s.runPaced(s.broker.url(), time.Minute)
	s.stick(s.broker.address)
	s.worker.signal(syscall.SIGTERM)
	s.worker.exits(0).says("handed a chunk back")
	next := startWorker(t, s.broker.url())
	s.finishes(s.coordinator)
	next.signal(syscall.SIGINT)
	next.exits(130)
}

func TestSlowChunkStaysWithItsWorker(t *testing.T) {
	t.Parallel()
	const beat = 250 * time.Millisecond
	s := &stuck{sweep: newSweep(t), broker: startBroker(t, "")}
	s.coordinator = s.runPaced(s.broker.url(), beat)
	s.stick(s.broker.address)
	idle := startWorker(t, s.broker.url())
	idle.says("joined a run")
	time.Sleep(12 * beat) // longer than a lease
	s.gate.open()
	s.finishes(s.coordinator)
	idle.neverSaid(fmt.Sprintf("chunk=%d ", stuckAt))
	s.coordinator.neverSaid("fallen silent")
}

func TestChunkThatKillsWorkersEndsAsErrorRows(t *testing.T) {
	t.Parallel()
	s, b := newSweep(t), startBroker(t, "")
	run := s.runOn(b.url())
	for deaths := 0; run.alive(); deaths++ {
		if deaths > 10 {
			t.Fatal("the chunk is still on offer")
		}
		poison := newGate(t, b.address, func(chunk int) bool { return chunk == 7 })
		w := startWorker(t, poison.url, "--workers", "3")
		eventually(t, "the poison or the end", func() bool { return poison.keeps() || !run.alive() })
		w.kill()
	}
	run.exits(1).says("giving up on scenarios 350 to 399")
	if got := s.record().Counts["error"]; got != chunkSize {
		t.Errorf("%d error rows, want the %d of one chunk", got, chunkSize)
	}
	csv := filepath.Join(t.TempDir(), "rows.csv")
	start(t, "lpsweep", "export", s.out, "--to", csv).exits(0)
	if got := strings.Count(string(read(t, csv)), "its worker died"); got != chunkSize {
		t.Errorf("%d rows give the reason, want %d", got, chunkSize)
	}
}

func TestChunkThatWorkersReportAsFailedEndsAsErrorRows(t *testing.T) {
	t.Parallel()
	s, b := sweepOf(t, fmt.Sprintf(grid, 2)), startBroker(t, "")
	run := s.runOn(b.url())
	conn, err := queue.Connect(queue.Access{URL: b.url()}, nil)
	check(t, err)
	defer conn.Close()
	announced := awaitRun(t, conn)
	link := conn.Link(queue.NewPeer(engine.Version), announced)
	taker, err := link.Take(announced.Queue)
	check(t, err)
	go func() {
		for lease := queue.Lease(1); ; lease++ {
			offer, err := taker.Next(t.Context())
			if err != nil {
				return
			}
			_, _ = link.Claim(t.Context(), offer.Ticket, lease)
			offer.Settle()
			link.Release(offer.Chunk, lease, errors.New("out of\x1bluck"))
		}
	}()
	run.exits(1).says("chunk 1 failed on .*: out of luck")
	if got := s.record().Counts["error"]; got != 2*chunkSize {
		t.Errorf("%d error rows, want all", got)
	}
}

func TestBrokerRestarted(t *testing.T) {
	t.Parallel()
	for _, storage := range []string{"kept", "lost"} {
		t.Run("storage "+storage, func(t *testing.T) {
			t.Parallel()
			s := newStuck(t)
			s.broker.kill()
			s.coordinator.says("lost the broker")
			s.gate.open()
			if storage == "lost" {
				s.broker.storage = t.TempDir()
			}
			s.broker.start(t)
			s.finishes(s.coordinator)
			becomesEmpty(t, s.broker.url())
		})
	}
}

func TestTicketsLost(t *testing.T) {
	t.Parallel()
	s, b := newSweep(t), startBroker(t, "")
	run, nc := s.runOn(b.url()), connect(t, b.url())
	run.says("no worker is in sight; start one with: lpsweep worker --nats " + b.url())
	eventually(t, "tickets to purge", func() bool {
		for _, stream := range streams(t, nc) {
			reply, err := nc.Request("$JS.API.STREAM.PURGE."+stream.Config.Name, nil, patience)
			check(t, err)
			return strings.Contains(string(reply.Data), `"purged":2`)
		}
		return false
	})
	startWorker(t, b.url())
	s.finishes(run)
}

// The node that is lost holds the run's queue, and the worker's connection.
func TestClusterLosesANode(t *testing.T) {
	t.Parallel()
	routes := []string{freeAddress(t), freeAddress(t), freeAddress(t)}
	var nodes []*broker
	var urls []string
	for i, route := range routes {
		nodes = append(nodes, startBroker(t, fmt.Sprintf(`server_name: n%d
			cluster { name: three, listen: %q, routes: ["nats://%s"] }`, i, route, strings.Join(routes, `", "nats://`))))
		urls = append(urls, nodes[i].url())
	}
	s := &stuck{sweep: newSweep(t)}
	s.coordinator = s.runOn(strings.Join(urls, ","))
	nc, home := connect(t, urls[0]), -1
	eventually(t, "the run's queue", func() bool {
		for _, stream := range streams(t, nc) {
			if stream.State.Msgs > 0 {
				home = slices.Index([]string{"n0", "n1", "n2"}, stream.Cluster.Leader)
			}
		}
		return home >= 0
	})
	s.stick(nodes[home].address)
	nodes[home].kill()
	s.finishes(s.coordinator)
}

func TestCoordinatorKilledResumesAndLeavesNothingBehind(t *testing.T) {
	t.Parallel()
	s := newStuck(t)
	s.coordinator.kill()
	s.gate.open()
	s.worker.says("the run has fallen silent")
	becomesEmpty(t, s.broker.url())
	s.finishes(s.runOn(s.broker.url()))
	if got := s.record().Resumed; got != stuckAt*chunkSize {
		t.Errorf("kept %d scenarios, want %d", got, stuckAt*chunkSize)
	}
}

func TestCoordinatorKilledAtRandomMoments(t *testing.T) {
	t.Parallel()
	s := sweepOf(t, fmt.Sprintf(grid, 400))
	random := rand.New(rand.NewPCG(1, 1))
	for kill := range 12 {
		run := s.run("--workers", "3")
		if kill%2 == 0 { // as it starts or recovers
			time.Sleep(time.Duration(random.Int64N(int64(40 * time.Millisecond))))
		} else {
			goal := int64(len(s.want) * kill / 12)
			eventually(t, "progress", func() bool {
				info, err := os.Stat(filepath.Join(s.out, "lpsweep.partial"))
				return !run.alive() || err == nil && info.Size() > goal
			})
		}
		run.kill()
	}
	s.finishes(s.run("--workers", "3"))
}

func TestInterruptKeepsWorkThatDamageThenCostsOnlyInPart(t *testing.T) {
	t.Parallel()
	for name, damage := range map[string]func([]byte) []byte{
		"intact":    nil,
		"torn":      func(data []byte) []byte { return data[:len(data)/2] },
		"corrupted": func(data []byte) []byte { data[len(data)/2] ^= 1; return data },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newStuck(t)
			s.coordinator.signal(syscall.SIGINT)
			s.coordinator.exits(130).says("Kept 500 of 2,000 scenarios. To resume, run the same command again")
			s.worker.says("left the run")
			becomesEmpty(t, s.broker.url())
			if partial := filepath.Join(s.out, "lpsweep.partial"); damage != nil {
				check(t, os.WriteFile(partial, damage(read(t, partial)), 0o600))
			}
			s.finishes(s.run())
			if kept := s.record().Resumed; kept == 0 || (kept == stuckAt*chunkSize) != (damage == nil) {
				t.Errorf("kept %d of %d scenarios", kept, stuckAt*chunkSize)
			}
		})
	}
}

func TestSecondRunOnAFolderIsRefused(t *testing.T) {
	t.Parallel()
	s := newStuck(t)
	s.run("--force").exits(2).says("another run is using")
	s.gate.open()
	s.finishes(s.coordinator)
}

// A limit on the size of files stands in for the full disk, which would take root to mount.
func TestFullDisk(t *testing.T) {
	t.Parallel()
	s := newSweep(t)
	limited := append([]string{"sh", "-c", `ulimit -f 100 && exec "$@"`, "sh", lpsweepPath()}, s.command("--force")[1:]...)
	start(t, limited...).exits(1).says("without --force.\n.*the disk is full.*make room")
	s.finishes(s.run())
	if s.record().Resumed == 0 {
		t.Error("no work was kept")
	}
}
