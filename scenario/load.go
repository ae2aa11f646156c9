package scenario

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/lpsweep/lpsweep/internal/sample"
	"github.com/lpsweep/lpsweep/internal/sweepfile"
	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/model"
)

// maxChunkBytes bounds the results of one chunk, which a worker holds in memory.
const maxChunkBytes = 256 << 20

// Load reads and checks a sweep file, with its model and its table. The caller closes the plan.
func Load(path string) (*Plan, error) {
	file, err := sweepfile.Read(path)
	if err != nil {
		return nil, err
	}
	p := &Plan{
		Name:           sweepfile.Stem(filepath.Base(path)),
		Design:         Design(file.Sweep.Design),
		Chunk:          file.Sweep.Chunk,
		IterationLimit: file.Sweep.IterationLimit,
		Notes:          slices.Clone(file.Warnings),
		Warnings:       file.Warnings,
		base:           file.Model,
		seed:           file.Sweep.Seed,
		lastWindow:     new(atomic.Pointer[window]),
	}
	if err := p.resolve(file); err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", path, err), p.Close())
	}
	return p, nil
}

// LoadModel reads only the [model] table of a TOML file, and returns the model with any warnings.
func LoadModel(path string) (m *model.Model, warnings []string, err error) {
	file, err := sweepfile.ReadModel(path)
	if err != nil {
		return nil, nil, err
	}
	return file.Model, file.Warnings, nil
}

// Model returns the base model as written, which no parameter has moved. It must not be changed.
func (p *Plan) Model() *model.Model {
	if p.base == nil {
		return p.Family.Origin
	}
	return p.base
}

// Close frees the temporary copy of a table.
func (p *Plan) Close() error {
	if p.rows == nil {
		return nil
	}
	return p.rows.Close()
}

func (p *Plan) warnf(format string, args ...any) {
	p.notef(format, args...)
	p.Warnings = append(p.Warnings, p.Notes[len(p.Notes)-1])
}

func (p *Plan) notef(format string, args ...any) {
	p.Notes = append(p.Notes, fmt.Sprintf(format, args...))
}

func (p *Plan) resolve(file *sweepfile.File) error {
	if len(file.Parameters) == 0 && p.Design != Table {
		return userinput.Errorf("there are no parameters; add a table such as [parameters.demand] with a range and an effect, " +
			"or solve the model alone with 'lpsweep solve'")
	}
	p.Weighted = p.Design == Grid && slices.ContainsFunc(file.Parameters, func(spec sweepfile.Parameter) bool { return spec.Weights != nil })
	columns, err := p.claimParameters(file.Parameters)
	if err != nil {
		return err
	}
	spaces := newNamespaces(p.base)
	family := newFamilyBuilder(p.base, spaces)
	for i := range file.Parameters {
		if err := p.addParameter(&file.Parameters[i], family); err != nil {
			return fmt.Errorf("%s: %w", file.Parameters[i].Place(), err)
		}
	}
	if p.Design == Table {
		err = p.readTable(file.Sweep.Table, file.Sweep.Sheet, family, columns)
	} else {
		p.Family = family.finish()
		err = p.countScenarios(file.Sweep.Samples)
	}
	if err != nil {
		return err
	}
	p.noteIdleParameters()
	if err := p.addOutputs(file.Output, spaces); err != nil {
		return err
	}
	outputs := make([]*string, len(p.Outputs))
	for i := range p.Outputs {
		outputs[i] = &p.Outputs[i].Column
	}
	p.keepApart(columns, outputs)
	return p.checkChunk()
}

// addParameter appends a parameter. In a table design, what only the table can tell is left NaN.
func (p *Plan) addParameter(spec *sweepfile.Parameter, family *familyBuilder) error {
	a, err := newAxis(spec)
	if err != nil {
		return err
	}
	q := Parameter{Name: spec.Name, Unit: spec.Unit, Points: a.size, From: math.NaN(), To: math.NaN()}
	if q.Base, err = family.add(spec); err != nil {
		return err
	}
	if spec.Range != nil {
		q.From, q.To = spec.Range[0], spec.Range[1]
	} else if spec.Values != nil {
		q.From, q.To = slices.Min(spec.Values), slices.Max(spec.Values)
	}
	if q.Low, q.High = q.From, q.To; spec.Step > 0 && a.last != q.To {
		q.High = a.last
		p.notef("%s: steps of %g stop at %g, short of %g", spec.Place(), spec.Step, a.last, q.To)
	}
	if spec.Base != nil {
		q.Base = *spec.Base
	} else if math.IsNaN(q.Base) {
		q.Base = (q.From + q.To) / 2
	}
	p.Parameters, p.axes = append(p.Parameters, q), append(p.axes, a)
	return nil
}

func (p *Plan) countScenarios(samples int64) error {
	count := float64(samples) // exact up to the limit, and far past it no overflow wraps it round
	switch p.Design {
	case Grid:
		count = 1
		for _, a := range p.axes {
			count *= float64(a.size)
		}
	case OneAtATime:
		for k := range p.Parameters {
			q := &p.Parameters[k]
			if count += float64(q.Points); len(p.Parameters) > 1 {
				q.Low, q.High = min(q.Low, q.Base), max(q.High, q.Base)
			}
		}
	case Sobol:
		if len(p.Parameters) > sample.MaxSobolDimensions || samples > sample.MaxSobolPoints {
			return userinput.Errorf(`sweep: the sobol design has a limit of %d parameters and %d samples; use design = "lhs"`,
				sample.MaxSobolDimensions, sample.MaxSobolPoints)
		}
	}
	if count > sweepfile.MaxScenarios {
		size := strings.Replace(fmt.Sprintf("%.3g", count), "+Inf", "over 1e+308", 1)
		return userinput.Errorf(`the %s design gives %s scenarios, and the limit is %.0e; use fewer points, or sample them with design = "lhs"`,
			p.Design, size, float64(sweepfile.MaxScenarios))
	}
	p.Count = int64(count)
	return nil
}

func (p *Plan) noteIdleParameters() {
	for k, d := range p.Family.Directions {
		if len(d.RHS)+len(d.Cost)+len(d.Lower)+len(d.Upper) == 0 {
			p.notef("parameter %q changes nothing: what it names is infinite, or has a weight or a scaled value of 0", p.Parameters[k].Name)
		}
	}
}

func (p *Plan) checkChunk() error {
	const fixedColumns = 64 // bytes, roughly
	most := maxChunkBytes / int64(fixedColumns+8*(len(p.Parameters)+len(p.Outputs)))
	if min(int64(p.Chunk), p.Count) > most {
		return userinput.Errorf("sweep.chunk: the results of %d scenarios pass the limit of %d MiB for a chunk; use at most %d, or leave the key out",
			p.Chunk, maxChunkBytes>>20, most)
	}
	return nil
}
