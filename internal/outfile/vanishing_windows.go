package outfile

import (
	"crypto/rand"
	"os"
	"path/filepath"

	"golang.org/x/sys/windows"
)

// CreateVanishing returns a temporary file that is gone once closed, even if the process is killed.
func CreateVanishing() (*os.File, error) {
	path := filepath.Join(os.TempDir(), "lpsweep-"+rand.Text())
	return os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL|windows.O_FILE_FLAG_DELETE_ON_CLOSE, 0o600)
}
