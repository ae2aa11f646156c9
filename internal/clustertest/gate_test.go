//go:build unix

package clustertest

import (
	"bufio"
	"bytes"
	"io"
	"net"
	"regexp"
	"strconv"
	"sync"
	"testing"
)

// gate stands between workers and a broker. It keeps back some deliveries and lets all else pass,
// so that a fault strikes while a worker holds a chunk, however fast or busy the machine is.
type gate struct {
	t   testing.TB
	url string

	mu    sync.Mutex
	stops func(chunk int) bool // nil once open
	kept  []func()
}

func from(first int) func(int) bool { return func(chunk int) bool { return chunk >= first } }

func newGate(t testing.TB, broker string, stops func(chunk int) bool) *gate {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	g := &gate{t: t, url: "nats://" + listener.Addr().String(), stops: stops}
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			go g.relay(client, broker)
		}
	}()
	return g
}

func (g *gate) relay(client net.Conn, address string) {
	defer func() { _ = client.Close() }()
	broker, err := net.Dial("tcp", address)
	if err != nil {
		return
	}
	defer func() { _ = broker.Close() }()
	go func() {
		_, _ = io.Copy(client, broker)
		_ = client.Close()
	}()
	for reader := bufio.NewReader(client); ; {
		message, err := readMessage(reader)
		if err != nil {
			return
		}
		g.pass(message, func() { _, _ = broker.Write(message) })
	}
}

// readMessage reads one line of the NATS protocol, with its payload if it has one.
func readMessage(reader *bufio.Reader) ([]byte, error) {
	line, err := reader.ReadBytes('\n')
	if err != nil || !bytes.HasPrefix(bytes.TrimPrefix(line, []byte("H")), []byte("PUB ")) {
		return line, err
	}
	fields := bytes.Fields(line)
	size, _ := strconv.Atoi(string(fields[len(fields)-1]))
	payload := make([]byte, size+len("\r\n"))
	_, err = io.ReadFull(reader, payload)
	return append(line, payload...), err
}

var delivery = regexp.MustCompile(`"op":"deliver"(?:,"ticket":\{"chunk":(\d+))?`)

func (g *gate) pass(message []byte, send func()) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if match := delivery.FindSubmatch(message); match != nil && g.stops != nil {
		if chunk, _ := strconv.Atoi(string(match[1])); g.stops(chunk) { // chunk 0 is left out
			g.kept = append(g.kept, send)
			return
		}
	}
	send()
}

func (g *gate) keeps() bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	return len(g.kept) > 0
}

// await returns once a delivery is being kept back.
func (g *gate) await() {
	g.t.Helper()
	eventually(g.t, "a delivery at the gate", g.keeps)
}

// open sends what was kept back, and stops nothing more.
func (g *gate) open() {
	g.mu.Lock()
	defer g.mu.Unlock()
	for _, send := range g.kept {
		send()
	}
	g.kept, g.stops = nil, nil
}
