package queue

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"github.com/nats-io/nats.go"
)

// Run is a coordinator's announcement. The coordinator's ID is the run's.
type Run struct {
	Peer
	Name      string        `json:"name"`
	Scenarios int64         `json:"scenarios"`
	Done      int64         `json:"done"`
	Workers   int           `json:"workers"`
	Queue     int           `json:"queue"` // the number of the ticket queue in use; 0 if there is none yet
	Heartbeat time.Duration `json:"heartbeat"`
	Ended     bool          `json:"ended,omitempty"`
}

func (r *Run) admit() bool {
	r.Name = printable(r.Name)
	r.Heartbeat = min(max(r.Heartbeat, minHeartbeat), maxHeartbeat)
	return r.Peer.admit()
}

// Worker is a worker's answer to a roll call.
type Worker struct {
	Peer
	Slots  int   `json:"slots"`
	Busy   int   `json:"busy"`
	Chunks int64 `json:"chunks"` // delivered since it started
}

// Member is an answer to a roll call: one of the two is set.
type Member struct {
	Run    *Run    `json:"run,omitempty"`
	Worker *Worker `json:"worker,omitempty"`
}

// Announce tells every worker about a run.
func (c *Conn) Announce(run Run) { c.publish(subjectRuns, Member{Run: &run}) }

// WatchRuns passes announcements to see, one at a time, and has the present runs announce
// themselves at once. It returns the function that ends the watch.
func (c *Conn) WatchRuns(see func(Run)) (stop func(), err error) {
	stop, err = c.subscribe(subjectRuns, func(msg *nats.Msg) {
		var m Member
		if _, ok := parseFrame(msg.Data, &m); ok && m.Run != nil && m.Run.admit() {
			see(*m.Run)
		}
	})
	if err == nil {
		_ = c.nc.PublishRequest(subjectRollCall, subjectRuns, []byte(runsOnly)) // or wait for a heartbeat
	}
	return stop, err
}

// runsOnly is the body of a roll call that workers need not answer.
const runsOnly = "runs"

// AnswerRollCalls answers with describe's result until stop is called.
func (c *Conn) AnswerRollCalls(describe func() Member) (stop func(), err error) {
	return c.subscribe(subjectRollCall, func(msg *nats.Msg) {
		if m := describe(); msg.Reply != "" && (m.Run != nil || string(msg.Data) != runsOnly) {
			c.publish(msg.Reply, m)
		}
	})
}

// RollCall returns the runs and workers that answer within the given time, by host.
func (c *Conn) RollCall(ctx context.Context, wait time.Duration) ([]Run, []Worker, error) {
	inbox := c.nc.NewInbox()
	sub, err := c.nc.SubscribeSync(inbox)
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = sub.Unsubscribe() }()
	if err := c.nc.PublishRequest(subjectRollCall, inbox, nil); err != nil {
		return nil, nil, err
	}
	listening, cancel := context.WithTimeout(ctx, wait)
	defer cancel()
	runs, workers := map[string]Run{}, map[string]Worker{}
	for {
		msg, err := sub.NextMsgWithContext(listening)
		if err != nil {
			return byHost(runs), byHost(workers), ctx.Err()
		}
		var m Member
		switch _, ok := parseFrame(msg.Data, &m); {
		case ok && m.Run != nil && m.Run.admit():
			runs[m.Run.ID] = *m.Run
		case ok && m.Worker != nil && m.Worker.admit():
			workers[m.Worker.ID] = *m.Worker
		}
	}
}

func (p Peer) sortKey() string { return p.Host + " " + p.ID }

func byHost[T interface{ sortKey() string }](members map[string]T) []T {
	return slices.SortedFunc(maps.Values(members), func(a, b T) int {
		return cmp.Compare(a.sortKey(), b.sortKey())
	})
}

func (c *Conn) subscribe(subject string, handle nats.MsgHandler) (stop func(), err error) {
	sub, err := c.nc.Subscribe(subject, handle)
	if err != nil {
		return nil, err
	}
	return func() { _ = sub.Unsubscribe() }, nil
}
