package progress

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/launch"
	"github.com/lpsweep/lpsweep/internal/report/terminal"
	"github.com/lpsweep/lpsweep/internal/words"
	"github.com/lpsweep/lpsweep/scenario"
)

// mostValues bounds the parameter values that say where an extreme lies.
const mostValues = 6

// Summary describes a finished run, and ends with the Python that loads its results.
func Summary(o *launch.Outcome) string {
	r := o.Record
	var lines []string
	linef := func(format string, args ...any) { lines = append(lines, terminal.Safe(fmt.Sprintf(format, args...))) }
	if o.Earlier {
		linef("%s already holds this run, finished; --force would run it again.", o.Dir)
	} else {
		linef("Solved %s in %s with %s.", words.Counted(r.Scenarios-r.Resumed, "scenario"), span(r.Seconds, 2), words.Counted(r.Workers, "worker"))
	}
	for status := range batch.Status(batch.Statuses) {
		if count := r.Counts[status.String()]; count > 0 {
			linef("  %-10s  %s", status, words.Grouped(count))
		}
	}
	if r.Best != nil && r.Worst != nil {
		linef("  %-10s  %.10g in %s", "best", r.Best.Objective, place(o, &o.Best))
		linef("  %-10s  %.10g in %s", "worst", r.Worst.Objective, place(o, &o.Worst))
	}
	linef("  %-10s  %s per scenario", "pivots", strconv.FormatFloat(float64(r.Iterations)/float64(r.Scenarios), 'f', 3, 64))
	arrow := filepath.Join(o.Dir, "scenarios.arrow")
	if o.Parquet != "" {
		linef("Results: %s and %s", arrow, o.Parquet)
	} else {
		linef("Results: %s", arrow)
	}
	// Python reads every escape that Go writes, and Windows takes either slash.
	linef("Python:  import pandas as pd; df = pd.read_feather(%s)", strconv.Quote(filepath.ToSlash(arrow)))
	return strings.Join(lines, "\n") + "\n"
}

// place names the scenario that a block holds, by its number, label and parameter values.
func place(o *launch.Outcome, block *scenario.Block) string {
	text := fmt.Sprintf("scenario %d", block.First)
	if len(block.Labels) > 0 && block.Labels[0] != "" {
		text += fmt.Sprintf(" %.60q", block.Labels[0])
	}
	var values []string
	for k, column := range block.Values[:min(len(block.Values), mostValues)] {
		value := strings.TrimPrefix(strings.ToLower(fmt.Sprintf("%.6g", column[0])), "+") // inf, as a table has it
		values = append(values, o.Plan.Parameters[k].Name+" = "+value)
	}
	if more := len(block.Values) - mostValues; more > 0 {
		values = append(values, fmt.Sprintf("and %d more", more))
	}
	return text + " (" + strings.Join(values, ", ") + ")"
}
