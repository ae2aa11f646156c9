//go:build unix

package clustertest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"net"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lpsweep/lpsweep/internal/engine"
	"github.com/lpsweep/lpsweep/internal/queue"
	"github.com/lpsweep/lpsweep/internal/testenv"
	"github.com/lpsweep/lpsweep/internal/worker"
)

// twoWorkersShare has two worker processes each solve a part of a run on the broker.
func twoWorkersShare(t *testing.T, s *sweep, run *process, address string) {
	t.Helper()
	first := &stuck{sweep: s}
	first.stick(address)
	startWorker(t, address).says("delivered a chunk")
	first.gate.open()
	s.finishes(run)
}

func TestTwoWorkersOnTheBuiltInBroker(t *testing.T) {
	t.Parallel()
	s := newSweep(t)
	run := s.run("--workers", "0", "--listen", "127.0.0.1:0")
	address := run.says(`join with: lpsweep worker --nats nats://(\S+)\n`)
	start(t, "lpsweep", "run", s.file, "--listen", address).exits(2).says("needs a free port")
	twoWorkersShare(t, s, run, address)
	if got := s.record().Workers; got != 2 {
		t.Errorf("run.json records %d workers", got)
	}
}

func startInstalledBroker(t *testing.T, address string, flags ...string) string {
	t.Helper()
	host, port, _ := net.SplitHostPort(address)
	words := slices.Concat([]string{testenv.Tool(t, "nats-server")}, flags, []string{"-a", host, "-p", port, "-sd", t.TempDir()})
	start(t, words...).says("Server is ready")
	return address
}

func TestTwoWorkersOnAnInstalledBroker(t *testing.T) {
	t.Parallel()
	address, s := startInstalledBroker(t, freeAddress(t), "-js"), newSweep(t)
	twoWorkersShare(t, s, s.runOn(address), address)
	becomesEmpty(t, address)
}

func TestBrokerWithoutJetStream(t *testing.T) {
	t.Parallel()
	newSweep(t).runOn(startInstalledBroker(t, freeAddress(t))).exits(2).says("start it as 'nats-server -js'")
}

func TestWorkerWaitsForItsBrokerAndARunDoesNot(t *testing.T) {
	t.Parallel()
	s, address := newSweep(t), freeAddress(t)
	s.runOn(address).exits(1).says("cannot reach nats://" + address)
	startWorker(t, address).says("waiting for the broker")
	s.finishes(s.run("--workers", "0", "--listen", address))
	s.finishes(s.run("--workers", "0", "--listen", address, "--force"))
}

func TestAShortRunPassesALongOne(t *testing.T) {
	t.Parallel()
	b := startBroker(t, "")
	long := start(t, "lpsweep", "run", write(t, "long.toml", fmt.Sprintf(grid, 200_000)), "--workers", "0", "--nats", b.url())
	start(t, "lpsweep", "worker", "--nats", b.url(), "--workers", "1").says("joined a run")
	first, second := newSweep(t), sweepOf(t, fmt.Sprintf(grid, 31))
	firstRun, secondRun := first.runOn(b.url()), second.runOn(b.url())
	first.finishes(firstRun)
	second.finishes(secondRun)
	if !long.alive() {
		t.Error("the long run went first, or failed")
	}
}

// The plan, the table's chunk and each row of results are over 1 MiB, and do not compress below it.
func TestLargerThanAMessage(t *testing.T) {
	t.Parallel()
	const variables = 150_000
	random := rand.New(rand.NewPCG(2, 2))
	var model, bounds, table strings.Builder
	model.WriteString("NAME wide\nROWS\n N cost\n L room\nCOLUMNS\n")
	for j := range variables {
		fmt.Fprintf(&model, " x%d cost 1 room 1\n", j)
		fmt.Fprintf(&bounds, " LO b x%d %v\n", j, random.Float64())
	}
	fmt.Fprintf(&model, "RHS\n r room 1e6\nBOUNDS\n%sENDATA\n", bounds.String())
	table.WriteString("label,rhs:room\n")
	for i := range 60_000 {
		fmt.Fprintf(&table, "case %x%x,%d\n", random.Uint64(), random.Uint64(), 100+i)
	}
	wide := fmt.Sprintf("[model]\nfile = %q\n[parameters.room]\nvalues = [2e5, 3e5]\nset.rhs = 'room'\n[sweep]\nchunk = 1\n[output]\nvariables = '*'\n",
		write(t, "wide.mps", model.String()))
	long := joinery + fmt.Sprintf("[sweep]\ndesign = 'table'\nchunk = 50000\ntable = %q\n",
		write(t, "cases.csv", strings.Replace(table.String(), "room", "labour", 1)))

	b := startBroker(t, "max_payload: 100000")
	startWorker(t, b.url())
	for _, text := range []string{wide, long} {
		s := sweepOf(t, text)
		s.finishes(s.runPaced(b.url(), time.Second))
	}
}

