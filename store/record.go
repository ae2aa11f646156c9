package store

import (
	"time"

	"github.com/lpsweep/lpsweep/scenario"
)

// Record is the content of run.json.
type Record struct {
	Program       string `json:"program"`
	Format        int    `json:"format"`
	Version       string `json:"lpsweep_version"`
	SolverVersion int    `json:"solver_version"`
	// EarlierSolverVersions solved some of the rows, before an upgrade. Such a run is not byte-reproducible.
	EarlierSolverVersions []int `json:"earlier_solver_versions,omitempty"`
	Finished              bool  `json:"finished"`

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
