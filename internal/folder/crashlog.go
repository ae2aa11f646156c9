package folder

import (
	"errors"
	"os"
)

// crashLogName is no work file: it outlasts the run, and Force too.
const crashLogName = "lpsweep-crash.log"

// LogCrash adds a report to the folder's log of crashes, and returns that file's path.
func (w *Writer) LogCrash(report string) (path string, err error) {
	path = w.folder.path(crashLogName)
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		return path, inTheWay(path)
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return path, err
	}
	_, err = file.WriteString(report)
	return path, errors.Join(err, file.Close())
}