func TestWorkersOfOtherVersionsAreTurnedAway(t *testing.T) {
	t.Parallel()
	s, b := newSweep(t), startBroker(t, "")
	run := s.runOn(b.url())
	otherSolver, otherProtocol := queue.NewPeer(engine.Version+1), queue.NewPeer(engine.Version)
	otherProtocol.Protocol++
	for _, stranger := range []queue.Peer{otherSolver, otherProtocol} {
		conn, err := queue.Connect(queue.Access{URL: b.url()}, nil)
		check(t, err)
		t.Cleanup(conn.Close)
		log := new(process)
		w := worker.New(stranger, worker.Options{Slots: 1, Log: slog.New(slog.NewTextHandler(log, nil))})
		go func() { _ = w.Serve(t.Context(), conn) }()
		run.says(fmt.Sprintf(`turned away the worker on .*protocol %d, solver %d\), and this run needs`, stranger.Protocol, stranger.Solver))
		eventually(t, "the worker's complaint", func() bool { return strings.Contains(log.output(), "this run needs lpsweep") })
	}
	start(t, "lpsweep", "status", "--nats", b.url(), "--wait", "1s").exits(0).says(`2000 +0% +0\n(?s:.*)\(protocol 2, `)
	startWorker(t, b.url())
	s.finishes(run)
}

// Every message of a live run is sent again, cut short or with bytes changed, to every subject seen.
func TestMalformedMessagesCrashNobody(t *testing.T) {
	t.Parallel()
	s := &stuck{sweep: newSweep(t), broker: startBroker(t, "")}
	nc := connect(t, s.broker.url())
	overheard, err := nc.SubscribeSync("lpsweep.>")
	check(t, err)
	check(t, nc.Flush())
	s.coordinator = s.runOn(s.broker.url())
	s.stick(s.broker.address)

	samples, subjects := [][]byte{[]byte("null"), []byte(`{"run":{"id":"*.>"}}`), []byte(`{"chunk":-1}`), []byte(`{"chunk":99999}`)}, map[string]bool{}
	count, _, err := overheard.Pending()
	check(t, err)
	for range min(count, 200) {
		message, err := overheard.NextMsg(patience)
		check(t, err)
		samples, subjects[message.Subject] = append(samples, message.Data), true
	}
	check(t, overheard.Unsubscribe())
	random := rand.New(rand.NewPCG(3, 3))
	for _, sample := range samples {
		changed := append(bytes.Clone(sample), 0)
		changed[random.IntN(len(changed))] = "-9\x00\"{"[random.IntN(5)]
		for subject := range subjects {
			for _, data := range [][]byte{sample[:random.IntN(len(sample)+1)], changed, changed[:len(sample)]} {
				check(t, nc.PublishRequest(subject, "nobody", data))
			}
		}
	}
	check(t, nc.Flush())
	s.gate.open()
	s.finishes(s.coordinator)
	s.worker.says("left the run")
	if len(subjects) < 3 || !s.worker.alive() {
		t.Errorf("sent to %v; the worker lives: %v", subjects, s.worker.alive())
	}
}

func TestStatus(t *testing.T) {
	t.Parallel()
	s := newStuck(t)
	table := start(t, "NATS_URL="+s.broker.url(), "lpsweep", "status", "--wait", "1s")
	asJSON := start(t, "lpsweep", "status", "--nats", s.broker.url(), "--wait", "1s", "--json")
	table.exits(0).says(`RUN .*\n\w{16} .* joinery +2000 +25% +1\n\nWORKER .*\n\w{16} .* 1 +[01] +10\n$`)
	var status struct {
		Runs    []struct{ Done, Scenarios int }
		Workers []struct{ Slots, Chunks int }
	}
	check(t, json.Unmarshal([]byte(asJSON.exits(0).output()), &status))
	if got := fmt.Sprint(status); got != "{[{500 2000}] [{1 10}]}" {
		t.Errorf("status is %s", got)
	}
	s.worker.kill()
	s.coordinator.kill()
	start(t, "lpsweep", "status", "--nats", s.broker.url(), "--wait", "50ms").exits(0).says("^No runs.\n\nNo workers; start one")
}

func TestMetricsHealthAndLog(t *testing.T) {
	t.Parallel()
	s, b := newSweep(t), startBroker(t, "")
	w := startWorker(t, b.url(), "--metrics", "127.0.0.1:0", "--log", "json")
	address := w.says(`"address":"([^"]+)"`)
	answers := func(path string, status int, text string) {
		t.Helper()
		eventually(t, fmt.Sprint(path, " to give ", status, text), func() bool {
			got, body := get(t, "http://"+address+path)
			return got == status && strings.Contains(body, text)
		})
	}
	answers("/healthz", http.StatusOK, "ok")
	s.finishes(s.runPaced(b.url(), 4*time.Second))
	answers("/metrics", http.StatusOK, "\nlpsweep_worker_scenarios_total 2000\n")
	answers("/metrics", http.StatusOK, "\nlpsweep_worker_runs 0\n")
	b.kill()
	answers("/healthz", http.StatusServiceUnavailable, "out of reach")
	w.kill()
	for line := range strings.Lines(w.output()) {
		if !json.Valid([]byte(line)) {
			t.Errorf("not JSON: %s", line)
		}
	}
}
