package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var noticeName = regexp.MustCompile(`(?i)^(licen[cs]e|notice|copying|patents)([-._].*)?$`)

// licenceNotices gathers the notices of everything in the binary: Go itself, each module, and the
// libraries that are kept in this repository. A module without one is an error.
func licenceNotices(env []string) ([]byte, error) {
	const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}\t{{$.Dir}}{{end}}{{end}}"
	packages, err := output(env, "go", "list", "-deps", "-f", format, "./cmd/lpsweep")
	if err != nil {
		return nil, err
	}
	goRoot, err := output(env, "go", "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	files := map[string]string{} // by title
	for _, line := range append(packages, "Go\t"+goRoot[0]+"\t"+goRoot[0]) {
		fields := strings.Split(line, "\t")
		if err := findNotices(files, fields[0], fields[1], fields[2]); err != nil {
			return nil, err
		}
	}
	members, err := trackedFiles("*/LICENSE*", "*/NOTICE*")
	if err != nil {
		return nil, err
	}
	for title, path := range files {
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		members = append(members, member{name: title, data: data})
	}
	slices.SortFunc(members, func(a, b member) int { return strings.Compare(a.name, b.name) })
	text := bytes.NewBufferString("lpsweep includes the software below, under these terms.\n")
	for _, m := range members {
		fmt.Fprintf(text, "\n%s\n%s\n\n%s\n", strings.Repeat("=", 80), m.name, bytes.TrimSpace(m.data))
	}
	return text.Bytes(), nil
}

// findNotices adds those that cover a package: in its folder and each above it, up to its module's.
func findNotices(files map[string]string, module, moduleDir, packageDir string) error {
	found := false
	for dir := packageDir; len(dir) >= len(moduleDir); dir = filepath.Dir(dir) {
		entries, err := os.ReadDir(dir)
		if err != nil {
			return err
		}
		for _, entry := range entries {
			if name := entry.Name(); !entry.IsDir() && noticeName.MatchString(name) && filepath.Ext(name) != ".go" {
				path := filepath.Join(dir, name)
				files[module+": "+filepath.ToSlash(path[len(moduleDir)+1:])], found = path, true
			}
		}
	}
	if !found {
		return fmt.Errorf("%s has no licence file in %s", module, moduleDir)
	}
	return nil
}
