//go:build !windows

package table

import (
	"errors"
	"os"
)

// createVanishing returns a temporary file that is gone once closed, even if the process is killed.
func createVanishing() (*os.File, error) {
	f, err := os.CreateTemp("", "lpsweep-table-")
	if err != nil {
		return nil, err
	}
	if err := os.Remove(f.Name()); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return f, nil
}
