package scenario

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/internal/sweepfile"
	"github.com/lpsweep/lpsweep/internal/table"
	"github.com/lpsweep/lpsweep/internal/userinput"
)

// readTable adds the parameters that the table's header implies, and checks and copies every row.
func (p *Plan) readTable(path, sheet string, family *familyBuilder, columns columnSet) (err error) {
	headings := newHeadings(p.Parameters, family)
	r, err := table.Open(path, sheet, headings.isKnown)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, r.Close()) }()
	p.Notes = append(p.Notes, r.Notes...)
	for _, warning := range r.Warnings {
		p.warnf("%s", warning)
	}
	declared := len(p.Parameters)
	layout, err := p.readHeader(r.Header, headings)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	layout.path = path
	var implied []*string
	for k := declared; k < len(p.Parameters); k++ {
		implied = append(implied, &p.Parameters[k].Name)
	}
	p.keepApart(columns, implied)
	p.Family = family.finish()
	if err := p.copyRows(r, &layout); err != nil {
		return err
	}
	for _, other := range layout.others[:min(len(layout.others), 10)] {
		if text := r.Header[other.column]; other.hasNumbers {
			p.notef("%s: column %q is taken for a saved index and is not read", path, text)
		} else {
			p.notef("%s: column %.100q holds no numbers and is not read%s", path, text, headings.hint(text))
		}
	}
	if p.Count == 0 {
		return userinput.Errorf("%s: the table has a header but no rows; add one for each scenario", path)
	}
	return nil
}

// tableLayout says which column of a table holds what. A column of -1 is absent.
type tableLayout struct {
	path       string
	parameters []int
	label      int
	others     []otherColumn
	headings   *headings
	lifts      map[infiniteValue]bool // those that have been checked
}

func (p *Plan) readHeader(header []string, headings *headings) (tableLayout, error) {
	layout := tableLayout{parameters: slices.Repeat([]int{-1}, len(p.Parameters)), label: -1, headings: headings, lifts: map[infiniteValue]bool{}}
	seen := map[string]string{}
	for column, text := range header {
		leading := len(seen) == 0
		if !headings.isKnown(text) && isPassedOver(text, leading) {
			continue
		}
		if _, _, hasTarget := cutTarget(text); !hasTarget && !headings.isKnown(text) {
			layout.others = append(layout.others, headings.newOther(text, column, leading))
			continue
		}
		h, err := headings.resolve(text)
		if err != nil {
			return layout, fmt.Errorf("column %.100q: %w", text, err)
		}
		if other, repeated := seen[h.name]; repeated {
			return layout, userinput.Errorf("columns %q and %q are the same; keep one", other, text)
		}
		switch seen[h.name] = text; {
		case h.effect != nil:
			if len(p.Parameters) == sweepfile.MaxParameters {
				return layout, userinput.Errorf("has more than the limit of %d parameters", sweepfile.MaxParameters)
			}
			spec := sweepfile.Parameter{Name: h.name, Effects: []sweepfile.Effect{*h.effect}}
			if err := p.addParameter(&spec, headings.family); err != nil {
				return layout, fmt.Errorf("column %q: %w", text, err)
			}
			layout.parameters = append(layout.parameters, column)
		case h.name == labelColumn:
			layout.label, p.Labelled = column, true
		default:
			layout.parameters[h.parameter] = column
		}
	}
	return layout, p.checkAbsent(layout, header)
}

// checkAbsent lets a parameter with no column rest at its base.
func (p *Plan) checkAbsent(layout tableLayout, header []string) error {
	if !slices.ContainsFunc(layout.parameters, func(column int) bool { return column >= 0 }) {
		for _, other := range layout.others {
			if !other.mayBeIndex || len(layout.others) == 1 {
				return layout.headings.refusal(header[other.column])
			}
		}
		return userinput.Errorf("no column holds values; %s", headingRule)
	}
	for k, q := range p.Parameters {
		if layout.parameters[k] >= 0 {
			continue
		}
		if math.IsNaN(q.Base) {
			return userinput.Errorf("there is no column for parameter %q among %.200q; add one, or give the parameter a base", q.Name, header[:min(len(header), 20)])
		}
		p.notef("the table has no column for parameter %q, which stays at its base of %g", q.Name, q.Base)
	}
	return nil
}

func (p *Plan) copyRows(r *table.Reader, layout *tableLayout) (err error) {
	p.rows = table.NewSpool(len(p.Parameters))
	values := make([]float64, len(p.Parameters))
	for k := range p.Parameters {
		q := &p.Parameters[k]
		values[k], q.Low, q.High = q.Base, math.Inf(1), math.Inf(-1)
	}
	totals := newTotalsFinder(layout, len(r.Header))
	for err = r.Next(); err == nil; err = r.Next() {
		label, err := p.readRow(r, layout, values)
		if err != nil {
			return totals.explain(r, err)
		}
		if err := errors.Join(totals.add(r, values, label), p.rows.Append(values, label)); err != nil {
			return err
		}
	}
	if err != io.EOF {
		return err
	}
	p.Count, p.tableHash = p.rows.Len(), p.rows.Seal()
	for k := range p.Parameters {
		p.finishRange(&p.Parameters[k])
	}
	return totals.finish(p)
}

// readRow sets the values that have a column, and widens the parameters' ranges by the finite ones.
func (p *Plan) readRow(r *table.Reader, layout *tableLayout, values []float64) (label string, err error) {
	if p.Labelled {
		label, err = r.Text(layout.label)
		if err != nil {
			return "", err
		}
	}
	for i := range layout.others {
		other := &layout.others[i]
		if err := r.Check(other.column); err != nil {
			return "", err
		}
		if r.HoldsNumber(other.column) && !other.takesNumber(r.Peek(other.column), p.rows.Len()) {
			return "", fmt.Errorf("%s: %w", layout.path, layout.headings.refusal(r.Header[other.column]))
		}
	}
	for k, column := range layout.parameters {
		if column >= 0 {
			values[k], err = r.Number(column)
			if err != nil {
				return "", err
			}
		}
		if v := (infiniteValue{k, values[k]}); !math.IsInf(v.value, 0) {
			q := &p.Parameters[k]
			q.Low, q.High = min(q.Low, v.value), max(q.High, v.value)
		} else if !layout.lifts[v] {
			if err := checkNoLimit(&p.Family, v); err != nil {
				return "", r.CellError(column, err)
			}
			layout.lifts[v] = true
		}
	}
	return label, nil
}

func (p *Plan) fillFromTable(b *Block) error {
	if p.rows == nil {
		return errors.New("scenario: a decoded plan does not hold its table; send blocks with it")
	}
	return p.rows.Read(b.First, b.Len, b.Values, b.Labels)
}
