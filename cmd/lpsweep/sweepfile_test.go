package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/testenv"
)

// TestSweepFilePage saves each toml block under the name in its first line, and the csv block as
// weeks.csv. Console blocks must print what they show, and every sweep must run.
func TestSweepFilePage(t *testing.T) {
	blocks := testenv.Blocks(t, "docs/sweep-file.md")
	t.Chdir(t.TempDir())
	for _, block := range blocks {
		first, rest, _ := strings.Cut(block.Text, "\n")
		name := map[string]string{"toml": strings.TrimPrefix(first, "# "), "csv": "weeks.csv"}[block.Language]
		if name == "" {
			if got := outputOfPageCommand(strings.Fields(first)[1:]); got != rest {
				t.Errorf("line %d: %s printed\n%s", block.Line, first, got)
			}
		} else if err := os.WriteFile(name, []byte(block.Text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	sweeps, _ := filepath.Glob("*.toml")
	if len(sweeps) == 0 {
		t.Fatal("the page has no sweeps")
	}
	for _, sweep := range sweeps {
		if out, err := exec.Command("lpsweep", "run", sweep).CombinedOutput(); err != nil || !strings.Contains(string(out), "optimal") {
			t.Errorf("%s: %v\n%s", sweep, err, out)
		}
	}
}
