package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lpsweep/lpsweep/internal/report/terminal"
	"github.com/lpsweep/lpsweep/internal/sweepfile"
	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/modelfile"
	"github.com/lpsweep/lpsweep/scenario"
)

// modelArg is a MODEL-or-SWEEP argument, with the flags that say which linear program it means.
type modelArg struct {
	scenario        int64
	relax, maximize bool
}

// loadedModel is the linear program that a modelArg means.
type loadedModel struct {
	model *model.Model
	// With --scenario: the sweep, already closed, and the scenario's parameter values.
	plan  *scenario.Plan
	theta []float64
}

func (a *modelArg) addFlags(cmd *cobra.Command) {
	cmd.Flags().Int64Var(&a.scenario, "scenario", 0, "take scenario `N` of a sweep file, not its base model")
	cmd.Flags().BoolVar(&a.relax, "relax", false, "treat integer variables as continuous")
	cmd.Flags().BoolVar(&a.maximize, "maximize", false, "maximize the objective, whatever the file says")
}

// load reads the file at path, and prints its warnings.
func (a *modelArg) load(cmd *cobra.Command, path string) (loaded loadedModel, err error) {
	var warnings []string
	switch wantsScenario := cmd.Flags().Changed("scenario"); {
	case !isSweepFile(path) && wantsScenario:
		err = userinput.Errorf("%s: --scenario needs a sweep file, and this is a model; leave the flag out, or name the .toml file", path)
	case !isSweepFile(path):
		loaded.model, warnings, err = modelfile.Read(path, modelfile.Options{Relax: a.relax})
	case wantsScenario:
		if loaded, err = loadScenario(path, a.scenario); err == nil {
			// Advice on what a run records is of no use for one model.
			warnings = slices.DeleteFunc(slices.Clone(loaded.plan.Notes), func(note string) bool { return strings.Contains(note, "[output]") })
		} else if a.relax && onlyLacksRelax(path) {
			err = userinput.Errorf("%s: --relax does not reach a sweep's scenarios; set relax = true under [model]", path)
		}
	case a.relax:
		var file *sweepfile.File
		file, err = sweepfile.ReadRelaxedModel(path)
		loaded.model, warnings = file.Model, file.Warnings
	default:
		loaded.model, warnings, err = scenario.LoadModel(path)
	}
	if err != nil {
		return loadedModel{}, err
	}
	printWarnings(cmd, warnings)
	if a.maximize {
		loaded.model.Sense = model.Maximize
	}
	return loaded, nil
}

func loadScenario(path string, n int64) (loadedModel, error) {
	plan, err := scenario.Load(path)
	if err != nil {
		return loadedModel{}, err
	}
	theta, err := plan.Scenario(n)
	if err = errors.Join(err, plan.Close()); err != nil {
		return loadedModel{}, fmt.Errorf("%s: %w", path, err)
	}
	return loadedModel{plan.Family.At(theta), plan, theta}, nil
}

func onlyLacksRelax(path string) bool {
	_, strict := sweepfile.ReadModel(path)
	_, relaxed := sweepfile.ReadRelaxedModel(path)
	return strict != nil && relaxed == nil
}

func isSweepFile(path string) bool {
	return filepath.Ext(strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(path), ".gz"), ".bz2")) == ".toml"
}

func printWarnings(cmd *cobra.Command, warnings []string) {
	for _, warning := range warnings {
		_, _ = fmt.Fprintln(cmd.ErrOrStderr(), "warning:", terminal.Safe(warning))
	}
}
