// Package sweepfile reads a sweep file: its syntax, its keys and their types, and its model.
// What the names and designs mean is left to package scenario.
package sweepfile

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/lpsweep/lpsweep/internal/textfile"
	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/model"
)

// Limits on what a sweep file asks for.
const (
	MaxParameters = 20_000
	MaxScenarios  = 1_000_000_000_000
)

// File is a sweep file as written.
type File struct {
	Model      *model.Model
	Warnings   []string
	Sweep      Sweep
	Parameters []Parameter
	Output     *Output // nil without an [output] table

	included bool // another TOML file names this one as its model
	relaxed  bool // as if [model] had relax = true
}

// Sweep is the [sweep] table. A key that is left out is zero.
type Sweep struct {
	Design         string
	Samples, Seed  int64
	Table          string // a path that can be opened
	Sheet          string // of a workbook
	Chunk          int
	IterationLimit int
}

// Sampled reports whether the design draws its scenarios.
func (s Sweep) Sampled() bool {
	return s.Design == "random" || s.Design == "lhs" || s.Design == "sobol"
}

// Output is the [output] table.
type Output struct {
	Lists  map[string][]string // names and patterns, for those of OutputLists that are given
	Totals []Total
}

// OutputLists are the keys of [output] that take names.
var OutputLists = []string{"slopes", "variables", "reduced_costs", "duals", "slacks", "activities", "rhs_ranges", "cost_ranges"}

// Total is a weighted sum of variables.
type Total struct {
	Name  string
	Terms []Weighted
}

// Weighted is a name or pattern with its weight.
type Weighted struct {
	Pattern string
	Weight  float64
}

// Read reads the sweep file at path, and the model that it holds or names.
func Read(path string) (*File, error) {
	f := new(File)
	return f, f.read(path, false)
}

// ReadModel is Read for the model and its warnings alone.
func ReadModel(path string) (*File, error) {
	f := new(File)
	return f, f.read(path, true)
}

// ReadRelaxedModel is ReadModel with integer variables taken as continuous, whatever the file says.
func ReadRelaxedModel(path string) (*File, error) {
	f := &File{relaxed: true}
	return f, f.read(path, true)
}

