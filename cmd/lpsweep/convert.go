package main

import (
	"fmt"
	"os"
	"regexp"

	"github.com/spf13/cobra"

	"github.com/lpsweep/lpsweep/internal/report/terminal"
	"github.com/lpsweep/lpsweep/internal/textfile"
	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/model/modelfile"
)

func init() { commands = append(commands, convertCommand) }

func convertCommand() *cobra.Command {
	var source modelArg
	var dual bool
	cmd := &cobra.Command{
		Use:   "convert MODEL-or-SWEEP FILE",
		Short: "Write a model, one scenario or its dual as MPS, LP or TOML",
		Long: "Convert writes a linear program to FILE in the format that FILE ends in: .mps, .lp or .toml,\n" +
			"perhaps with .gz. Numbers read back exactly. A name that the format cannot hold is changed,\n" +
			"with a warning. An existing FILE is replaced, unless it is the input or holds a sweep.",
		Example: "  lpsweep convert grid.mps.gz grid.lp\n" +
			"  lpsweep convert factory.toml case17.mps --scenario 17\n" +
			"  lpsweep convert diet.lp prices.toml --dual",
		Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			from, to := args[0], args[1]
			if err := checkReplaceable(from, to); err != nil {
				return err
			}
			loaded, err := source.load(cmd, from)
			if err != nil {
				return err
			}
			m := loaded.model
			if dual {
				m = m.Dual()
			}
			warnings, err := modelfile.Write(to, m)
			if err != nil {
				return err
			}
			for _, warning := range warnings {
				_, _ = fmt.Fprintln(cmd.ErrOrStderr(), "warning:", terminal.Safe(warning))
			}
			_, err = fmt.Fprintln(cmd.ErrOrStderr(), "Wrote", terminal.Safe(to))
			return err
		},
	}
	source.addFlags(cmd)
	cmd.Flags().BoolVar(&dual, "dual", false, "write the dual, whose variables are the shadow prices")
	return cmd
}

// checkReplaceable refuses to write over what a converted model would not hold in full.
func checkReplaceable(from, to string) error {
	target, err := os.Stat(to)
	if err != nil || !target.Mode().IsRegular() {
		return nil // nothing to lose; writing reports any fault
	}
	if input, err := os.Stat(from); err == nil && os.SameFile(input, target) {
		return userinput.Errorf("%s: this is the input; give the output another name", to)
	}
	if !isSweepFile(to) {
		return nil
	}
	sweepTable := regexp.MustCompile(`(?im)^[\s\[]*(parameters|sweep|output)\s*[\].]`)
	if text, _, err := textfile.Read(to); err == nil && sweepTable.Match(text) {
		return userinput.Errorf("%s: this file holds a sweep, which would be lost; give the output another name, or remove the file", to)
	}
	return nil
}
