package main

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/lpsweep/lpsweep/internal/testenv"
)

const commandsPage = "docs/commands.md"

// commandsPageSections returns the page's sections by the first word of their headings.
func commandsPageSections(t *testing.T) map[string]string {
	text, err := os.ReadFile(filepath.Join(testenv.Root(t), commandsPage))
	if err != nil {
		t.Fatal(err)
	}
	sections := map[string]string{}
	for _, section := range strings.Split(string(text), "\n## ")[1:] {
		sections[strings.Trim(strings.Fields(section)[0], "`")] = section
	}
	return sections
}

func TestCommandsPageHasEveryCommandAndFlag(t *testing.T) {
	sections := commandsPageSections(t)
	firstCell, flagName, variable := regexp.MustCompile("(?m)^\\| `[^|]*"), regexp.MustCompile("`--([a-z-]+)"), regexp.MustCompile(`\$([A-Z_]+)`)
	for _, cmd := range rootCommand().Commands() {
		section, ok := sections[cmd.Name()]
		if !ok {
			t.Errorf("%s has no section on %s", commandsPage, cmd.Name())
		}
		if strings.Contains(section, "#broker-flags") {
			section += sections["Broker"]
		}
		listed := map[string]bool{}
		for _, match := range flagName.FindAllStringSubmatch(strings.Join(firstCell.FindAllString(section, -1), ""), -1) {
			listed[match[1]] = true
		}
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if !listed[flag.Name] && !flag.Hidden {
				t.Errorf("%s lacks %s --%s", commandsPage, cmd.Name(), flag.Name)
			}
			if name := variable.FindStringSubmatch(flag.Usage); name != nil && !strings.Contains(section, "`"+name[1]+"`") {
				t.Errorf("%s lacks %s", commandsPage, name[1])
			}
			delete(listed, flag.Name)
		})
		if len(listed) > 0 {
			t.Errorf("%s gives %s flags that it does not have: %v", commandsPage, cmd.Name(), slices.Sorted(maps.Keys(listed)))
		}
	}
}

func TestCommandsPageExamplesRun(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "configs"), os.DirFS(filepath.Join(testenv.Root(t), "configs"))); err != nil {
		t.Fatal(err)
	}
	for _, block := range testenv.Blocks(t, commandsPage) {
		for line := range strings.Lines(block.Text) {
			words := strings.Fields(line)
			cmd := exec.CommandContext(t.Context(), words[0], words[1:]...)
			cmd.Dir, cmd.Env = dir, append(os.Environ(), "NATS_URL=")
			if output, err := cmd.CombinedOutput(); err != nil {
				t.Fatalf("%s: %v\n%s", line, err, output)
			}
		}
	}
	for _, made := range []string{"results/factory/report.html", "factory.csv", "results/first/scenarios.parquet"} {
		if _, err := os.Stat(filepath.Join(dir, made)); err != nil {
			t.Error(err)
		}
	}
}