func (f *File) read(path string, modelOnly bool) error {
	if ending := strings.ToLower(filepath.Ext(uncompressed(path))); ending == ".mps" || ending == ".lp" {
		return userinput.Errorf("%s: this is a model, not a sweep file; 'lpsweep init %[1]s' writes a sweep for it", path)
	}
	if isTooLarge(path) {
		return fmt.Errorf("%s: %w", path, errTooLarge)
	}
	text, warnings, err := textfile.Read(path)
	if err != nil {
		return err
	}
	f.Warnings = warnings
	if err := f.decode(text, folderOf(path), modelOnly); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// isTooLarge measures a file's text without keeping it. Any other fault is left to the reading.
func isTooLarge(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > maxBytes {
		return err == nil && info.Size() > maxBytes
	}
	stream, _, err := textfile.Inspect(path)
	if err != nil {
		return false
	}
	text, err := stream.Open()
	if err != nil {
		return false
	}
	defer func() { _ = text.Close() }()
	size, _ := io.CopyN(io.Discard, text, maxBytes+1)
	return size > maxBytes
}

func (f *File) decode(text []byte, folder string, modelOnly bool) error {
	root, err := parse(text)
	if err != nil {
		return err
	}
	top := root.fields("model", "sweep", "parameters", "output")
	if top["model"] == nil {
		root.failf(`there is no [model] table; add one with file = "NAME.mps", or with the model written out`)
	}
	f.Sweep.Design = "grid"
	if !modelOnly {
		f.readSweep(top["sweep"], folder)
		f.readParameters(top["parameters"])
		f.readOutput(top["output"])
	}
	if *root.fault == nil { // last, for a model file may take long to read
		f.readModel(top["model"], folder)
	}
	return *root.fault
}

func (f *File) warnf(n *node, format string, args ...any) {
	f.Warnings = append(f.Warnings, n.place()+": "+fmt.Sprintf(format, args...))
}

var (
	designs       = []string{"grid", "one-at-a-time", "random", "lhs", "sobol", "table"}
	designAliases = map[string]string{"latin-hypercube": "lhs", "monte-carlo": "random"}
)

func (f *File) readSweep(n *node, folder string) {
	if n == nil {
		return
	}
	s, keys := &f.Sweep, n.fields("design", "samples", "seed", "table", "sheet", "chunk", "iteration_limit")
	if k := keys["design"]; k != nil {
		s.Design = k.keyword(designs, designAliases)
	} else if keys["table"] != nil {
		s.Design = "table"
	}
	if k := keys["samples"]; k != nil {
		if s.Samples = k.whole(1, MaxScenarios); !s.Sampled() {
			k.failf(`the %s design draws no samples; set design = "random", "lhs" or "sobol", or remove this key`, s.Design)
		}
	} else if s.Sampled() {
		n.failf("the %s design needs a number of scenarios, such as samples = 1000", s.Design)
	}
	if k := keys["seed"]; k != nil {
		if s.Seed = k.whole(math.MinInt64, math.MaxInt64); !s.Sampled() {
			s.Seed = 0
			f.warnf(k, "not used, since the %s design draws no samples", s.Design)
		}
	}
	if k := keys["table"]; k != nil && s.Design != "table" {
		k.failf(`the %s design reads no table; set design = "table", or remove this key`, s.Design)
	} else if k != nil {
		s.Table = k.path(folder)
	} else if s.Design == "table" {
		n.failf(`the table design needs a file, such as table = "cases.csv"`)
	}
	if k := keys["sheet"]; k != nil {
		if s.Sheet = k.text(); s.Design != "table" {
			k.failf(`the %s design reads no table; add table = "cases.xlsx", or remove this key`, s.Design)
		}
	}
	if k := keys["chunk"]; k != nil {
		s.Chunk = int(k.whole(1, math.MaxInt32))
	}
	if k := keys["iteration_limit"]; k != nil {
		s.IterationLimit = int(k.whole(1, math.MaxInt32))
	}
}

func (f *File) readOutput(n *node) {
	if n == nil {
		return
	}
	f.Output = &Output{Lists: map[string][]string{}}
	keys := n.fields(append([]string{"totals"}, OutputLists...)...)
	for _, key := range OutputLists {
		switch k := keys[key]; {
		case k == nil:
		case k.value == true:
			f.Output.Lists[key] = []string{"*"}
		case k.value == false:
			f.Output.Lists[key] = nil
		default:
			f.Output.Lists[key] = k.texts()
		}
	}
	if k := keys["totals"]; k != nil {
		for _, total := range k.entries() {
			f.Output.Totals = append(f.Output.Totals, Total{total.name(), total.weighted()})
		}
	}
}

// name returns a key that the user chose as a name.
func (n *node) name() string {
	if fault := nameFault(n.key); fault != "" {
		n.failf("the name %s", fault)
	}
	return n.key
}

func nameFault(name string) string {
	switch {
	case strings.TrimSpace(name) == "":
		return "is empty"
	case hasControl(name):
		return "holds a control character; write a backslash twice, or use 'single quotes'"
	}
	return ""
}

// weighted reads a name, a list of names, or a table of name = weight.
func (n *node) weighted() []Weighted {
	var terms []Weighted
	if n.isTable() {
		for _, entry := range n.children {
			terms = append(terms, Weighted{entry.key, entry.number()})
		}
	} else {
		for _, pattern := range n.texts() {
			terms = append(terms, Weighted{pattern, 1})
		}
	}
	if len(terms) == 0 {
		n.failf("names nothing; give a name, a pattern or a list of them")
	}
	return terms
}
