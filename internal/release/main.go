// Command release builds the release archives and their checksums. From the root of the repository:
//
//	go run ./internal/release [-out DIR] [OS/ARCH...]
package main

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lpsweep/lpsweep/internal/version"
)

var allTargets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

func main() {
	log.SetFlags(0)
	out := flag.String("out", "dist", "the `folder` for the archives")
	flag.Parse()
	targets := flag.Args()
	if len(targets) == 0 {
		targets = allTargets
	}
	if err := release(*out, targets); err != nil {
		log.Fatal("release: ", err)
	}
}

func release(out string, targets []string) error {
	for _, target := range targets {
		if !slices.Contains(allTargets, target) {
			return fmt.Errorf("%q is not one of %s", target, strings.Join(allTargets, ", "))
		}
	}
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, target := range targets {
		name, archive, err := pack(target)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		if err := os.WriteFile(filepath.Join(out, name), archive, 0o644); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(filepath.Join(out, name))
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums.Bytes(), 0o644)
}

// pack returns one target's archive and its file name.
func pack(target string) (name string, archive []byte, err error) {
	system, processor, _ := strings.Cut(target, "/")
	env := []string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + processor}
	program, ending, write := "lpsweep", ".tar.gz", writeTar
	if system == "windows" {
		program, ending, write = "lpsweep.exe", ".zip", writeZip
	}
	binary, err := build(env)
	if err != nil {
		return "", nil, err
	}
	notices, err := licenceNotices(env)
	if err != nil {
		return "", nil, err
	}
	members, err := trackedFiles("README.md", "LICENSE*", "docs", "configs", ":!configs/generate", ":!*.go")
	if err != nil {
		return "", nil, err
	}
	members = append(members, member{program, 0o755, binary}, member{"THIRD_PARTY_NOTICES.txt", 0o644, notices})
	folder := fmt.Sprintf("lpsweep-%s-%s-%s", version.String, system, processor)
	var buffer bytes.Buffer
	err = write(&buffer, folder, members)
	return folder + ending, buffer.Bytes(), err
}

func build(env []string) ([]byte, error) {
	dir, err := os.MkdirTemp("", "lpsweep-release-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	path := filepath.Join(dir, "lpsweep")
	if _, err := output(env, "go", "build", "-trimpath", "-ldflags=-s -w", "-o", path, "./cmd/lpsweep"); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

// trackedFiles reads what git tracks under the given paths, so that no stray file is shipped.
func trackedFiles(paths ...string) (members []member, err error) {
	names, err := output(nil, "git", append([]string{"ls-files", "--"}, paths...)...)
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		data, err := os.ReadFile(name)
		if err != nil {
			return nil, err
		}
		members = append(members, member{name, 0o644, data})
	}
	return members, nil
}

// output runs a program, and returns the lines that it prints but the empty ones.
func output(env []string, program string, args ...string) ([]string, error) {
	cmd := exec.Command(program, args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), os.Stderr
	text, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s %s: %w", program, args[0], err)
	}
	return strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' }), nil
}
