package lpsweep

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestCancelledRunResumesToTheSameResults(t *testing.T) {
	text, err := os.ReadFile("configs/factory.toml")
	if err != nil {
		t.Fatal(err)
	}
	file, out := filepath.Join(t.TempDir(), "small.toml"), t.TempDir()
	if err := os.WriteFile(file, append(text, "\n[sweep]\nchunk = 20\n"...), 0o600); err != nil {
		t.Fatal(err)
	}
	whole, err := Run(t.Context(), file, Options{Out: t.TempDir(), Workers: 1})
	if err != nil {
		t.Fatal(err)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var seen []int64
	progress := func(done, total int64) {
		if seen = append(seen, done); done > total/4 {
			cancel()
		}
	}
	if _, err := Run(ctx, file, Options{Out: out, Workers: 4, Progress: progress}); !errors.Is(err, context.Canceled) {
		t.Fatalf("a cancelled run gave %v", err)
	}
	kept := seen[len(seen)-1]
	resumed, err := Run(t.Context(), file, Options{Out: out, Workers: 4, Progress: progress})
	if err != nil {
		t.Fatal(err)
	}
	if resumed.Resumed != kept || resumed.Checksum != whole.Checksum {
		t.Errorf("resumed with %d of the %d kept; checksum %s, want %s", resumed.Resumed, kept, resumed.Checksum, whole.Checksum)
	}
	if !slices.IsSorted(seen) || seen[len(seen)-1] != whole.Scenarios {
		t.Errorf("progress went %v", seen)
	}
}
