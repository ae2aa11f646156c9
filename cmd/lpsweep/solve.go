package main

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lpsweep/lpsweep/internal/analysis"
	"github.com/lpsweep/lpsweep/internal/report/terminal"
	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/solver"
)

func init() { commands = append(commands, solveCommand) }

type solveFlags struct {
	modelArg
	request         analysis.Request
	method, pricing string
	json            bool
}

var (
	methodNames  = []string{solver.Dual: "dual", solver.Primal: "primal"}
	pricingNames = []string{solver.Steepest: "steepest", solver.Dantzig: "dantzig", solver.Bland: "bland"}
)

func solveCommand() *cobra.Command {
	var f solveFlags
	cmd := &cobra.Command{
		Use:   "solve MODEL-or-SWEEP",
		Short: "Solve one linear program and explain the answer",
		Long: "Solve takes an MPS or LP file, a sweep file's base model, or one of its scenarios. For an optimum it\n" +
			"prints the sensitivity report. For an infeasible model it prints rows and bounds that conflict, and\n" +
			"how far a scenario's parameters must move; for an unbounded one, the ray.",
		Example: "  lpsweep solve configs/factory.toml\n" +
			"  lpsweep solve configs/factory.toml --steps --dictionary\n" +
			"  lpsweep solve configs/transport.toml --scenario 3\n" +
			"  lpsweep solve model.mps --relax --json --brief",
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	f.addFlags(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&f.json, "json", false, "print JSON")
	flags.BoolVar(&f.request.Brief, "brief", false, "leave out the lists, and the work of computing them")
	flags.BoolVar(&f.request.AllPrices, "all-prices", false, "find left and right shadow prices for every row, however long it takes")
	flags.BoolVar(&f.request.Steps, "steps", false, "show each pivot; the defaults become --method primal --pricing dantzig")
	flags.BoolVar(&f.request.Dictionary, "dictionary", false, "show the final dictionary")
	flags.StringVar(&f.method, "method", "dual", "the simplex `METHOD`: dual or primal")
	flags.StringVar(&f.pricing, "pricing", "steepest", "the `RULE` that picks a pivot: steepest, dantzig or bland")
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("method", cobra.FixedCompletions(methodNames, cobra.ShellCompDirectiveNoFileComp)))
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("pricing", cobra.FixedCompletions(pricingNames, cobra.ShellCompDirectiveNoFileComp)))
	return cmd
}

func (f *solveFlags) run(cmd *cobra.Command, path string) error {
	if err := f.chooseRules(cmd); err != nil {
		return err
	}
	loaded, err := f.load(cmd, path)
	if err != nil {
		return err
	}
	f.request.Model, f.request.Plan, f.request.Theta = loaded.model, loaded.plan, loaded.theta
	report, err := analysis.Solve(cmd.Context(), f.request)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if f.json {
		err = printAnalysis(cmd.OutOrStdout(), report)
	} else {
		err = terminal.WriteReport(cmd.OutOrStdout(), report)
	}
	if err == nil && !report.Answered {
		return fmt.Errorf("%s: no answer: %s", path, report.Reason)
	}
	return err
}

func (f *solveFlags) chooseRules(cmd *cobra.Command) error {
	if f.request.Steps && !cmd.Flags().Changed("method") {
		f.method = methodNames[solver.Primal]
	}
	if f.request.Steps && !cmd.Flags().Changed("pricing") {
		f.pricing = pricingNames[solver.Dantzig]
	}
	method, pricing := slices.Index(methodNames, strings.ToLower(f.method)), slices.Index(pricingNames, strings.ToLower(f.pricing))
	switch {
	case method < 0:
		return userinput.Errorf("--method %q: use dual or primal", f.method)
	case pricing < 0:
		return userinput.Errorf("--pricing %q: use steepest, dantzig or bland", f.pricing)
	}
	f.request.Method, f.request.Pricing = solver.Method(method), solver.Pricing(pricing)
	return nil
}

// printAnalysis writes a document as one line of JSON.
func printAnalysis(w io.Writer, document any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(document)
}
