package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/lpsweep/lpsweep/internal/engine"
	"github.com/lpsweep/lpsweep/internal/queue"
	"github.com/lpsweep/lpsweep/internal/userinput"
)

func init() { commands = append(commands, statusCommand) }

// clusterStatus is the JSON that status prints. It is apart from the wire's, which may change.
type clusterStatus struct {
	Runs    []runStatus    `json:"runs"`
	Workers []workerStatus `json:"workers"`
}

type peerStatus struct {
	ID      string `json:"id"`
	Host    string `json:"host"`
	Version string `json:"version"`
}

type runStatus struct {
	peerStatus
	Name      string `json:"name"`
	Scenarios int64  `json:"scenarios"`
	Done      int64  `json:"done"`
	Workers   int    `json:"workers"`
}

type workerStatus struct {
	peerStatus
	Slots  int   `json:"slots"`
	Busy   int   `json:"busy"`
	Chunks int64 `json:"chunks"`
}

func statusCommand() *cobra.Command {
	var asJSON bool
	var wait time.Duration
	cmd := &cobra.Command{
		Use:   "status --nats URL",
		Short: "List the live runs and workers on a broker",
		Long:  "Status calls the roll on a broker, and lists the runs and workers that answer in time.",
		Example: "  lpsweep status --nats nats://broker:4222\n" +
			"  lpsweep status --nats nats://broker:4222 --json",
		Args: brokerByFlag,
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	cmd.Flags().DurationVar(&wait, "wait", 500*time.Millisecond, "the `TIME` to wait for answers")
	access := accessFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if wait <= 0 {
			return userinput.Errorf("--wait must be above zero, such as 2s")
		}
		conn, err := queue.Connect(access(), nil)
		if err != nil {
			return err
		}
		defer conn.Close()
		runs, workers, err := conn.RollCall(cmd.Context(), wait)
		if err != nil {
			return err
		}
		status := newClusterStatus(runs, workers)
		if !asJSON {
			return status.print(cmd.OutOrStdout())
		}
		encoder := json.NewEncoder(cmd.OutOrStdout())
		encoder.SetIndent("", "  ")
		return encoder.Encode(status)
	}
	return cmd
}

func newClusterStatus(runs []queue.Run, workers []queue.Worker) clusterStatus {
	self := queue.NewPeer(engine.Version)
	peer := func(p queue.Peer) peerStatus {
		if !p.Matches(self) {
			p.Version += fmt.Sprintf(" (protocol %d, solver %d)", p.Protocol, p.Solver)
		}
		return peerStatus{p.ID, p.Host, p.Version}
	}
	status := clusterStatus{[]runStatus{}, []workerStatus{}}
	for _, r := range runs {
		status.Runs = append(status.Runs, runStatus{peer(r.Peer), r.Name, r.Scenarios, r.Done, r.Workers})
	}
	for _, w := range workers {
		status.Workers = append(status.Workers, workerStatus{peer(w.Peer), w.Slots, w.Busy, w.Chunks})
	}
	return status
}

func (s clusterStatus) print(out io.Writer) error {
	lines := []string{"RUN\tHOST\tVERSION\tNAME\tSCENARIOS\tDONE\tWORKERS"}
	if len(s.Runs) == 0 {
		lines[0] = "No runs."
	}
	for _, r := range s.Runs {
		lines = append(lines, fmt.Sprintf("%s\t%s\t%s\t%s\t%d\t%d%%\t%d",
			r.ID, r.Host, r.Version, r.Name, r.Scenarios, int(100*float64(r.Done)/float64(max(r.Scenarios, 1))), r.Workers))
	}
	heading := "WORKER\tHOST\tVERSION\tSLOTS\tBUSY\tCHUNKS"
	if len(s.Workers) == 0 {
		heading = "No workers; start one with 'lpsweep worker --nats URL'."
	}
	lines = append(lines, "", heading)
	for _, w := range s.Workers {
		lines = append(lines, fmt.Sprintf("%s\t%s\t%s\t%d\t%d\t%d", w.ID, w.Host, w.Version, w.Slots, w.Busy, w.Chunks))
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	if _, err := fmt.Fprintln(table, strings.Join(lines, "\n")); err != nil {
		return err
	}
	return table.Flush()
}
