package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/testenv"
)

// shownOutput matches what a page shows of a command's output. A line of three dots stands for any
// lines. Counts of pivots and the rows that a reason names depend on the solver's path.
func shownOutput(shown string) *regexp.Regexp {
	pattern := regexp.QuoteMeta(shown)
	pattern = regexp.MustCompile(`(?m)^\\\.\\\.\\\.\n`).ReplaceAllLiteralString(pattern, `(?:.*\n)*`)
	pattern = regexp.MustCompile(`after \d+ pivots`).ReplaceAllLiteralString(pattern, `after \d+ pivots`)
	pattern = regexp.MustCompile(`rows in conflict: .*`).ReplaceAllLiteralString(pattern, `rows in conflict: .*`)
	return regexp.MustCompile(`\A(?:Wrote .*\n)?` + pattern + `\z`)
}

func TestAnalysisPageShowsWhatTheCommandsPrint(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "configs"), os.DirFS(filepath.Join(testenv.Root(t), "configs"))); err != nil {
		t.Fatal(err)
	}
	sweep, err := os.ReadFile(filepath.Join(dir, "configs", "diet.toml"))
	if err != nil {
		t.Fatal(err)
	}
	for _, block := range testenv.Blocks(t, "docs/analysis.md") {
		if block.Language == "toml" {
			if !strings.Contains(strings.Join(strings.Fields(string(sweep)), " "), strings.Join(strings.Fields(block.Text), " ")) {
				t.Errorf("line %d: the example does not hold this text", block.Line)
			}
			continue
		}
		for _, example := range strings.Split(block.Text, "$ ")[1:] {
			line, shown, _ := strings.Cut(example, "\n")
			cmd := exec.CommandContext(t.Context(), "lpsweep", strings.Fields(line)[1:]...)
			cmd.Dir, cmd.Env = dir, append(os.Environ(), "NATS_URL=")
			if output, err := cmd.CombinedOutput(); err != nil || !shownOutput(shown).Match(output) {
				t.Errorf("line %d: %s: %v\n%s", block.Line, line, err, output)
			}
		}
	}
}
