package main

import (
	"encoding/json"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/testenv"
)

// fileAnswer is what solving a model file gives.
type fileAnswer struct {
	Status    string
	Objective float64
}

func (a fileAnswer) matches(want fileAnswer) bool {
	return a.Status == want.Status &&
		(a.Status != "optimal" || math.Abs(a.Objective-want.Objective) <= 1e-7*(1+math.Abs(want.Objective)))
}

// solveFile gives the status "refused", and the message, for bad input.
func solveFile(t *testing.T, path string) (answer fileAnswer, message string) {
	t.Helper()
	out, err := exec.Command("lpsweep", "solve", path, "--relax", "--json").Output()
	if exit := (*exec.ExitError)(nil); errors.As(err, &exit) && exit.ExitCode() == exitBadInput {
		return fileAnswer{Status: "refused"}, string(exit.Stderr)
	}
	if err := errors.Join(err, json.Unmarshal(out, &answer)); err != nil {
		t.Fatalf("%s: %v", path, err)
	}
	return answer, ""
}

func TestCorpusFormatsAndDialects(t *testing.T) {
	corpus := testenv.Corpus(t)
	table, err := os.ReadFile(filepath.Join(corpus, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	rows := regexp.MustCompile(`(?m)^((?:formats|dialects)/.*)\t.*\t.*\t(.*)\t(.*)$`).FindAllStringSubmatch(string(table), -1)
	if len(rows) == 0 {
		t.Fatal("the corpus lists no formats or dialects")
	}
	for _, row := range rows {
		want := fileAnswer{Status: row[2]}
		want.Objective, _ = strconv.ParseFloat(row[3], 64) // empty without an optimum
		got, message := solveFile(t, filepath.Join(corpus, row[1]))
		if !got.matches(want) || got.Status == "refused" && !strings.Contains(message, ": line ") {
			t.Errorf("%s: got %v %s, want %v", row[1], got, message, want)
		}
	}
}

// TestModelFormatsPage saves the page's mps and lp blocks as feed.mps and feed.lp, and runs the
// commands of its console blocks, each of which must print the lines under it.
func TestModelFormatsPage(t *testing.T) {
	blocks := testenv.Blocks(t, "docs/model-formats.md")
	t.Chdir(t.TempDir())
	for _, block := range blocks {
		switch block.Language {
		case "mps", "lp":
			name := "feed." + block.Language
			if err := os.WriteFile(name, []byte(block.Text), 0o600); err != nil {
				t.Fatal(err)
			}
			if got, message := solveFile(t, name); !got.matches(fileAnswer{"optimal", 27}) {
				t.Errorf("line %d: got %v %s", block.Line, got, message)
			}
		case "console":
			for _, step := range strings.Split("\n"+strings.TrimSpace(block.Text), "\n$ ")[1:] {
				command, want, _ := strings.Cut(step, "\n")
				if got := strings.TrimSpace(outputOfPageCommand(strings.Fields(command))); got != want {
					t.Errorf("line %d: %s printed\n%s", block.Line, command, got)
				}
			}
		}
	}
}

// outputOfPageCommand leaves a failure to show in the output.
func outputOfPageCommand(words []string) string {
	if words[0] == "cat" {
		text, _ := os.ReadFile(words[1])
		return string(text)
	}
	out, _ := exec.Command(words[0], words[1:]...).CombinedOutput()
	return string(out)
}
