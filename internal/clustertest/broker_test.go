//go:build unix

package clustertest

import (
	"context"
	"fmt"
	"net"
	"os"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/lpsweep/lpsweep/internal/queue"
)

// brokerVariable turns the test binary into a NATS server with the configuration file that it names.
const brokerVariable = "CLUSTERTEST_BROKER"

func serveBroker(config string) {
	options, err := server.ProcessConfigFile(config)
	if err != nil {
		panic(err)
	}
	s, err := server.NewServer(options)
	if err != nil {
		panic(err)
	}
	s.ConfigureLogger()
	s.Start()
	s.WaitForShutdown()
	os.Exit(0)
}

var portsUsed atomic.Int32

// freeAddress returns a loopback address whose port lies below those that the system hands out,
// so that it is still free when a broker restarts.
func freeAddress(t testing.TB) string {
	t.Helper()
	for range 100 {
		address := fmt.Sprint("127.0.0.1:", 10000+os.Getpid()%40*500+int(portsUsed.Add(1))%500)
		if listener, err := net.Listen("tcp", address); err == nil {
			check(t, listener.Close())
			return address
		}
	}
	t.Fatal("no free port")
	return ""
}

type broker struct {
	*process
	address, storage, settings string
}

func startBroker(t testing.TB, settings string) *broker {
	t.Helper()
	b := &broker{address: freeAddress(t), storage: t.TempDir(), settings: settings}
	b.start(t)
	return b
}

func (b *broker) start(t testing.TB) {
	t.Helper()
	self, err := os.Executable()
	check(t, err)
	config := fmt.Sprintf("listen: %q\njetstream { store_dir: %q }\n%s\n", b.address, b.storage, b.settings)
	b.process = start(t, brokerVariable+"="+write(t, "nats.conf", config), self)
	b.says("Server is ready")
}

func (b *broker) url() string { return "nats://" + b.address }

func connect(t testing.TB, url string) *nats.Conn {
	t.Helper()
	nc, err := nats.Connect(url, nats.Timeout(patience))
	check(t, err)
	t.Cleanup(nc.Close)
	return nc
}

// streams returns what a broker holds.
func streams(t testing.TB, nc *nats.Conn) (held []*jetstream.StreamInfo) {
	t.Helper()
	js, err := jetstream.New(nc)
	check(t, err)
	eventually(t, "the list of streams", func() bool {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		list := js.ListStreams(ctx)
		held = nil
		for info := range list.Info() {
			held = append(held, info)
		}
		return list.Err() == nil
	})
	return held
}

func becomesEmpty(t testing.TB, url string) {
	t.Helper()
	nc := connect(t, url)
	eventually(t, "an empty broker", func() bool { return len(streams(t, nc)) == 0 })
}

// awaitRun returns the broker's one run, once that has a queue.
func awaitRun(t testing.TB, conn *queue.Conn) queue.Run {
	t.Helper()
	var runs []queue.Run
	eventually(t, "the run", func() bool {
		runs, _, _ = conn.RollCall(t.Context(), heartbeat)
		return len(runs) == 1 && runs[0].Queue > 0
	})
	return runs[0]
}
