package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/lpsweep/lpsweep/internal/outfile"
	"github.com/lpsweep/lpsweep/internal/report/html"
	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/store"
)

func init() { commands = append(commands, reportCommand) }

func reportCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "report DIR",
		Short: "Draw a run's results as one HTML page",
		Long: "Report writes report.html into the results folder DIR and prints its path. The page shows what\n" +
			"moves the objective, where the plan changes, the trade-offs, and why scenarios fail. It needs\n" +
			"no other file and no network, so it can be sent by mail.",
		Example: "  lpsweep report results/factory",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			results, err := store.OpenResults(args[0])
			if err != nil {
				return err
			}
			defer func() { _ = results.Close() }()
			path := filepath.Join(results.Dir(), outfile.ReportName)
			if _, err := os.Lstat(path); err == nil && !outfile.IsReport(path) {
				return userinput.Errorf("%s was not written by lpsweep and will not be replaced; move it", path)
			}
			if err := outfile.Write(path, func(w io.Writer) error { return html.Write(cmd.Context(), w, results) }); err != nil {
				return err
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), path)
			return err
		},
	}
}
