package main

import (
	"encoding/json"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/solver"
)

func init() { commands = append(commands, solveCommand) }

func solveCommand() *cobra.Command {
	var arg modelArg
	var method, pricing string
	cmd := &cobra.Command{
		Use:   "solve MODEL-or-SWEEP",
		Short: "Solve one linear program",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			var options solver.Options
			var ok bool
			if options.Method, ok = map[string]solver.Method{"dual": solver.Dual, "primal": solver.Primal}[method]; !ok {
				return userinput.Errorf("--method %q: use dual or primal", method)
			}
			if options.Pricing, ok = map[string]solver.Pricing{"steepest": solver.Steepest, "dantzig": solver.Dantzig, "bland": solver.Bland}[pricing]; !ok {
				return userinput.Errorf("--pricing %q: use steepest, dantzig or bland", pricing)
			}
			loaded, err := arg.load(cmd, args[0])
			if err != nil {
				return err
			}
			s, err := solver.New(loaded.model, options)
			if err != nil {
				return err
			}
			result, err := s.Solve(cmd.Context())
			if err != nil {
				return err
			}
			out := map[string]any{"status": result.Status.String(), "objective": nil, "iterations": result.Iterations}
			if result.Status == solver.Optimal {
				out["objective"] = result.Objective
			}
			if err := json.NewEncoder(cmd.OutOrStdout()).Encode(out); err != nil || result.Status < solver.Limit {
				return err
			}
			return fmt.Errorf("no answer: %s", result.Reason)
		},
	}
	arg.addFlags(cmd)
	cmd.Flags().Bool("json", false, "print JSON")
	cmd.Flags().Bool("brief", false, "leave out the lists, and the work of computing them")
	cmd.Flags().StringVar(&method, "method", "dual", "the simplex method: dual or primal")
	cmd.Flags().StringVar(&pricing, "pricing", "steepest", "the pivot rule: steepest, dantzig or bland")
	return cmd
}
