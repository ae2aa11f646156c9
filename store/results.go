// Package store reads the results folder of a finished run: its record, its rows as Arrow record
// batches, and its export to Parquet or CSV.
package store

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/ipc"

	"github.com/lpsweep/lpsweep/internal/stored"
	"github.com/lpsweep/lpsweep/internal/userinput"
)

// Results is a finished folder, open for reading.
type Results struct {
	Record *Record
	Schema *arrow.Schema
	file   *os.File
}

// OpenResults opens a finished folder, given its path or that of its scenarios.arrow,
// and checks that the results are intact.
func OpenResults(dir string) (*Results, error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		if name := filepath.Base(dir); name != stored.ArrowName && name != stored.RecordName {
			return nil, userinput.Errorf("%s is a file; give the results folder that 'lpsweep run' wrote", dir)
		}
		dir = filepath.Dir(dir)
	}
	record, err := stored.ReadRecord[Record](filepath.Join(dir, stored.RecordName))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, userinput.Errorf("%s is not a results folder, as it has no %s; give the folder that 'lpsweep run' wrote", dir, stored.RecordName)
	case errors.Is(err, stored.ErrDamaged) || errors.Is(err, stored.ErrForeign):
		return nil, userinput.Errorf("%w; run the sweep again", err)
	case err != nil:
		return nil, err
	case !record.Finished:
		return nil, userinput.Errorf("the run in %s is not finished; wait for it, or resume it with the same 'lpsweep run' command", dir)
	}
	r := &Results{Record: record}
	if err := r.open(filepath.Join(dir, stored.ArrowName)); errors.Is(err, stored.ErrDamaged) || errors.Is(err, fs.ErrNotExist) {
		return nil, userinput.Errorf("%w; the same 'lpsweep run' command writes it again", err)
	} else if err != nil {
		return nil, err
	}
	return r, nil
}

func (r *Results) open(path string) (err error) {
	if r.file, err = os.Open(path); err != nil {
		return err
	}
	if err := stored.VerifyArrow(r.file, r.Record.Bytes, r.Record.Checksum); err != nil {
		_ = r.Close()
		return err
	}
	reader, err := r.reader()
	if err != nil {
		_ = r.Close()
		return err
	}
	defer reader.Release()
	r.Schema = reader.Schema()
	return nil
}

// reader reads the file as the IPC stream that follows its magic, which needs no index in memory.
func (r *Results) reader() (*ipc.Reader, error) {
	const skip = int64(len(stored.ArrowStart))
	reader, err := ipc.NewReader(io.NewSectionReader(r.file, skip, r.Record.Bytes-skip))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.file.Name(), err)
	}
	return reader, nil
}

// Dir returns the folder.
func (r *Results) Dir() string { return filepath.Dir(r.file.Name()) }

// Batches yields the record batches in scenario order, each valid until the next, and stops after
// an error. Every call reads from the start.
func (r *Results) Batches() iter.Seq2[arrow.RecordBatch, error] {
	return func(yield func(arrow.RecordBatch, error) bool) {
		reader, err := r.reader()
		if err != nil {
			yield(nil, err)
			return
		}
		defer reader.Release()
		for reader.Next() {
			if !yield(reader.RecordBatch(), nil) {
				return
			}
		}
		if err := reader.Err(); err != nil {
			yield(nil, fmt.Errorf("%s: %w", r.file.Name(), err))
		}
	}
}

// Close closes the results file.
func (r *Results) Close() error { return r.file.Close() }
