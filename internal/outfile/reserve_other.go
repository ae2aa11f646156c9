//go:build !linux

package outfile

import "os"

// Reserve does nothing here; on Linux it speeds up the writing of a part of a file.
func Reserve(*os.File, int64, int64) {}
