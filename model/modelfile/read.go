// Package modelfile reads linear programs from MPS and CPLEX LP files, and writes them as MPS,
// LP or the [model] table of a sweep file.
package modelfile

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/lpsweep/lpsweep/internal/textfile"
	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/internal/draft"
	"github.com/lpsweep/lpsweep/model/internal/lp"
	"github.com/lpsweep/lpsweep/model/internal/mps"
)

// Options changes how a file is read.
type Options struct {
	// Relax reads integer variables as continuous ones. Without it they are an error.
	Relax bool
}

// Read reads an MPS file (free or fixed) or an LP file, perhaps compressed with gzip or bzip2.
// The ending tells the format, in any letter case; under another ending, the first keyword does.
// Variables and rows keep the file's order. Errors and warnings begin with the path and the line.
func Read(path string, opts Options) (m *model.Model, warnings []string, err error) {
	text, warnings, err := textfile.Read(path)
	if err != nil {
		return nil, nil, err
	}
	m, messages, err := parse(plainSymbols(text), ending(path), opts)
	if message := (*draft.Message)(nil); errors.As(err, &message) {
		return nil, nil, userinput.Errorf("%s: %v", path, message)
	} else if err != nil {
		return nil, nil, userinput.Errorf("%s: %w", path, err)
	}
	for _, message := range messages {
		warnings = append(warnings, fmt.Sprintf("%s: %v", path, &message))
	}
	return m, warnings, nil
}

func parse(text []byte, ending string, opts Options) (*model.Model, []draft.Message, error) {
	if ending != ".mps" && ending != ".lp" {
		ending = endingByContent(text)
	}
	switch ending {
	case ".mps":
		return mps.Read(text, opts.Relax)
	case ".lp":
		return lp.Read(text, opts.Relax)
	}
	return nil, nil, errors.New("this is neither an MPS nor an LP file; a model's name ends in .mps or .lp, perhaps with .gz or .bz2")
}

// ending returns the ending that tells the format, in lower case.
func ending(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(path), ".gz"), ".bz2"))
}

// endingByContent goes by the first word outside comments.
func endingByContent(text []byte) string {
	for line := range bytes.Lines(text) {
		line = bytes.TrimSpace(line)
		if len(line) == 0 || line[0] == '*' || line[0] == '\\' {
			continue
		}
		if end := bytes.IndexAny(line, " \t:"); end >= 0 {
			line = line[:end]
		}
		if _, ok := draft.SenseOf(line); ok {
			return ".lp"
		}
		switch string(draft.Upper(new([24]byte), line)) {
		case "NAME", "ROWS", "OBJSENSE":
			return ".mps"
		}
		break
	}
	return ""
}

// plainSymbols respells the blanks and signs that come with text pasted from a document.
func plainSymbols(text []byte) []byte {
	if bytes.IndexByte(text, 0xc2) < 0 && bytes.IndexByte(text, 0xe2) < 0 && bytes.IndexByte(text, 0xef) < 0 {
		return text // none of their first bytes
	}
	return []byte(strings.NewReplacer(
		"\u00a0", " ", "\u2009", " ", "\u202f", " ", "\u200b", "", "\ufeff", "", "−", "-", "≤", "<=", "≥", ">=",
	).Replace(string(text)))
}
