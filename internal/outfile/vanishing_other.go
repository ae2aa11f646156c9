//go:build !windows

package outfile

import (
	"errors"
	"os"
)

// CreateVanishing returns a temporary file that is gone once closed, even if the process is killed.
func CreateVanishing() (*os.File, error) {
	f, err := os.CreateTemp("", "lpsweep-")
	if err != nil {
		return nil, err
	}
	if err := os.Remove(f.Name()); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return f, nil
}
