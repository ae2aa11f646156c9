package queue

import (
	"net/url"
	"os"
	"strings"

	"github.com/nats-io/nats.go"

	"github.com/lpsweep/lpsweep/internal/userinput"
)

// Access is a broker's address and what it takes to be let in. It holds secrets: print only
// its Address.
type Access struct {
	URL            string // or several, with commas between
	Token          string
	User, Password string
	Creds, NKey    string // files
	Cert, Key, CA  string // files
}

// Address returns the broker's URLs without the user, password or token that they may hold.
func (a Access) Address() string {
	urls := strings.Split(a.URL, ",")
	for i, raw := range urls {
		u, ok := parseURL(raw)
		if !ok {
			return "the broker"
		}
		urls[i] = u.Scheme + "://" + u.Host
	}
	return strings.Join(urls, ",")
}

func parseURL(raw string) (*url.URL, bool) {
	if raw = strings.TrimSpace(raw); !strings.Contains(raw, "://") {
		raw = "nats://" + raw
	}
	u, err := url.Parse(raw)
	// An @ past the host means that a secret's / ? or # has cut the URL in the wrong place.
	return u, err == nil && u.Hostname() != "" && !strings.Contains(u.Path+u.RawQuery+u.Fragment, "@")
}

// Validate finds the faults that need no broker to be found. Its messages never quote a value,
// which might be a secret given in the wrong place.
func (a Access) Validate() error {
	if a.URL != "" && !validURLs(a.URL) {
		return userinput.Errorf("the broker's URL is not of the form nats://HOST:PORT " +
			"(a token or password with punctuation is best given in NATS_TOKEN or NATS_PASSWORD)")
	}
	if (a.Cert == "") != (a.Key == "") {
		return userinput.Errorf("--tlscert and --tlskey go together")
	}
	if a.Password != "" && a.User == "" {
		return userinput.Errorf("--password needs --user")
	}
	for _, file := range [][2]string{
		{"creds", a.Creds}, {"nkey", a.NKey}, {"tlscert", a.Cert}, {"tlskey", a.Key}, {"tlsca", a.CA},
	} {
		if file[1] == "" {
			continue
		}
		if _, err := os.Stat(file[1]); err != nil {
			return userinput.Errorf("--%s (or its environment variable) must name a file that exists", file[0])
		}
	}
	return nil
}

func validURLs(list string) bool {
	hadUser := false
	for i, raw := range strings.Split(list, ",") {
		u, ok := parseURL(raw)
		// A comma inside a secret would pass its first half off as a host.
		if !ok || i > 0 && u.User != nil && !hadUser && !strings.Contains(raw, "://") {
			return false
		}
		hadUser = u.User != nil
	}
	return true
}

// login returns the options that say who we are.
func (a Access) login() []nats.Option {
	switch {
	case a.Token != "":
		return []nats.Option{nats.Token(a.Token)}
	case a.Password != "":
		return []nats.Option{nats.UserInfo(a.User, a.Password)}
	case a.User != "": // as in the NATS command line, a user without a password is a token
		return []nats.Option{nats.Token(a.User)}
	}
	return nil
}

func (a Access) options() ([]nats.Option, error) {
	options := a.login()
	if a.Creds != "" {
		options = append(options, nats.UserCredentials(a.Creds))
	}
	if a.NKey != "" {
		option, err := nats.NkeyOptionFromSeed(a.NKey)
		if err != nil {
			return nil, userinput.Errorf("--nkey: %v", err)
		}
		options = append(options, option)
	}
	if a.Cert != "" {
		options = append(options, nats.ClientCert(a.Cert, a.Key))
	}
	if a.CA != "" {
		options = append(options, nats.RootCAs(a.CA))
	}
	return options, nil
}
