// Package testenv finds the outside things that some tests need, and skips a test without them.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Corpus returns the folder of public models that LPSWEEP_CORPUS names.
func Corpus(t testing.TB) string {
	t.Helper()
	dir := os.Getenv("LPSWEEP_CORPUS")
	if dir == "" {
		missing(t, "LPSWEEP_CORPUS is not set")
	}
	if !filepath.IsAbs(dir) { // tests run in their package's folder
		dir = filepath.Join(Root(t), dir)
	}
	return dir
}

// Root returns the folder that holds go.mod.
func Root(t testing.TB) string {
	t.Helper()
	for dir := startDir; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	t.Fatalf("no go.mod above %s", startDir)
	return ""
}

// startDir is read before any test changes folder.
var startDir, _ = os.Getwd()

// Tool returns the path of a program.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		missing(t, name+" is not on PATH")
	}
	return path
}

// Python returns the path of an interpreter that has the given modules.
func Python(t testing.TB, modules ...string) string {
	t.Helper()
	const probe = "import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])))"
	python := Tool(t, "python3")
	if exec.Command(python, append([]string{"-c", probe}, modules...)...).Run() != nil {
		missing(t, "Python lacks one of "+strings.Join(modules, ", "))
	}
	return python
}

// missing skips the test, or fails it where everything is meant to be installed.
func missing(t testing.TB, why string) {
	t.Helper()
	if os.Getenv("LPSWEEP_REQUIRE_TOOLS") != "" {
		t.Fatal(why)
	}
	t.Skip(why)
}
