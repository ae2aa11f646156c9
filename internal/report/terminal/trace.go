package terminal

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/lpsweep/lpsweep/internal/analysis"
	"github.com/lpsweep/lpsweep/internal/words"
)

const (
	shownOutputs = 8  // columns, of those that change
	shownRegions = 30 // the largest
)

// WriteTrace shows the pieces or regions of a trace.
func WriteTrace(w io.Writer, t *analysis.Trace) error {
	p := newPage(w)
	var axes []string
	for _, axis := range t.Parameters {
		axes = append(axes, strings.TrimSpace(fmt.Sprintf("%s from %s to %s %s", axis.Name, number(axis.From), number(axis.To), axis.Unit)))
	}
	count := words.Counted(len(t.Pieces), "piece")
	if t.Pieces == nil {
		count = words.Counted(len(t.Regions), "region")
	}
	p.linef(bold, "%s: %s", strings.Join(axes, ", "), count)
	if len(t.At) > 0 {
		p.linef(plain, "At %s", assignments(t.At))
	}
	if t.Pieces != nil {
		p.pieces(t.Pieces)
		p.outputs(t)
	} else {
		p.regions(t)
	}
	return p.Flush()
}

func (p *page) pieces(pieces []analysis.Piece) {
	rows := make([][]string, len(pieces))
	for k, piece := range pieces {
		rows[k] = []string{number(piece.From), number(piece.To)}
		if piece.Stretch == nil {
			rows[k] = append(rows[k], piece.Status, "", "", piece.Reason)
			continue
		}
		change := ""
		if len(piece.Enters) > 0 {
			change = listed(piece.Enters, 3) + " in; " + listed(piece.Leaves, 3) + " out"
		}
		if len(piece.Enters) == 1 && slices.Equal(piece.Enters, piece.Leaves) {
			change = piece.Enters[0] + " to its other bound"
		}
		rows[k] = append(rows[k], number(piece.ObjectiveFrom), number(piece.ObjectiveTo), span(piece.SlopeFrom, piece.SlopeTo), change)
	}
	p.table("rrrrrl", []string{"From", "To", "Objective from", "Objective to", "Slope", "What changes"}, rows)
}

// span gives one number if the two look the same.
func span(from, to float64) string {
	if number(from) == number(to) {
		return number(from)
	}
	return number(from) + " to " + number(to)
}

// outputs has a row for each end of each piece, but one for two ends that agree.
func (p *page) outputs(t *analysis.Trace) {
	var rows [][]string
	for _, piece := range t.Pieces {
		if piece.Stretch != nil {
			rows = append(rows, outputRow(piece.From, piece.OutputsFrom), outputRow(piece.To, piece.OutputsTo))
		}
	}
	columns, headings, hidden := []int{0}, []string{t.Parameters[0].Name}, 0
	for k, name := range t.Outputs {
		changes := slices.ContainsFunc(rows, func(row []string) bool { return row[k+1] != rows[0][k+1] })
		if isSlope := strings.HasPrefix(name, "slope_"); changes && !isSlope && len(columns) <= shownOutputs {
			columns, headings = append(columns, k+1), append(headings, name)
		} else if changes && !isSlope {
			hidden++
		}
	}
	if len(columns) == 1 {
		return
	}
	for _, row := range rows {
		for to, from := range columns {
			row[to] = row[from]
		}
	}
	for k := range rows {
		rows[k] = rows[k][:len(columns)]
	}
	p.table(strings.Repeat("r", len(columns)), headings, slices.CompactFunc(rows, slices.Equal))
	if hidden > 0 {
		p.gap()
		p.linef(plain, "Not shown: %s. See --json or --out.", words.Counted(hidden, "more changing output"))
	}
}

func outputRow(at float64, outputs analysis.Values) []string {
	row := []string{number(at)}
	for _, output := range outputs {
		row = append(row, number(output.Value))
	}
	return row
}

func (p *page) regions(t *analysis.Trace) {
	regions := slices.Clone(t.Regions)
	slices.SortStableFunc(regions, func(a, b analysis.Region) int { return cmp.Compare(b.Share, a.Share) })
	var rows [][]string
	shares := map[string]float64{}
	for k, r := range regions {
		if shares[r.Status] += r.Share; k < shownRegions {
			rows = append(rows, regionRow(r))
		}
	}
	var summary []string
	for _, status := range []string{"optimal", "infeasible", "unbounded"} {
		if shares[status] > 0 {
			summary = append(summary, percent(shares[status])+" "+status)
		}
	}
	p.linef(plain, "Of the area, %s.", strings.Join(summary, ", "))
	p.table("rrrrl", []string{"Area", "Objective", "Slope " + t.Parameters[0].Name, "Slope " + t.Parameters[1].Name, "Vertices"}, rows)
	if hidden := len(regions) - len(rows); hidden > 0 {
		p.gap()
		p.linef(plain, "Not shown: %s. See --json or --out.", words.Counted(hidden, "smaller region"))
	}
}

func percent(share float64) string { return digits(100*share, 4) + "%" }

func regionRow(r analysis.Region) []string {
	var vertices []string
	var columns [3][]float64 // the objective and its two slopes
	for k, v := range r.Vertices {
		if vertices = append(vertices, "("+digits(v[0], 6)+", "+digits(v[1], 6)+")"); r.Slopes != nil {
			for c, x := range []float64{*r.Objectives[k], r.Slopes[k][0], r.Slopes[k][1]} {
				columns[c] = append(columns[c], x)
			}
		}
	}
	row := []string{percent(r.Share), r.Status, "", "", listed(vertices, 6)}
	for c, values := range columns {
		if values != nil {
			row[1+c] = span(slices.Min(values), slices.Max(values))
		}
	}
	return row
}
