// Package html writes the report of a finished run: one page that needs no other file and no network.
//
// The page holds two kinds of data. Figures of the whole run (counts, ranges, means, frontiers) come
// from every scenario. Curves and maps are drawn by the page's scripts from a subset of the rows: a
// coarser grid, or a sample. Both are gathered in passes over the results, in memory that does not
// grow with the number of scenarios.
package html

import (
	"context"
	"io"

	"github.com/lpsweep/lpsweep/store"
)

const (
	mostDataBytes = 4_000_000 // with the scripts, a page stays under 5 MB
	mostCells     = 4_000_000 // in the subset; more make the page slow to open
	leastCells    = 20_000
)

// content is what the page's scripts read, apart from the subset's values.
type content struct {
	Run       *store.Record  `json:"run"`
	Weighted  bool           `json:"weighted"`
	Bases     int            `json:"bases"`
	MoreBases bool           `json:"moreBases"`
	Columns   []*column      `json:"columns"`
	Omitted   omitted        `json:"omitted"`
	Spread    *spread        `json:"spread"`
	Failures  []*failure     `json:"failures"`
	Places    map[int64]spot `json:"places"`
	Rows      *rows          `json:"rows"`
}

// Write writes the report of the results.
func Write(ctx context.Context, w io.Writer, results *store.Results) error {
	source, err := newSource(ctx, results)
	if err != nil {
		return err
	}
	whole, err := takeSurvey(source)
	if err != nil {
		return err
	}
	// How well the values compress is known only afterwards.
	for cells := mostCells; ; {
		content, err := gather(source, whole, cells)
		if err != nil {
			return err
		}
		data, err := pack(content)
		if err != nil {
			return err
		}
		if data.size() <= mostDataBytes || cells <= leastCells {
			return writePage(w, results.Record.Name, data)
		}
		cells = int(0.85 * float64(min(cells, data.cells)) * mostDataBytes / float64(data.size()))
	}
}

// gather collects the page's data, with about the given number of cells in the subset at most.
func gather(source *source, whole *survey, cells int) (*content, error) {
	run := *source.record
	run.Parameters, run.Outputs = nil, nil // the columns stand for them
	c := &content{
		Run: &run, Weighted: source.weight >= 0, Bases: len(whole.bases), MoreBases: len(whole.bases) == mostBases,
		Spread: whole.histogram.spread(), Failures: whole.failures.commonest(),
	}
	c.Columns, c.Omitted = chooseColumns(whole.columns)
	c.Rows = newRows(c.Columns, c.Failures, chooseSubset(source.record, c.Columns, cells))
	frontiers := newFrontiers(c.Columns, whole.histogram, cells)
	if err := source.scan(c.Rows.add, frontiers.add); err != nil {
		return nil, err
	}
	frontiers.finish()
	places := newPlaces(c)
	if err := source.scan(places.add); err != nil {
		return nil, err
	}
	c.Places = places.spots
	return c, nil
}
