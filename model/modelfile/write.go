package modelfile

import (
	"bufio"
	"cmp"
	"io"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/lpsweep/lpsweep/internal/outfile"
	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/internal/inline"
	"github.com/lpsweep/lpsweep/model/internal/lp"
	"github.com/lpsweep/lpsweep/model/internal/mps"
	"github.com/lpsweep/lpsweep/model/internal/naming"
)

// format is a writer, with what it can hold.
type format struct {
	name                  string
	variableName, rowName naming.Rule
	holdsRow              func(lower, upper float64) bool // nil if it holds all
	write                 func(*bufio.Writer, *model.Model)
}

var formats = map[string]format{
	".mps":  {"MPS", mps.VariableName, mps.RowName, mps.HoldsRow, mps.Write},
	".lp":   {"the LP format", lp.VariableName, lp.RowName, lp.HoldsRow, lp.Write},
	".toml": {"a sweep file", inline.VariableName, inline.RowName, nil, inline.Write},
}

// Write writes m in the format that the path ends in: .mps, .lp or .toml, perhaps with .gz.
// Numbers read back exactly. A name that the format cannot hold is changed, and a two-sided row
// that it cannot hold becomes two rows; the warnings say which. On failure, a file already at path
// is left as it was.
func Write(path string, m *model.Model) (warnings []string, err error) {
	f, known := formats[ending(path)]
	last := strings.ToLower(filepath.Ext(path))
	if !known || last == ".bz2" {
		return nil, userinput.Errorf("%s: the name must end in .mps, .lp or .toml, perhaps with .gz", path)
	}
	if err := m.Validate(); err != nil {
		return nil, err
	}
	if m, warnings, err = f.adapt(m); err != nil {
		return nil, userinput.Errorf("%s: %w", path, err)
	}
	for k, warning := range warnings {
		warnings[k] = path + ": " + warning
	}
	return warnings, outfile.Write(path, func(file io.Writer) error {
		if last != ".gz" {
			return f.writeTo(file, m)
		}
		zipped := gzip.NewWriter(file)
		return cmp.Or(f.writeTo(zipped, m), zipped.Close())
	})
}

func (f format) writeTo(w io.Writer, m *model.Model) error {
	out := bufio.NewWriterSize(w, 64<<10)
	f.write(out, m)
	return out.Flush()
}
