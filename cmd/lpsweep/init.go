package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/lpsweep/lpsweep/internal/outfile"
	"github.com/lpsweep/lpsweep/internal/report/terminal"
	"github.com/lpsweep/lpsweep/internal/starter"
	"github.com/lpsweep/lpsweep/internal/sweepfile"
	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/model"
)

func init() { commands = append(commands, initCommand) }

func initCommand() *cobra.Command {
	var arg modelArg
	var out string
	var force bool
	cmd := &cobra.Command{
		Use:   "init MODEL",
		Short: "Write a starter sweep file for a model",
		Long: "Init solves MODEL and writes a commented sweep file over the right-hand sides and costs that\n" +
			"move its optimum most. For an infeasible or unbounded model, the sweep leads to the nearest one\n" +
			"with an optimum. Integer variables are relaxed, and the file says so.",
		Example: "  lpsweep init plan.mps                 writes plan.toml\n" +
			"  lpsweep init plan.mps.gz --maximize --out sweeps/first.toml",
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			path := args[0]
			if out == "" {
				out = starterName(path)
			}
			if err := checkStarterPath(out, path, force); err != nil {
				return err
			}
			text, err := starterFor(cmd, arg, path, filepath.Dir(out))
			if err != nil {
				return err
			}
			write := func(w io.Writer) error {
				_, err := w.Write(text)
				return err
			}
			if out == "-" {
				return write(cmd.OutOrStdout())
			}
			if err := checkStarterPath(out, path, force); err != nil { // again, for the solve may have taken minutes
				return err
			}
			if err := outfile.Write(out, write); err != nil {
				return err
			}
			fmt.Fprintf(cmd.ErrOrStderr(), "Wrote %s. Edit it, or run it as it stands with 'lpsweep run'.\n", terminal.Safe(out))
			return nil
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "the `FILE` to write, or - for stdout (default: the model's name with .toml)")
	cmd.Flags().BoolVar(&force, "force", false, "replace the file if it exists")
	cmd.Flags().BoolVar(&arg.relax, "relax", false, "relax integer variables without a warning")
	cmd.Flags().BoolVar(&arg.maximize, "maximize", false, "maximize the objective, whatever the file says")
	cobra.CheckErr(cmd.MarkFlagFilename("out", "toml"))
	return cmd
}

func starterName(modelPath string) string {
	if isSweepFile(modelPath) {
		return sweepfile.Stem(filepath.Base(modelPath)) + "-sweep.toml"
	}
	return sweepfile.Stem(filepath.Base(modelPath)) + ".toml"
}

func checkStarterPath(out, modelPath string, force bool) error {
	if out == "-" {
		return nil
	}
	if !strings.EqualFold(filepath.Ext(out), ".toml") {
		return userinput.Errorf("--out %s: a sweep file's name ends in .toml", out)
	}
	if _, err := os.Lstat(out); err != nil {
		return nil // writing reports any fault but absence
	}
	existing, _ := os.Stat(out)
	if source, _ := os.Stat(modelPath); os.SameFile(existing, source) {
		return userinput.Errorf("--out %s is the model itself; choose another name", out)
	}
	if !force {
		return userinput.Errorf("%s already exists; choose another name with --out, or replace it with --force", out)
	}
	return nil
}

// starterFor returns a sweep file for the model at path, to be kept in folder.
func starterFor(cmd *cobra.Command, arg modelArg, path, folder string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && !info.IsDir() && !info.Mode().IsRegular() {
		return nil, userinput.Errorf("%s: a sweep file cannot name a pipe or a device; save the model in a file", path)
	}
	m, relax, err := loadRelaxed(cmd, arg, path)
	if err != nil {
		return nil, err
	}
	file := pathFrom(folder, path)
	if !utf8.ValidString(file) || strings.ContainsFunc(file, unicode.IsControl) {
		return nil, userinput.Errorf("a sweep file cannot spell the path %q; rename the model", file)
	}
	text, err := starter.Sweep(cmd.Context(), m, starter.Source{File: file, Relax: relax, Maximize: arg.maximize})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return text, nil
}

// loadRelaxed loads a model, and relaxes it if only that lets it load.
func loadRelaxed(cmd *cobra.Command, arg modelArg, path string) (m *model.Model, relax bool, err error) {
	loaded, err := arg.load(cmd, path)
	if err != nil && !arg.relax {
		arg.relax = true
		if loaded, err = arg.load(cmd, path); err == nil {
			fmt.Fprintf(cmd.ErrOrStderr(), "warning: %s has integer or semi-continuous variables; the sweep is of its LP relaxation\n", terminal.Safe(path))
		}
	}
	return loaded.model, arg.relax, err
}

// pathFrom spells path as seen from folder. It follows links to folders, since .. does.
func pathFrom(folder, path string) string {
	physical := func(dir string) string {
		if working, err := os.Getwd(); err == nil && !filepath.IsAbs(dir) {
			dir = working + string(filepath.Separator) + dir
		}
		if resolved, err := filepath.EvalSymlinks(dir); err == nil {
			return resolved
		}
		return dir
	}
	dir, name := filepath.Split(path)
	whole := filepath.Join(physical(dir), name)
	if relative, err := filepath.Rel(physical(folder), whole); err == nil && (!filepath.IsAbs(path) || filepath.IsLocal(relative)) {
		return filepath.ToSlash(relative)
	}
	return filepath.ToSlash(whole)
}
