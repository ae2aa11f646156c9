package html

import "math"

// frontier is the trade-off between the objective and a column, from the best objective on: the
// scenarios that no other beats on both, if less of the column is better and if more is.
type frontier struct {
	Less []candidate `json:"less"`
	More []candidate `json:"more"`
}

type candidate struct {
	Scenario  int64  `json:"scenario"`
	Objective number `json:"objective"`
	Value     number `json:"value"`
}

// frontiers finds the frontier of each column that varies. It cuts the objective into bands and
// keeps each band's least and greatest value. One that beats all the better bands is on the
// frontier, so the points found are exact, though those between them are left out.
type frontiers struct {
	columns   []*column
	histogram *histogram
	bandOfBin []int
	bandOfRow []int // scratch; -1 without an optimum
}

func newFrontiers(columns []*column, h *histogram, cells int) *frontiers {
	f := &frontiers{histogram: h}
	if h == nil {
		return f
	}
	bands := max(8, min(cells/300/len(columns), 300))
	f.bandOfBin = h.bands(bands)
	for _, c := range columns {
		if c.Kind == objectiveKind || !c.varies() {
			continue
		}
		c.Frontier = &frontier{make([]candidate, 1+bands), make([]candidate, 1+bands)}
		for band := range 1 + bands {
			c.Frontier.Less[band].Value, c.Frontier.More[band].Value = noExtent.Low, noExtent.High
		}
		f.columns = append(f.columns, c)
	}
	return f
}

func (f *frontiers) add(c *chunk) {
	if len(f.columns) == 0 {
		return
	}
	f.bandOfRow = f.bandOfRow[:0]
	for row, objective := range c.objective {
		band := 0 // of the best objective alone, where every frontier begins
		if !c.solved[row] {
			band = -1
		} else if differ(objective, f.histogram.best) {
			band = 1 + f.bandOfBin[f.histogram.scale.bin(objective)]
		}
		f.bandOfRow = append(f.bandOfRow, band)
	}
	for _, column := range f.columns {
		values := c.values(column.position)
		f.compete(column.Frontier.Less, c, values, -1, column.noise())
		f.compete(column.Frontier.More, c, values, 1, column.noise())
	}
}

// compete keeps for each band the greatest value times sign, and of equal ones the best objective.
func (f *frontiers) compete(leaders []candidate, c *chunk, values []float64, sign, noise float64) {
	best := f.histogram.best
	for row, band := range f.bandOfRow {
		if band < 0 {
			continue
		}
		leader, value := &leaders[band], values[row]
		gain := sign * (value - float64(leader.Value))
		if gain < -noise || !finite(value) {
			continue
		}
		if gain > noise || math.Abs(c.objective[row]-best) < math.Abs(float64(leader.Objective)-best) {
			*leader = candidate{c.first + int64(row), number(c.objective[row]), number(value)}
		}
	}
}

func (f *frontiers) finish() {
	for _, c := range f.columns {
		c.Frontier.Less, c.Frontier.More = unbeaten(c.Frontier.Less, -1, c.noise()), unbeaten(c.Frontier.More, 1, c.noise())
	}
}

func unbeaten(leaders []candidate, sign, noise float64) []candidate {
	kept := leaders[:0]
	for _, c := range leaders {
		if !finite(float64(c.Value)) {
			continue
		}
		if last := len(kept) - 1; last < 0 || sign*float64(c.Value-kept[last].Value) > noise {
			kept = append(kept, c)
		}
	}
	return kept
}
