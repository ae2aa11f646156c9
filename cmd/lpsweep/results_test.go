package main

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/testenv"
	"github.com/lpsweep/lpsweep/store"
)

// followPage runs a page's commands in a new folder, and returns that and the page's Python snippets.
func followPage(t *testing.T, page string) (dir string, snippets []string) {
	dir = t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "configs"), os.DirFS(filepath.Join(testenv.Root(t), "configs"))); err != nil {
		t.Fatal(err)
	}
	for _, block := range testenv.Blocks(t, page) {
		if block.Language == "python" {
			snippets = append(snippets, block.Text)
			continue
		}
		for line := range strings.Lines(block.Text) {
			words := strings.Fields(line)
			cmd := exec.Command(words[0], words[1:]...)
			cmd.Dir = dir
			if output, err := cmd.CombinedOutput(); err != nil {
				t.Fatalf("%s:%d: %v\n%s", page, block.Line, err, output)
			}
		}
	}
	return dir, snippets
}

func TestResultsPageSnippets(t *testing.T) {
	t.Parallel()
	python := testenv.Python(t, "pandas", "polars", "duckdb", "pyarrow")
	dir, snippets := followPage(t, "docs/results.md")
	input, err := json.Marshal(snippets)
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command(python, filepath.Join(testenv.Root(t), "cmd", "lpsweep", "testdata", "results_page.py"))
	cmd.Dir, cmd.Stdin = dir, bytes.NewReader(input)
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
}

func TestResultsPageHasEveryKeyOfTheRecord(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(testenv.Root(t), "docs", "results.md"))
	if err != nil {
		t.Fatal(err)
	}
	for field := range reflect.TypeFor[store.Record]().Fields() {
		if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); !bytes.Contains(page, []byte("`"+key+"`")) {
			t.Errorf("docs/results.md lacks the key %s", key)
		}
	}
}

func TestReportPage(t *testing.T) {
	t.Parallel()
	dir, _ := followPage(t, "docs/report.md")
	if _, err := os.Stat(filepath.Join(dir, "results", "diet", "report.html")); err != nil {
		t.Error(err)
	}
}
