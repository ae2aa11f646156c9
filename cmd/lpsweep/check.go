package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/lpsweep/lpsweep/internal/outline"
	"github.com/lpsweep/lpsweep/internal/report/terminal"
	"github.com/lpsweep/lpsweep/scenario"
)

func init() { commands = append(commands, checkCommand) }

func checkCommand() *cobra.Command {
	var all bool
	cmd := &cobra.Command{
		Use:   "check SWEEP",
		Short: "Validate a sweep file and show what it would do",
		Long: "Check reads SWEEP with its model and its table, and solves nothing. It shows the number of\n" +
			"scenarios, the columns and size of the results, and the numbers that each parameter moves: from\n" +
			"its least value to its greatest, with the other parameters at their base.",
		Example: "  lpsweep check configs/dispatch.toml\n" +
			"  lpsweep check configs/dispatch.toml --all | grep wind_north",
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			plan, err := scenario.Load(args[0])
			if err != nil {
				return err
			}
			for _, note := range plan.Notes {
				fmt.Fprintln(cmd.ErrOrStderr(), "note:", terminal.Safe(note))
			}
			return errors.Join(outline.Write(cmd.OutOrStdout(), plan, all), plan.Close())
		},
	}
	cmd.Flags().BoolVar(&all, "all", false, "list every parameter, entry and column, not just the first few")
	return cmd
}
