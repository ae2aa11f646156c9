package engine_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/zeebo/xxh3"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/engine"
	"github.com/lpsweep/lpsweep/scenario"
)

var writeDigests = flag.Bool("digests", false, "add the digests that testdata lacks, or replace those of an earlier engine.Version")

const digestsPath = "testdata/digests.json"

type digests struct {
	Version int               `json:"engine_version"`
	BySweep map[string]string `json:"digests"`
}

// The sweeps are files, not drawn afresh, so that the generator can grow without a new Version.
func TestBytesChangeOnlyWithTheVersion(t *testing.T) {
	if fusesMultiplyAdd(1 + 0x1p-30) {
		t.Skip("the digests are those of a build without fused multiply-add")
	}
	var golden digests
	text, err := os.ReadFile(digestsPath)
	check(t, err)
	check(t, json.Unmarshal(text, &golden))
	if golden.Version != engine.Version {
		golden = digests{engine.Version, map[string]string{}}
	}
	paths, err := filepath.Glob("testdata/*.txtar")
	if err != nil || len(paths) < max(1, len(golden.BySweep)) {
		t.Fatalf("%d sweeps for %d digests: %v", len(paths), len(golden.BySweep), err)
	}
	for _, path := range paths {
		name, got := strings.TrimSuffix(filepath.Base(path), ".txtar"), digestOf(loadArchive(t, path))
		switch want, known := golden.BySweep[name]; {
		case !known && *writeDigests:
			golden.BySweep[name] = got
		case !known:
			t.Errorf("%s has no digest for version %d; run this test with -digests", name, engine.Version)
		case got != want:
			t.Errorf("%s has other bytes; raise engine.Version, and run this test with -digests", name)
		}
	}
	if *writeDigests {
		text, err := json.MarshalIndent(golden, "", "  ")
		check(t, err)
		check(t, os.WriteFile(digestsPath, append(text, '\n'), 0o666))
	}
}

//go:noinline
func fusesMultiplyAdd(x float64) bool { return x*x-(1+0x1p-29) != 0 }

func loadArchive(t *testing.T, path string) sweep {
	archive, err := txtar.ParseFile(path)
	check(t, err)
	dir := t.TempDir()
	check(t, txtar.Write(archive, dir))
	plan, err := scenario.Load(filepath.Join(dir, "sweep.toml"))
	check(t, err)
	return newSweep(t, plan, path)
}

// digestOf hashes a sweep's start and its chunks, in the engine's own size and in a small one.
func digestOf(s sweep) string {
	data, e, encoder := s.encodedStart(), s.newEngine(), batch.NewEncoder(s.plan)
	for _, size := range []int{s.start.ChunkSize, 37} {
		for first := int64(0); first < s.plan.Count; first += int64(size) {
			data = encoder.Append(data, s.solve(e, new(batch.Batch), first, size))
		}
	}
	return fmt.Sprintf("%016x", xxh3.Hash(data))
}
