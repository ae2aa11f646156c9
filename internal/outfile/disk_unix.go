//go:build unix

package outfile

import (
	"errors"

	"golang.org/x/sys/unix"
)

// FreeBytes returns the room that a user has on the disk of dir, if the system tells.
func FreeBytes(dir string) (free uint64, known bool) {
	var stat unix.Statfs_t
	if unix.Statfs(dir, &stat) != nil || stat.Blocks == 0 {
		return 0, false
	}
	return stat.Bavail * uint64(stat.Bsize), true
}

// IsDiskFull reports whether a write failed for lack of room, quota or permitted file size.
func IsDiskFull(err error) bool {
	return errors.Is(err, unix.ENOSPC) || errors.Is(err, unix.EDQUOT) || errors.Is(err, unix.EFBIG)
}
