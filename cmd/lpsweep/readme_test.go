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

func TestReadmeWorksInAnEmptyFolder(t *testing.T) {
	t.Parallel()
	dir, ran := t.TempDir(), 0
	varying := regexp.MustCompile(`in .* workers?\.|pivots .*`)
	for _, block := range testenv.Blocks(t, "README.md") {
		if block.Language == "toml" {
			if err := os.WriteFile(filepath.Join(dir, strings.Fields(block.Text)[1]), []byte(block.Text), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		for _, example := range strings.Split(block.Text, "$ lpsweep ")[1:] {
			line, shown, _ := strings.Cut(example, "\n")
			cmd := exec.CommandContext(t.Context(), "lpsweep", strings.Fields(line)...)
			cmd.Dir, cmd.Env = dir, append(os.Environ(), "NATS_URL=")
			output, err := cmd.CombinedOutput()
			if ran++; err != nil || shown != "" && varying.ReplaceAllString(shown, "") != varying.ReplaceAllString(string(output), "") {
				t.Errorf("line %d: lpsweep %s: %v\n%s", block.Line, line, err, output)
			}
		}
	}
	if ran == 0 {
		t.Error("the README shows no command")
	}
}

func TestManualHasNoBrokenLink(t *testing.T) {
	root, link := testenv.Root(t), regexp.MustCompile(`\]\(([^)#:]+)[)#]`)
	pages, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	for _, page := range append(pages, filepath.Join(root, "README.md"), filepath.Join(root, "bench", "README.md")) {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range link.FindAllSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), string(match[1]))); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
