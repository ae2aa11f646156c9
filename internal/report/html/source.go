package html

import (
	"context"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/store"
)

// source reads the results, as often as asked.
type source struct {
	ctx     context.Context
	results *store.Results
	record  *store.Record

	// Positions in the schema. A parameter may be named label or weight where there is no such column.
	label, weight                    int // -1 without one
	status, objective, reason, basis int
	firstParameter, firstOutput      int
}

func newSource(ctx context.Context, results *store.Results) (*source, error) {
	schema := results.Schema
	find := func(name string) int { return schema.FieldIndices(name)[0] }
	s := &source{
		ctx: ctx, results: results, record: results.Record, label: -1, weight: -1,
		status: find(batch.StatusColumn), objective: find(batch.ObjectiveColumn),
		reason: find(batch.ReasonColumn), basis: find(batch.BasisColumn),
		firstParameter: 1, firstOutput: find(batch.ResidualColumn) + 1,
	}
	if s.status > 1 && schema.Field(1).Type.ID() == arrow.STRING {
		s.label, s.firstParameter = 1, 2
	}
	end := s.firstParameter + len(s.record.Parameters)
	if end == s.status-1 && schema.Field(end).Name == batch.WeightColumn {
		s.weight, end = end, end+1
	}
	if end != s.status || s.firstOutput+len(s.record.Outputs) != schema.NumFields() {
		return nil, userinput.Errorf("run.json in %s does not list the columns of scenarios.arrow; run the sweep again with --force", results.Dir())
	}
	return s, nil
}

// chunk is one record batch of the results.
type chunk struct {
	record         arrow.RecordBatch
	first          int64 // scenario
	objective      []float64
	basis          []int64
	weights        []float64
	solved         []bool        // has an optimum
	label          *array.String // nil without labels
	status, reason *array.String
}

func (c *chunk) values(position int) []float64 {
	return c.record.Column(position).(*array.Float64).Values()
}

// scan shows every chunk to each visitor, in scenario order.
func (s *source) scan(visitors ...func(*chunk)) error {
	var c chunk
	for record, err := range s.results.Batches() {
		if err == nil {
			err = s.ctx.Err()
		}
		if err != nil {
			return err
		}
		s.load(&c, record)
		for _, visit := range visitors {
			visit(&c)
		}
		c.first += record.NumRows()
	}
	return nil
}

func (s *source) load(c *chunk, record arrow.RecordBatch) {
	c.record = record
	c.objective, c.basis = c.values(s.objective), record.Column(s.basis).(*array.Int64).Values()
	c.status, c.reason = record.Column(s.status).(*array.String), record.Column(s.reason).(*array.String)
	if s.label >= 0 {
		c.label = record.Column(s.label).(*array.String)
	}
	if s.weight >= 0 {
		c.weights = c.values(s.weight)
	}
	for len(c.weights) < len(c.objective) {
		c.weights = append(c.weights, 1)
	}
	c.solved = c.solved[:0]
	for row := range c.objective {
		c.solved = append(c.solved, c.reason.IsNull(row))
	}
}
