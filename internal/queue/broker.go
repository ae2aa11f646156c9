package queue

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"os"
	"strconv"
	"sync"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"github.com/lpsweep/lpsweep/internal/userinput"
)

// Broker is a NATS server inside this process. It keeps everything in memory.
type Broker struct {
	server *server.Server
	access Access
}

// StartBroker starts a broker. With listen empty it has no port. Otherwise it listens on that
// HOST:PORT, demands the token or password in a, and serves TLS with a's certificate.
func StartBroker(listen string, a Access) (*Broker, error) {
	options := &server.Options{
		DontListen: true, NoSigs: true, NoLog: true,
		JetStream: true, JetStreamMaxMemory: 1 << 30, JetStreamMaxStore: 1 << 20,
	}
	b := &Broker{}
	if listen != "" {
		if err := expose(options, listen, a); err != nil {
			return nil, err
		}
		b.access = a
	}
	// JetStream insists on a folder while it starts, even if it never stores a byte.
	scratch, err := os.MkdirTemp("", "lpsweep-")
	if err != nil {
		return nil, fmt.Errorf("the built-in broker needs a temporary folder (set TMPDIR): %w", err)
	}
	defer func() { _ = os.RemoveAll(scratch) }() // now, so that not even SIGKILL leaves it behind
	options.StoreDir = scratch
	if b.server, err = server.NewServer(options); err != nil {
		return nil, fmt.Errorf("starting the built-in broker: %w", err)
	}
	var log fatalLog
	b.server.SetLogger(&log, false, false)
	b.server.Start() // returns when ready, so there is nothing to poll
	if err := log.err(); err != nil {
		b.Close()
		if listen != "" {
			return nil, userinput.Errorf("--listen needs a free port on an address of this machine: %w", err)
		}
		return nil, fmt.Errorf("starting the built-in broker: %w", err)
	}
	return b, nil
}

// CheckListen reports whether a broker may listen on that address with that access.
func CheckListen(listen string, a Access) error { return expose(new(server.Options), listen, a) }

func expose(options *server.Options, listen string, a Access) error {
	host, portText, err := net.SplitHostPort(listen)
	port, portErr := strconv.ParseUint(portText, 10, 16)
	if err != nil || portErr != nil {
		return userinput.Errorf("--listen takes HOST:PORT, such as 127.0.0.1:4222")
	}
	if a.Token == "" && host != "localhost" && !net.ParseIP(host).IsLoopback() {
		return userinput.Errorf("--listen %s reaches beyond this machine, so it needs a token: "+
			"set NATS_TOKEN or pass --token, here and on the workers", listen)
	}
	if err := a.Validate(); err != nil {
		return err
	}
	options.DontListen, options.Host, options.Port = false, host, cmp.Or(int(port), server.RANDOM_PORT)
	if a.Token == "" && a.Password != "" {
		options.Username, options.Password = a.User, a.Password
	} else {
		options.Authorization = cmp.Or(a.Token, a.User)
	}
	if a.Cert != "" {
		options.TLSTimeout = 5
		options.TLSConfig, err = server.GenTLSConfig(&server.TLSConfigOpts{CertFile: a.Cert, KeyFile: a.Key})
		if err != nil {
			return userinput.Errorf("--tlscert and --tlskey: %v", err)
		}
	}
	return nil
}

// URL returns where a listening broker is reached. It holds no secret.
func (b *Broker) URL() string {
	address := b.server.Addr().(*net.TCPAddr)
	host := address.IP.String()
	if name, err := os.Hostname(); err == nil && address.IP.IsUnspecified() {
		host = name
	}
	scheme := "nats://"
	if b.access.Cert != "" {
		scheme = "tls://"
	}
	return scheme + net.JoinHostPort(host, strconv.Itoa(address.Port))
}

// Connect connects from within the process, through no socket.
func (b *Broker) Connect() (*Conn, error) {
	c, err := dial("", nil, append(b.access.login(), nats.InProcessServer(b.server)))
	if err != nil {
		return nil, fmt.Errorf("connecting to the built-in broker: %w", err)
	}
	c.private = true
	return c, nil
}

// Close stops the broker. The server often sleeps for 50 ms as it stops, which is as long as a small
// run, so Close waits only if there is a port to free and workers to get the last word to.
func (b *Broker) Close() {
	if b.server.Addr() == nil {
		go b.server.Shutdown()
		return
	}
	b.server.Shutdown()
}

// fatalLog catches why the server could not start, which it tells only to its logger.
type fatalLog struct {
	mu    sync.Mutex
	fatal error
}

func (l *fatalLog) Fatalf(format string, args ...any) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.fatal = errors.Join(l.fatal, fmt.Errorf(format, args...))
}

func (l *fatalLog) err() error {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.fatal
}

func (*fatalLog) Noticef(string, ...any) {}
func (*fatalLog) Warnf(string, ...any)   {}
func (*fatalLog) Errorf(string, ...any)  {}
func (*fatalLog) Debugf(string, ...any)  {}
func (*fatalLog) Tracef(string, ...any)  {}
