// Package queue is the wire protocol between coordinators and workers, and the only code that
// knows NATS.
//
//	lpsweep.runs           coordinators announce their runs, once a heartbeat
//	lpsweep.rollcall       whoever hears it says who they are
//	lpsweep.tickets.RUN.N  a JetStream work queue of chunk numbers
//	lpsweep.run.RUN        requests to a coordinator: fetch, claim, renew, release, deliver, decline, crash
//
// The broker holds nothing but tickets, which the coordinator can print again at any time.
// Plans, table chunks and results go by request and reply, in parts that fit a message.
package queue

import (
	"bytes"
	"crypto/rand"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/lpsweep/lpsweep/internal/version"
)

// Protocol is the version of the messages. The subjects, and the JSON form of Peer, Run, Worker
// and a request's "from", stay readable by every version, so that strangers can be told apart.
const Protocol = 2

const (
	subjectRuns     = "lpsweep.runs"
	subjectRollCall = "lpsweep.rollcall"
	subjectRun      = "lpsweep.run."
	subjectTickets  = "lpsweep.tickets."

	idBytes = 8
	maxBody = 1<<31 - 1 // of a plan, a table chunk or a chunk's results
)

// Peer says who sent a message.
type Peer struct {
	ID       string `json:"id"`
	Host     string `json:"host"`
	Version  string `json:"version"`
	Protocol int    `json:"protocol"`
	Solver   int    `json:"solver"`
}

// NewPeer returns a fresh identity for a coordinator or worker with the given solver version.
func NewPeer(solver int) Peer {
	var id [idBytes]byte
	_, _ = rand.Read(id[:]) // never fails
	host, _ := os.Hostname()
	return Peer{hex.EncodeToString(id[:]), host, version.String, Protocol, solver}
}

// Matches reports whether two peers speak one protocol and give the same answers.
func (p Peer) Matches(q Peer) bool { return p.Protocol == q.Protocol && p.Solver == q.Solver }

// Build describes the peer's software.
func (p Peer) Build() string {
	return fmt.Sprintf("lpsweep %s (protocol %d, solver %d)", p.Version, p.Protocol, p.Solver)
}

// admit makes a peer read from the wire safe to print, and reports whether it is well formed.
func (p *Peer) admit() bool {
	p.Host, p.Version = printable(p.Host), printable(p.Version)
	return validID(p.ID)
}

// validID guards subjects and stream names, which are built from IDs.
func validID(id string) bool {
	_, err := hex.DecodeString(id)
	return err == nil && len(id) == 2*idBytes
}

// printable shortens another process's text and takes control characters out of it.
func printable(s string) string {
	const limit = 200
	return strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return ' '
	}, s[:min(len(s), limit)])
}

// maxCrashReport holds any stack of the solver.
const maxCrashReport = 16 << 10

// printableLines is printable for a crash report, which keeps its lines and tabs.
func printableLines(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) || r == '\n' || r == '\t' {
			return r
		}
		return ' '
	}, s[:min(len(s), maxCrashReport)])
}

// Ticket offers one attempt at a chunk.
type Ticket struct {
	Chunk    int64 `json:"chunk"`
	Failures int   `json:"failures,omitempty"` // attempts that have failed so far
	Alone    bool  `json:"alone,omitempty"`    // the worker must solve nothing else meanwhile
}

// Lease names one worker's hold on a chunk. The worker draws it at random.
type Lease uint64

// PlanInput is the number under which the plan is fetched; a table's chunks have their own.
const PlanInput = -1

// JoinPlan returns PlanInput: the encoded plan, and the start that all its chunks share.
func JoinPlan(plan, start []byte) []byte {
	return slices.Concat(binary.AppendUvarint(nil, uint64(len(plan))), plan, start)
}

// SplitPlan undoes JoinPlan.
func SplitPlan(input []byte) (plan, start []byte, err error) {
	size, n := binary.Uvarint(input)
	if n <= 0 || size > uint64(len(input)-n) {
		return nil, nil, errors.New("malformed plan")
	}
	return input[n:][:size], input[n:][size:], nil
}

type operation string

const (
	opPing    operation = "ping"
	opTick    operation = "tick"
	opFetch   operation = "fetch"
	opClaim   operation = "claim"
	opRenew   operation = "renew"
	opRelease operation = "release"
	opDeliver operation = "deliver"
	opDecline operation = "decline"
	opCrash   operation = "crash"
)

// request is a worker's message to a coordinator. Each one may safely be sent twice.
type request struct {
	From    Peer      `json:"from"`
	Op      operation `json:"op"`
	Ticket  Ticket    `json:"ticket,omitzero"`
	Lease   Lease     `json:"lease,omitempty"`
	Slots   int       `json:"slots,omitempty"`   // renew
	Held    []Lease   `json:"held,omitempty"`    // renew
	Failure string    `json:"failure,omitempty"` // release, decline
	Offset  int       `json:"offset,omitempty"`  // fetch, deliver: where the part begins
	Size    int       `json:"size,omitempty"`    // deliver: of all parts together
}

type reply struct {
	Refusal string `json:"refusal,omitempty"`
	Granted bool   `json:"granted,omitempty"` // claim
	Size    int    `json:"size,omitempty"`    // fetch: of all parts together
	Next    int    `json:"next,omitempty"`    // deliver: the offset wanted next; Size when done
}

// appendFrame appends a message: one line of JSON, then the body.
func appendFrame(dst []byte, header any, body []byte) []byte {
	line, err := json.Marshal(header)
	if err != nil {
		panic(err) // the headers are plain structs
	}
	return append(append(append(dst, line...), '\n'), body...)
}

func parseFrame(data []byte, header any) (body []byte, ok bool) {
	line, body, _ := bytes.Cut(data, []byte{'\n'})
	return body, json.Unmarshal(line, header) == nil
}
