package main

import (
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lpsweep/lpsweep/internal/analysis"
	"github.com/lpsweep/lpsweep/internal/outfile"
	"github.com/lpsweep/lpsweep/internal/report/terminal"
	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/scenario"
)

func init() { commands = append(commands, traceCommand) }

type traceFlags struct {
	request analysis.TraceRequest
	at      []string
	out     string
	json    bool
}

func traceCommand() *cobra.Command {
	var f traceFlags
	cmd := &cobra.Command{
		Use:   "trace SWEEP --parameter P",
		Short: "Follow the optimum exactly along one parameter, or over two",
		Long: "Trace finds every breakpoint along a parameter's range, with no grid: the objective and its slope,\n" +
			"what enters and leaves the basis, and the recorded outputs. With two parameters it finds the regions\n" +
			"of their plane. Other parameters stay at their base values, or at those of --at.",
		Example: "  lpsweep trace configs/factory.toml --parameter labour_hours\n" +
			"  lpsweep trace configs/factory.toml --parameter labour_hours --at table_profit=4 --out curve.arrow\n" +
			"  lpsweep trace configs/factory.toml --parameter labour_hours --parameter table_profit --json",
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&f.request.Parameters, "parameter", nil, "the parameter `P` to follow; give two for a plane")
	flags.StringArrayVar(&f.at, "at", nil, "hold another parameter at `NAME=VALUE`; may be repeated")
	flags.BoolVar(&f.json, "json", false, "print JSON")
	flags.StringVar(&f.out, "out", "", "also write the result to `FILE`, ending in .arrow")
	flags.IntVar(&f.request.Limit, "limit", analysis.DefaultLimit, "give up after `N` bases")
	cobra.CheckErr(cmd.MarkFlagRequired("parameter"))
	cobra.CheckErr(cmd.MarkFlagFilename("out", "arrow"))
	return cmd
}

func (f *traceFlags) run(cmd *cobra.Command, path string) (err error) {
	if err := f.check(cmd); err != nil {
		return err
	}
	if f.request.Plan, err = scenario.Load(path); err != nil {
		return err
	}
	if err := f.request.Plan.Close(); err != nil { // a trace reads no scenarios
		return err
	}
	printWarnings(cmd, f.request.Plan.Notes)
	meter := terminal.NewMeter(cmd.ErrOrStderr(), "Tracing")
	f.request.OnProgress = meter.Show
	trace, err := analysis.Follow(cmd.Context(), f.request)
	meter.Erase()
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if f.out != "" {
		if err := outfile.Write(f.out, trace.WriteArrow); err != nil {
			return err
		}
		_, _ = fmt.Fprintln(cmd.ErrOrStderr(), "Wrote", f.out)
	}
	if f.json {
		return printAnalysis(cmd.OutOrStdout(), trace)
	}
	return terminal.WriteTrace(cmd.OutOrStdout(), trace)
}

func (f *traceFlags) check(cmd *cobra.Command) error {
	if cmd.Flags().Changed("out") && !strings.EqualFold(filepath.Ext(f.out), ".arrow") {
		return userinput.Errorf("--out %q: the file's name must end in .arrow; for JSON, use --json", f.out)
	}
	if f.request.Limit < 1 {
		return userinput.Errorf("--limit %d: give at least 1", f.request.Limit)
	}
	for _, text := range f.at {
		split := strings.LastIndexByte(text, '=') // a name may hold one too
		value, err := strconv.ParseFloat(strings.TrimSpace(text[split+1:]), 64)
		if split < 0 || err != nil || !(math.Abs(value) < 1e20) {
			return userinput.Errorf("--at %q: write a name and a finite number, such as --at price=2.5, with one flag for each parameter", text)
		}
		f.request.At = append(f.request.At, analysis.Named{Name: strings.TrimSpace(text[:split]), Value: analysis.Number(value)})
	}
	return analysis.CheckReplaceable(f.out)
}
