//go:build unix

package clustertest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"path/filepath"
	"testing"
	"time"

	"github.com/lpsweep/lpsweep/store"
)

const (
	chunks, chunkSize = 40, 50

	joinery = `
[model]
sense = "maximize"
objective = "3 chairs + stools + 2 tables"
[model.constraints]
wood = "chairs + stools + 3 tables <= 30"
labour = "2 chairs + 2 stools + 5 tables <= 24"
machine = "4 chairs + stools + 2 tables <= 36"
`
	grid = joinery + `
[parameters.hours]
range = [-5, 80]
points = %d
set.rhs = "labour"
[parameters.profit]
range = [0, 10]
points = 50
set.cost = "tables"
[sweep]
chunk = 50
`
)

// sweep is a sweep file, a results folder for it, and the results of an undisturbed run.
type sweep struct {
	t         testing.TB
	file, out string
	want      []byte
}

func newSweep(t testing.TB) *sweep { return sweepOf(t, fmt.Sprintf(grid, chunks)) }

func sweepOf(t testing.TB, text string) *sweep {
	t.Helper()
	s := &sweep{t: t, file: write(t, "joinery.toml", text), out: t.TempDir()}
	s.run("--workers", "1").exits(0)
	s.want, s.out = read(t, s.out, "scenarios.arrow"), filepath.Join(t.TempDir(), "results")
	return s
}

func (s *sweep) command(flags ...string) []string {
	return append([]string{"lpsweep", "run", s.file, "--out", s.out}, flags...)
}

func (s *sweep) run(flags ...string) *process {
	s.t.Helper()
	return start(s.t, s.command(flags...)...)
}

// runOn starts a coordinator without workers of its own.
func (s *sweep) runOn(url string) *process {
	s.t.Helper()
	return s.runPaced(url, heartbeat)
}

func (s *sweep) runPaced(url string, beat time.Duration) *process {
	s.t.Helper()
	return start(s.t, append([]string{"LPSWEEP_HEARTBEAT=" + beat.String()}, s.command("--workers", "0", "--nats", url)...)...)
}

// finishes waits for the run, and demands the results of the undisturbed one.
func (s *sweep) finishes(run *process) {
	s.t.Helper()
	run.exits(0)
	if got := read(s.t, s.out, "scenarios.arrow"); !bytes.Equal(got, s.want) {
		s.t.Fatalf("the results (%d bytes) differ from an undisturbed run's (%d)", len(got), len(s.want))
	}
}

func (s *sweep) record() (r store.Record) {
	s.t.Helper()
	check(s.t, json.Unmarshal(read(s.t, s.out, "run.json"), &r))
	return r
}

func startWorker(t testing.TB, url string, flags ...string) *process {
	t.Helper()
	return start(t, append([]string{"lpsweep", "worker", "--nats", url, "--workers", "1", "--verbose"}, flags...)...)
}

// stuckAt is the first chunk that a stuck run lacks.
const stuckAt = 10

// stuck is a run whose one worker has delivered the chunks before stuckAt, and holds another.
type stuck struct {
	*sweep
	broker              *broker
	gate                *gate
	coordinator, worker *process
}

func newStuck(t *testing.T) *stuck {
	t.Helper()
	s := &stuck{sweep: newSweep(t), broker: startBroker(t, "")}
	s.coordinator = s.runOn(s.broker.url())
	s.stick(s.broker.address)
	return s
}

func (s *stuck) stick(broker string) {
	s.t.Helper()
	s.gate = newGate(s.t, broker, from(stuckAt))
	s.worker = startWorker(s.t, s.gate.url)
	s.gate.await()
	for chunk := range stuckAt {
		s.worker.says(fmt.Sprintf(`"delivered a chunk".* chunk=%d `, chunk))
	}
}
