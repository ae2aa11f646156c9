// Package userinput marks the errors that a user mends by changing her input.
package userinput

import (
	"errors"
	"fmt"
)

type badInput struct{ error }

func (e badInput) Unwrap() error { return e.error }

// Errorf is fmt.Errorf for bad input. The message says where, what, and how to mend it.
func Errorf(format string, args ...any) error {
	return badInput{fmt.Errorf(format, args...)}
}

// IsBad reports whether err, or an error that it wraps, came from Errorf.
func IsBad(err error) bool {
	return errors.As(err, new(badInput))
}
