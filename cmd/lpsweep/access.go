package main

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/lpsweep/lpsweep/internal/queue"
)

// accessFlags adds the flags that name a broker and let us in, and returns the function that reads
// them. The environment is read then and not made the flags' defaults, which help would print.
func accessFlags(cmd *cobra.Command) func() queue.Access {
	var access queue.Access
	settings := []struct {
		value                 *string
		flag, variable, usage string
	}{
		{&access.URL, "nats", "NATS_URL", "the broker's `URL`, or several with commas between"},
		{&access.Token, "token", "NATS_TOKEN", "the broker's `TOKEN`"},
		{&access.User, "user", "NATS_USER", "the user `NAME` for the broker"},
		{&access.Password, "password", "NATS_PASSWORD", "that user's `PASSWORD`"},
		{&access.Creds, "creds", "NATS_CREDS", "a NATS credentials `FILE`"},
		{&access.NKey, "nkey", "NATS_NKEY", "a `FILE` with an NKey seed"},
		{&access.Cert, "tlscert", "NATS_CERT", "this side's TLS certificate `FILE`"},
		{&access.Key, "tlskey", "NATS_KEY", "the `FILE` with that certificate's key"},
		{&access.CA, "tlsca", "NATS_CA", "a `FILE` of TLS authorities to trust"},
	}
	for _, s := range settings {
		cmd.Flags().StringVar(s.value, s.flag, "", s.usage+" ($"+s.variable+")")
	}
	return func() queue.Access {
		flags := cmd.Flags()
		// A token outranks a password, so the environment's must give way to a login by flag.
		login := flags.Changed("user") || flags.Changed("password")
		for _, s := range settings {
			if !flags.Changed(s.flag) && (s.flag != "token" || !login) {
				*s.value = os.Getenv(s.variable)
			}
		}
		return access
	}
}

// brokerByFlag is cobra.NoArgs, but does not repeat what may be a URL with a secret in it.
func brokerByFlag(_ *cobra.Command, args []string) error {
	if len(args) > 0 {
		return errors.New("this command takes no arguments; give the broker as --nats URL")
	}
	return nil
}
