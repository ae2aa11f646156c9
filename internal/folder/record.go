package folder

import (
	"bytes"
	"encoding/json"
	"time"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/stored"
	"github.com/lpsweep/lpsweep/internal/version"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/store"
)

func newRecord(plan *scenario.Plan, options *Options) *store.Record {
	m := plan.Family.Origin
	return &store.Record{
		Program: stored.Program, Format: stored.Format, Version: version.String, SolverVersion: options.SolverVersion,
		Name: plan.Name, Inputs: options.Inputs, Fingerprint: options.Fingerprint,
		Model: store.ModelRecord{
			Name: m.Name, Objective: m.ObjectiveName, Sense: m.Sense.String(), Constraints: m.NumRows(), Variables: m.NumVariables(),
		},
		Design: plan.Design, Scenarios: plan.Count, Started: timestamp(options.Started),
	}
}

func timestamp(t time.Time) time.Time { return t.UTC().Truncate(time.Millisecond) }

// completeRecord adds what is known of a finished run's rows and columns.
func completeRecord(r *store.Record, plan *scenario.Plan, summary *batch.Summary) {
	r.Finished, r.Iterations, r.Counts = true, summary.Iterations, map[string]int64{}
	for status, count := range summary.Counts {
		r.Counts[batch.Status(status).String()] = count
	}
	if summary.Low.Scenario >= 0 && summary.High.Scenario >= 0 {
		best, worst := store.Extreme(summary.Low), store.Extreme(summary.High)
		if plan.Family.Origin.Sense == model.Maximize {
			best, worst = worst, best
		}
		r.Best, r.Worst = &best, &worst
	}
	r.Parameters, r.Outputs = nil, nil
	for _, p := range plan.Parameters {
		r.Parameters = append(r.Parameters, store.ParameterRecord{
			Name: p.Name, Unit: p.Unit, Base: p.Base, Low: p.Low, High: p.High, Points: p.Points,
		})
	}
	for _, o := range plan.Outputs {
		r.Outputs = append(r.Outputs, store.OutputRecord{Column: o.Column, Kind: o.Kind, Subject: o.Subject})
	}
}

func encodeRecord(r *store.Record) ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(r)
	return text.Bytes(), err
}
