//go:build unix

package clustertest

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"net"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nkeys"
)

const secret = "hush-hush"

// login is a way in: words before the command, and flags after it. ADDRESS stands for the broker's.
type login struct{ env, flags string }

func (l login) start(t *testing.T, address string, words ...string) *process {
	t.Helper()
	fields := func(text string) []string { return strings.Fields(strings.ReplaceAll(text, "ADDRESS", address)) }
	return start(t, slices.Concat([]string{"NATS_URL=" + address}, fields(l.env), words, fields(l.flags))...)
}

// checkAccess has a run and a worker in by the right logins, and every command kept out by the wrong ones.
func checkAccess(t *testing.T, s *sweep, address string, run *process, right, wrong []login) {
	t.Helper()
	heard := []*process{run}
	for i, l := range wrong {
		command := [][]string{{"lpsweep", "worker"}, {"lpsweep", "run", s.file}, {"lpsweep", "status"}}[i%3]
		p := l.start(t, address, command...).exits(2)
		p.says("connection to .* refused")
		heard = append(heard, p)
	}
	for _, l := range right[1:] {
		heard = append(heard, l.start(t, address, "lpsweep", "status", "--wait", "1ms").exits(0))
	}
	heard = append(heard, right[0].start(t, address, "lpsweep", "worker", "--verbose"))
	s.finishes(run)
	for _, p := range heard {
		p.neverSaid(secret)
	}
	if strings.Contains(string(read(t, s.out, "run.json")), secret) {
		t.Error("run.json holds the secret")
	}
}

func TestAccessToAServer(t *testing.T) {
	t.Parallel()
	cert, key := certificate(t)
	operator, creds, foreignCreds := operatorMode(t)
	user, userKey := newKey(t, nkeys.CreateUser)
	seed, err := user.Seed()
	check(t, err)
	for name, c := range map[string]struct {
		settings     string
		right, wrong []login
	}{
		"token": {
			"authorization { token: " + secret + " }",
			[]login{{env: "NATS_TOKEN=" + secret}, {"NATS_TOKEN=stale", "--token " + secret}, {flags: "--nats nats://" + secret + "@ADDRESS"}},
			[]login{{env: "NATS_TOKEN=not-" + secret}, {flags: "--token not-" + secret}, {flags: "--nats not-" + secret + "@ADDRESS"}, {}},
		},
		"password": {
			`authorization { users: [{user: ann, password: ` + secret + `, permissions: { # the subjects that the manual lists
				publish: ["lpsweep.>", "_INBOX.>", "$JS.API.>", "$JS.ACK.>"], subscribe: ["lpsweep.>", "_INBOX.>"]}}] }`,
			[]login{{env: "NATS_USER=ann NATS_PASSWORD=" + secret}, {"NATS_TOKEN=stale", "--user ann --password " + secret}, {flags: "--nats ann:" + secret + "@ADDRESS"}},
			[]login{{flags: "--user bob --password " + secret}},
		},
		"credentials": {operator, []login{{env: "NATS_CREDS=" + creds}, {flags: "--creds " + creds}}, []login{{env: "NATS_CREDS=" + foreignCreds}, {}}},
		"nkey":        {"authorization { users: [{nkey: " + userKey + "}] }", []login{{env: "NATS_NKEY=" + write(t, "seed", string(seed))}}, []login{{}}},
		"tls": {
			fmt.Sprintf("tls { cert_file: %q, key_file: %q, ca_file: %[1]q, verify: true, timeout: 30 }", cert, key),
			[]login{{env: fmt.Sprintf("NATS_CA=%s NATS_CERT=%[1]s NATS_KEY=%s", cert, key)}, {flags: fmt.Sprintf("--tlsca %s --tlscert %[1]s --tlskey %s", cert, key)}},
			[]login{{}},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s, b := newSweep(t), startBroker(t, c.settings)
			run := c.right[len(c.right)-1].start(t, b.address, s.command("--workers", "0")...)
			checkAccess(t, s, b.address, run, c.right, c.wrong)
		})
	}
}

func TestAccessToTheBuiltInBroker(t *testing.T) {
	t.Parallel()
	s := newSweep(t)
	cert, key := certificate(t)
	run := s.run("--workers", "0", "--listen", "127.0.0.1:0", "--token", secret, "--tlscert", cert, "--tlskey", key)
	checkAccess(t, s, run.says(`--nats (tls://\S+)\n`), run,
		[]login{{"NATS_TOKEN=" + secret, "--tlsca " + cert}},
		[]login{{"NATS_TOKEN=not-" + secret, "--tlsca " + cert}, {flags: "--tlsca " + cert}, {env: "NATS_TOKEN=" + secret}})
}

// certificate returns the files of a self-signed certificate for loopback, and of its key.
func certificate(t *testing.T) (cert, key string) {
	t.Helper()
	public, private, err := ed25519.GenerateKey(nil)
	check(t, err)
	template := &x509.Certificate{
		NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		IsCA: true, BasicConstraintsValid: true,
	}
	certBytes, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	check(t, err)
	keyBytes, err := x509.MarshalPKCS8PrivateKey(private)
	check(t, err)
	return write(t, "cert.pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certBytes}))),
		write(t, "key.pem", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: keyBytes})))
}

func newKey(t *testing.T, create func() (nkeys.KeyPair, error)) (pair nkeys.KeyPair, public string) {
	t.Helper()
	pair, err := create()
	check(t, err)
	public, err = pair.PublicKey()
	check(t, err)
	return pair, public
}

// operatorMode returns a server's settings, a credentials file that it accepts, and one that it does
// not. As with some hosted services, the account may keep streams on disk only.
func operatorMode(t *testing.T) (settings, creds, foreignCreds string) {
	t.Helper()
	sign := func(claims jwt.Claims, by nkeys.KeyPair) string {
		token, err := claims.Encode(by)
		check(t, err)
		return token
	}
	credsOf := func(account nkeys.KeyPair) string {
		user, id := newKey(t, nkeys.CreateUser)
		seed, err := user.Seed()
		check(t, err)
		text, err := jwt.FormatUserConfig(sign(jwt.NewUserClaims(id), account), seed)
		check(t, err)
		return write(t, "user.creds", string(text))
	}
	operator, operatorID := newKey(t, nkeys.CreateOperator)
	_, systemID := newKey(t, nkeys.CreateAccount)
	account, accountID := newKey(t, nkeys.CreateAccount)
	foreign, _ := newKey(t, nkeys.CreateAccount)
	claims := jwt.NewAccountClaims(accountID)
	claims.Limits.JetStreamLimits = jwt.JetStreamLimits{DiskStorage: 1 << 26, Streams: -1, Consumer: -1}
	settings = fmt.Sprintf("operator: %q\nsystem_account: %s\nresolver: MEMORY\nresolver_preload: { %[2]s: %q, %s: %q }",
		sign(jwt.NewOperatorClaims(operatorID), operator), systemID, sign(jwt.NewAccountClaims(systemID), operator), accountID, sign(claims, operator))
	return settings, credsOf(account), credsOf(foreign)
}
