package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"runtime/pprof"

	"github.com/spf13/cobra"

	"github.com/lpsweep/lpsweep/internal/launch"
	"github.com/lpsweep/lpsweep/internal/report/progress"
	"github.com/lpsweep/lpsweep/internal/userinput"
)

func init() { commands = append(commands, runCommand) }

func runCommand() *cobra.Command {
	var options launch.Options
	var quiet bool
	cmd := &cobra.Command{
		Use:   "run SWEEP",
		Short: "Solve every scenario of a sweep file",
		Long: "Run solves every scenario of SWEEP and writes scenarios.arrow and run.json to the results folder.\n" +
			"It needs nothing else to be running. To use more machines, give --listen or --nats and start\n" +
			"'lpsweep worker' on each. A run that was stopped resumes when the same command is given again.",
		Example: "  lpsweep run factory.toml\n" +
			"  lpsweep run factory.toml --out results/today --parquet\n" +
			"  lpsweep run grid.toml --nats nats://broker:4222 --workers 0",
		Args: cobra.ExactArgs(1),
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&options.Out, "out", "", "the results folder `DIR` (default results/ and the sweep file's stem)")
	flags.IntVar(&options.Workers, "workers", runtime.GOMAXPROCS(0), "solve `N` chunks at a time on this machine; 0 for none")
	flags.BoolVar(&options.Force, "force", false, "start afresh, replacing the run that the folder holds")
	flags.BoolVar(&options.Parquet, "parquet", false, "also write scenarios.parquet")
	flags.BoolVar(&quiet, "quiet", false, "print nothing but warnings and errors")
	flags.StringVar(&options.Listen, "listen", "", "let workers join the built-in broker at `HOST:PORT`")
	access := accessFlags(cmd)
	cmd.MarkFlagsMutuallyExclusive("listen", "nats")
	cobra.CheckErr(cmd.MarkFlagDirname("out"))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		options.Access = access()
		if os.Getenv("GOGC") == "" {
			paceCollector()
		}
		return profiled(func() error { return runSweep(cmd, args[0], options, quiet) })
	}
	return cmd
}

func runSweep(cmd *cobra.Command, path string, options launch.Options, quiet bool) error {
	display := progress.New(cmd.ErrOrStderr(), quiet)
	outcome, err := launch.Run(cmd.Context(), path, options, display)
	display.Close()
	if err != nil {
		if cmd.Context().Err() != nil || options.Force { // with which the same command would not resume
			display.SayHowToResume(options.Force)
		}
		return err
	}
	if !quiet {
		if _, err := io.WriteString(cmd.OutOrStdout(), progress.Summary(outcome)); err != nil {
			return err
		}
	}
	if n := outcome.Record.Counts["limit"] + outcome.Record.Counts["error"]; n > 0 {
		return fmt.Errorf("no answer for %d of %d scenarios; their reason column in %s says why", n, outcome.Record.Scenarios, outcome.Dir)
	}
	return nil
}

// paceCollector has the next garbage collection come when the heap is 20 MB or half as much again as
// is live, and so on after each. Go's own pace, from 4 MB and doubling, makes a short run collect four
// times while it sets up, and gives a long one a higher peak than a short one.
func paceCollector() {
	const leastGoal = 20 << 20
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	percent := 100*leastGoal/max(1, int(live[0].Value.Uint64())) - 100
	debug.SetGCPercent(min(max(percent, 50), 500)) // the first goal is 4 MB times this
	runtime.AddCleanup(new(*byte), func(struct{}) { paceCollector() }, struct{}{})
}

// profiled writes a CPU profile of work to the file that LPSWEEP_CPUPROFILE names, if any.
func profiled(work func() error) error {
	path := os.Getenv("LPSWEEP_CPUPROFILE")
	if path == "" {
		return work()
	}
	file, err := os.Create(path)
	if err != nil {
		return userinput.Errorf("LPSWEEP_CPUPROFILE: %w", err)
	}
	if err = pprof.StartCPUProfile(file); err == nil {
		err = work()
		pprof.StopCPUProfile()
	}
	return errors.Join(err, file.Close())
}
