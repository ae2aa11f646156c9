package worker

import (
	"context"
	"log/slog"
	"strings"
	"testing"
	"time"

	"github.com/lpsweep/lpsweep/internal/engine"
	"github.com/lpsweep/lpsweep/internal/queue"
	"github.com/lpsweep/lpsweep/scenario"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// listener is a coordinator that takes only reports of trouble, and has a damaged plan.
type listener struct {
	queue.Coordinator
	heard chan string
}

func (l listener) Crashed(_ queue.Peer, report string)  { l.heard <- report }
func (l listener) Declined(_ queue.Peer, reason string) { l.heard <- reason }
func (l listener) Input(int64) ([]byte, error)          { return []byte{0xff}, nil }

// connectedJob returns a job with no plan, and what its coordinator hears over a real broker.
func connectedJob(t *testing.T) (*job, chan string) {
	broker, err := queue.StartBroker("", queue.Access{})
	check(t, err)
	t.Cleanup(broker.Close)
	w := New(queue.NewPeer(engine.Version), Options{Slots: 1, Log: slog.New(slog.DiscardHandler)})
	w.conn, err = broker.Connect()
	check(t, err)
	t.Cleanup(w.conn.Close)
	run, heard := queue.Run{Peer: queue.NewPeer(engine.Version), Heartbeat: time.Minute}, make(chan string, 8)
	stop, err := w.conn.Serve(run.Peer, listener{heard: heard})
	check(t, err)
	t.Cleanup(stop)
	return newJob(t.Context(), w, run), heard
}

func TestAPanicOutsideTheSolverFailsOnlyItsChunk(t *testing.T) {
	j, heard := connectedJob(t)
	j.idle = []*bench{{}} // a chunk size of 0 is divided by
	if _, _, err := j.solve(0); err == nil || !strings.Contains(err.Error(), "crashed") || len(j.idle) > 0 {
		t.Errorf("got %v, with %d benches kept", err, len(j.idle))
	}
	if report := <-heard; !strings.Contains(report, "\n\t") || !strings.Contains(report, "(*job).fill") {
		t.Errorf("the report has no stack:\n%s", report)
	}
}

// faultyContext panics in the first solve that asks whether it has ended.
type faultyContext struct {
	context.Context
	once chan struct{}
}

func (c faultyContext) Err() error {
	select {
	case c.once <- struct{}{}:
		panic("a planted fault")
	default:
		return c.Context.Err()
	}
}

func TestAPanicInTheSolverIsReportedBeforeItsChunkIsDelivered(t *testing.T) {
	j, heard := connectedJob(t)
	plan, err := scenario.Load("../../configs/factory.toml")
	check(t, err)
	start, err := engine.Prepare(t.Context(), plan)
	check(t, err)
	j.plan, j.start, j.ctx = *plan, *start, faultyContext{j.ctx, make(chan struct{}, 1)}
	_, rows, err := j.solve(0)
	check(t, err)
	if rows == 0 || len(heard) != 1 {
		t.Fatalf("%d rows and %d reports", rows, len(heard))
	}
	if report := <-heard; !strings.Contains(report, "a planted fault") || !strings.Contains(report, "solver.(*Solver).solve") {
		t.Errorf("the report lacks the cause or the stack:\n%s", report)
	}
}

func TestTheCoordinatorHearsWhyAPlanDoesNotLoad(t *testing.T) {
	j, heard := connectedJob(t)
	j.serve()
	if reason := <-heard; reason != "malformed plan" {
		t.Errorf("heard %q", reason)
	}
}
