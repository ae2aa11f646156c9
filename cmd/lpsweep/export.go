package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/lpsweep/lpsweep/store"
)

func init() { commands = append(commands, exportCommand) }

func exportCommand() *cobra.Command {
	var to string
	var options store.ExportOptions
	cmd := &cobra.Command{
		Use:   "export DIR --to FILE",
		Short: "Write a run's results as Parquet or CSV",
		Long: "Export writes the results in DIR to FILE, as Parquet or CSV by its ending. FILE is replaced\n" +
			"only once the export is complete. In CSV, text that a spreadsheet would take for a formula\n" +
			"gets an apostrophe in front.",
		Example: "  lpsweep export results/factory --to factory.parquet\n" +
			"  lpsweep export results/factory --to factory.csv --long",
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			results, err := store.OpenResults(args[0])
			if err != nil {
				return err
			}
			defer func() { _ = results.Close() }()
			if err := results.Export(cmd.Context(), to, options); err != nil {
				return err
			}
			_, err = fmt.Fprintln(cmd.ErrOrStderr(), "Wrote", to)
			return err
		},
	}
	cmd.Flags().StringVar(&to, "to", "", "the `FILE` to write, ending in .parquet or .csv")
	cmd.Flags().BoolVar(&options.Long, "long", false, "write one row per value: scenario, kind, name, value")
	cobra.CheckErr(cmd.MarkFlagRequired("to"))
	cobra.CheckErr(cmd.MarkFlagFilename("to", "parquet", "csv"))
	return cmd
}
