// Package stored is what the writer and the readers of a results folder agree on: the files' names,
// the format's version, and the frame and checksum of the Arrow file.
package stored

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"

	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/internal/version"
)

// The files of a finished folder.
const (
	ArrowName   = "scenarios.arrow"
	RecordName  = "run.json"
	ParquetName = "scenarios.parquet"
)

// The marks by which lpsweep knows its own files.
const (
	Program       = "lpsweep"
	Format        = 1 // of the folder; raised only when an older release would misread it
	ParquetWriter = "lpsweep version "
)

// What can be wrong with a file. Each reads on from the file's name.
var (
	ErrDamaged = errors.New("is damaged")
	ErrForeign = errors.New("was not written by lpsweep")
)

// ReadRecord reads a run.json. R is store.Record, whose package imports this one.
func ReadRecord[R any](path string) (*R, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	text = bytes.TrimPrefix(text, []byte("\uFEFF"))
	if !json.Valid(text) {
		return nil, fmt.Errorf("%s %w", path, ErrDamaged)
	}
	// A later format may give other keys other types, so the version is read first.
	var head struct {
		Program     string
		Format      int
		Fingerprint any
	}
	if json.Unmarshal(text, &head) != nil || head.Program != Program {
		return nil, fmt.Errorf("%s %w", path, ErrForeign)
	}
	if head.Format > Format {
		return nil, userinput.Errorf("%s has format %d, but lpsweep %s knows formats up to %d; use a newer lpsweep, or another folder",
			path, head.Format, version.String, Format)
	}
	record := new(R)
	if json.Unmarshal(text, record) != nil || head.Fingerprint == nil || head.Fingerprint == "" {
		return nil, fmt.Errorf("%s %w", path, ErrDamaged)
	}
	return record, nil
}
