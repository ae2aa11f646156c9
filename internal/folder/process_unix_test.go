//go:build unix

package folder

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/lpsweep/lpsweep/internal/batch/batchtest"
	"github.com/lpsweep/lpsweep/internal/stored"
	"github.com/lpsweep/lpsweep/store"
)

const childVariable = "LPSWEEP_TEST_CHILD"

// child returns a command that runs the calling test again, with the variable set to value.
func child(t *testing.T, value string) *exec.Cmd {
	cmd := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), childVariable+"="+value)
	return cmd
}

func TestAKilledRunLeavesNoLock(t *testing.T) {
	if dir := os.Getenv(childVariable); dir != "" {
		put(t, begin(t, dir, testOptions), 0, 1)
		fmt.Println("running")
		_, _ = io.ReadAll(os.Stdin)
		return
	}
	dir := t.TempDir()
	cmd := child(t, dir)
	_, err := cmd.StdinPipe()
	must(t, err)
	stdout, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	_, err = bufio.NewReader(stdout).ReadString('\n')
	must(t, err)
	_, err = Open(dir, testPlan, testOptions)
	refused(t, err, "another run is using")
	must(t, cmd.Process.Kill())
	_ = cmd.Wait()
	if redone := finish(t, begin(t, dir, testOptions)); !slices.Equal(redone, []int64{2, 3, 4, 5, 6}) {
		t.Errorf("redid %v", redone)
	}
	sameResults(t, dir, finishedFolder(t))
}

// withFileLimit calls f while the system fails any write past the given size of file.
func withFileLimit(t *testing.T, size int, f func() error) error {
	var usual syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: uint64(size), Max: usual.Max}))
	defer func() { must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual)) }()
	return f()
}

func runAll(dir string) error {
	w, err := Open(dir, testPlan, testOptions)
	if err != nil {
		return err
	}
	defer func() { _ = w.Close() }()
	if err := w.Begin(testChunkSize, testStart); err != nil {
		return err
	}
	for _, chunk := range []int64{1, 0, 2, 5, 3, 4, 6} {
		if err := w.Put(chunk, batchtest.Payload(testPlan, testChunkSize, chunk)); err != nil {
			return err
		}
	}
	_, err = w.Finish(1)
	return err
}

func TestFullDisk(t *testing.T) {
	if os.Getenv(childVariable) == "" { // the limit holds for a whole process
		if output, err := child(t, "yes").CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		return
	}
	isFull := func(size int, err error) {
		if err == nil || !strings.Contains(err.Error(), "the disk is full") {
			t.Fatalf("with room for %d bytes: %v", size, err)
		}
	}
	undisturbed := finishedFolder(t)
	for size := len(read(t, undisturbed, stored.ArrowName)) - 1; size >= 0; size -= 499 {
		dir := t.TempDir()
		isFull(size, withFileLimit(t, size, func() error { return runAll(dir) }))
		if slices.Contains(names(t, dir), stored.ArrowName) {
			t.Fatalf("with room for %d bytes: scenarios.arrow appeared", size)
		}
		if redone := finish(t, begin(t, dir, testOptions)); size > 4000 && slices.Contains(redone, 0) {
			t.Errorf("with room for %d bytes: redid %v", size, redone)
		}
		sameResults(t, dir, undisturbed)
	}
	results, dir := openResults(t, undisturbed), t.TempDir()
	for _, name := range []string{"x.parquet", "x.csv"} {
		must(t, results.Export(t.Context(), filepath.Join(dir, name), store.ExportOptions{}))
		whole := len(read(t, dir, name))
		write(t, dir, name, []byte("earlier"))
		for size := whole - 1; size >= 0; size -= 499 {
			isFull(size, withFileLimit(t, size, func() error {
				return results.Export(t.Context(), filepath.Join(dir, name), store.ExportOptions{})
			}))
		}
		if got := read(t, dir, name); string(got) != "earlier" || len(names(t, dir)) > 2 {
			t.Errorf("failed exports left %q among %v", got, names(t, dir))
		}
	}
}
