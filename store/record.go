package store

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/internal/version"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/scenario"
)

const (
	program = "lpsweep"
	format  = 1 // of the folder; raised only when an older release would misread it
)

// Record is the content of run.json.
type Record struct {
	Program       string `json:"program"`
	Format        int    `json:"format"`
	Version       string `json:"lpsweep_version"`
	SolverVersion int    `json:"solver_version"`
	Finished      bool   `json:"finished"`

	Name        string          `json:"name"`
	Inputs      []string        `json:"inputs,omitempty"`
	Fingerprint string          `json:"fingerprint"`
	Model       ModelRecord     `json:"model"`
	Design      scenario.Design `json:"design"`
	Scenarios   int64           `json:"scenarios"`
	ChunkSize   int             `json:"chunk_size"`

	Counts     map[string]int64 `json:"counts,omitempty"` // by status
	Iterations int64            `json:"iterations"`
	Best       *Extreme         `json:"best,omitempty"` // nil if no scenario has an optimum
	Worst      *Extreme         `json:"worst,omitempty"`

	Started time.Time `json:"started"` // when the run first began
	Ended   time.Time `json:"ended,omitzero"`
	Seconds float64   `json:"seconds,omitempty"`           // since the run last began or resumed
	Resumed int64     `json:"resumed_scenarios,omitempty"` // stored before that
	Workers int       `json:"workers,omitempty"`

	Bytes    int64  `json:"bytes,omitempty"` // of scenarios.arrow
	Checksum string `json:"checksum,omitempty"`

	Parameters []ParameterRecord `json:"parameters,omitempty"`
	Outputs    []OutputRecord    `json:"outputs,omitempty"`
}

// ModelRecord describes the base model.
type ModelRecord struct {
	Name        string `json:"name,omitempty"`
	Objective   string `json:"objective,omitempty"` // its name
	Sense       string `json:"sense"`
	Constraints int    `json:"constraints"`
	Variables   int    `json:"variables"`
}

// ParameterRecord describes a parameter, as [scenario.Parameter] does.
type ParameterRecord struct {
	Name   string  `json:"name"`
	Unit   string  `json:"unit,omitempty"`
	Base   float64 `json:"base"`
	Low    float64 `json:"low"`
	High   float64 `json:"high"`
	Points int64   `json:"points,omitempty"`
}

// OutputRecord describes a recorded column, as [scenario.Output] does.
type OutputRecord struct {
	Column  string              `json:"column"`
	Kind    scenario.OutputKind `json:"kind"`
	Subject string              `json:"subject"`
}

// Extreme is an objective value and the first scenario that has it.
type Extreme struct {
	Scenario  int64   `json:"scenario"`
	Objective float64 `json:"objective"`
}

func newRecord(plan *scenario.Plan, options *Options) *Record {
	m := plan.Family.Origin
	return &Record{
		Program: program, Format: format, Version: version.String, SolverVersion: options.SolverVersion,
		Name: plan.Name, Inputs: options.Inputs, Fingerprint: options.Fingerprint,
		Model:  ModelRecord{m.Name, m.ObjectiveName, m.Sense.String(), m.NumRows(), m.NumVariables()},
		Design: plan.Design, Scenarios: plan.Count, Started: timestamp(options.Started),
	}
}

func timestamp(t time.Time) time.Time { return t.UTC().Truncate(time.Millisecond) }

// complete adds what is known of a finished run's rows and columns.
func (r *Record) complete(plan *scenario.Plan, summary *batch.Summary) {
	r.Finished, r.Iterations, r.Counts = true, summary.Iterations, map[string]int64{}
	for status, count := range summary.Counts {
		r.Counts[batch.Status(status).String()] = count
	}
	if summary.Low.Scenario >= 0 && summary.High.Scenario >= 0 {
		best, worst := Extreme(summary.Low), Extreme(summary.High)
		if plan.Family.Origin.Sense == model.Maximize {
			best, worst = worst, best
		}
		r.Best, r.Worst = &best, &worst
	}
	r.Parameters, r.Outputs = nil, nil
	for _, p := range plan.Parameters {
		r.Parameters = append(r.Parameters, ParameterRecord{p.Name, p.Unit, p.Base, p.Low, p.High, p.Points})
	}
	for _, o := range plan.Outputs {
		r.Outputs = append(r.Outputs, OutputRecord{o.Column, o.Kind, o.Subject})
	}
}

func (r *Record) encode() ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(r)
	return text.Bytes(), err
}

var (
	errDamaged = errors.New("is damaged")
	errForeign = errors.New("was not written by lpsweep")
)

func readRecord(path string) (*Record, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	text = bytes.TrimPrefix(text, []byte("\uFEFF"))
	if !json.Valid(text) {
		return nil, fmt.Errorf("%s %w", path, errDamaged)
	}
	// A later format may give other keys other types, so the version is read first.
	var head struct {
		Program string
		Format  int
	}
	if json.Unmarshal(text, &head) != nil || head.Program != program {
		return nil, fmt.Errorf("%s %w", path, errForeign)
	}
	if head.Format > format {
		return nil, userinput.Errorf("%s has format %d, but lpsweep %s knows formats up to %d; use a newer lpsweep, or another folder",
			path, head.Format, version.String, format)
	}
	record := new(Record)
	if json.Unmarshal(text, record) != nil || record.Fingerprint == "" {
		return nil, fmt.Errorf("%s %w", path, errDamaged)
	}
	return record, nil
}
