// Command lpsweep runs what-if analyses of linear programs.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/internal/version"
)

const (
	exitFailure   = 1
	exitBadInput  = 2
	exitInterrupt = 130
)

// commands is filled by each command's own file.
var commands []func() *cobra.Command

func main() { os.Exit(execute()) }

func execute() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal ends the process at once

	root := rootCommand()
	accepted := false // errors before this turns true are errors of usage
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		accepted = err == nil
		return err
	}
	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case !accepted:
		fmt.Fprintf(os.Stderr, "lpsweep: %v\nSee '%s --help'.\n", err, cmd.CommandPath())
		return exitBadInput
	case ctx.Err() != nil && errors.Is(err, context.Canceled):
		fmt.Fprintln(os.Stderr, "lpsweep: interrupted")
		return exitInterrupt
	}
	fmt.Fprintf(os.Stderr, "lpsweep: %v\n", err)
	if userinput.IsBad(err) {
		return exitBadInput
	}
	return exitFailure
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "lpsweep",
		Short: "What-if analysis of linear programs",
		Long: "lpsweep solves a linear program over ranges of its right-hand sides, costs and bounds,\n" +
			"checks every answer, and writes one row per scenario to an Arrow file.",
		Example: "  lpsweep init model.mps        write a starter sweep file\n" +
			"  lpsweep run model.toml        solve every scenario\n" +
			"  lpsweep report results/model  draw the results",
		Version:       version.String,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	for _, command := range commands {
		root.AddCommand(command())
	}
	addCompletion(root)
	return root
}
