package queue

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/lpsweep/lpsweep/internal/userinput"
)

const (
	minHeartbeat = 10 * time.Millisecond
	maxHeartbeat = time.Minute

	// maxPart bounds what each worker slot has under way. A broker cuts off a client that is
	// 64 MB behind, which takes 256 slots sending at the same moment.
	maxPart      = 256 << 10
	headerMargin = 1 << 10
)

// ErrUnreachable marks a failure to connect that waiting may mend.
var ErrUnreachable = errors.New("cannot reach")

// Conn is a connection to a broker. It reconnects for as long as it is open.
type Conn struct {
	nc        *nats.Conn
	js        jetstream.JetStream
	heartbeat time.Duration
	private   bool // the broker lives and dies with this process
	closed    chan struct{}
}

// Heartbeat returns the unit of every timeout: LPSWEEP_HEARTBEAT, or one second.
func Heartbeat() (time.Duration, error) {
	text := os.Getenv("LPSWEEP_HEARTBEAT")
	if text == "" {
		return time.Second, nil
	}
	d, err := time.ParseDuration(text)
	if err != nil || d < minHeartbeat || d > maxHeartbeat {
		return 0, userinput.Errorf("LPSWEEP_HEARTBEAT is %q; give a time from 10ms to 1m, such as 2s", text)
	}
	return d, nil
}

// Connect makes one attempt to connect. Later, onChange hears of each loss and recovery.
func Connect(a Access, onChange func(connected bool)) (*Conn, error) {
	if a.URL == "" {
		return nil, userinput.Errorf("no broker given; pass --nats nats://HOST:PORT or set NATS_URL")
	}
	if err := a.Validate(); err != nil {
		return nil, err
	}
	options, err := a.options()
	if err != nil {
		return nil, err
	}
	c, err := dial(a.URL, onChange, options)
	var network *net.OpError
	switch {
	case err == nil, userinput.IsBad(err):
		return c, err
	case errors.As(err, &network) && network.Op != "remote error", // which is a TLS alert
		errors.Is(err, nats.ErrNoServers), errors.Is(err, io.EOF), errors.Is(err, nats.ErrTimeout):
		return nil, fmt.Errorf("%w %s: %v; is 'nats-server -js' or 'lpsweep run --listen' running there?",
			ErrUnreachable, a.Address(), err)
	}
	return nil, userinput.Errorf("connection to %s refused: %v; check --token, --user and --password, "+
		"--creds, or the --tls flags", a.Address(), err)
}

func dial(url string, onChange func(bool), options []nats.Option) (*Conn, error) {
	heartbeat, err := Heartbeat()
	if err != nil {
		return nil, err
	}
	c := &Conn{heartbeat: heartbeat, closed: make(chan struct{})}
	options = append(options,
		nats.Name("lpsweep"),
		nats.Timeout(5*time.Second),
		nats.MaxReconnects(-1),
		nats.ReconnectWait(heartbeat/2),
		nats.ReconnectJitter(heartbeat/4, heartbeat/4),
		nats.ReconnectBufSize(-1), // senders try again themselves, with fresher news
		nats.PingInterval(max(2*heartbeat, 2*time.Second)),
		nats.MaxPingsOutstanding(3),
		nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}),
		nats.ClosedHandler(func(*nats.Conn) { close(c.closed) }))
	if onChange != nil {
		options = append(options,
			nats.ReconnectHandler(func(*nats.Conn) { onChange(true) }),
			nats.DisconnectErrHandler(func(nc *nats.Conn, _ error) {
				if !nc.IsClosed() {
					onChange(false)
				}
			}))
	}
	if c.nc, err = nats.Connect(url, options...); err != nil {
		return nil, err
	}
	if c.js, err = jetstream.New(c.nc); err != nil {
		c.nc.Close()
		return nil, err
	}
	return c, nil
}

// Heartbeat returns the time between this process's signs of life.
func (c *Conn) Heartbeat() time.Duration { return c.heartbeat }

// Connected reports whether the broker is in reach just now.
func (c *Conn) Connected() bool { return c.nc.IsConnected() }

// Closed is closed once the connection has ended for good, as when the broker no longer accepts
// our credentials. Err then says why.
func (c *Conn) Closed() <-chan struct{} { return c.closed }

// Err says why the connection has ended.
func (c *Conn) Err() error {
	return fmt.Errorf("the broker ended the connection: %v", c.nc.LastError())
}

// Close sends what is still buffered and ends the connection.
func (c *Conn) Close() {
	c.flush()
	c.nc.Close()
}

// flush waits a little for the broker to catch up. Last words only spare the others a timeout.
func (c *Conn) flush() {
	if c.nc.IsConnected() {
		_ = c.nc.FlushTimeout(time.Second)
	}
}

func (c *Conn) partSize() int {
	limit := int(c.nc.MaxPayload())
	return min(maxPart, max(limit-headerMargin, limit/2))
}

// publish sends a message whose loss a later message or a timeout makes good.
func (c *Conn) publish(subject string, header any) {
	_ = c.nc.Publish(subject, appendFrame(nil, header, nil))
}

// pause waits for d, or returns the context's error.
func pause(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
