package html

import (
	"maps"
	"slices"
)

// spot says where a scenario lies.
type spot struct {
	Label  string  `json:"label,omitempty"`
	Values []limit `json:"values,omitempty"` // by parameter, if they are few
}

// places looks up the scenarios that the page names, which its subset need not hold.
type places struct {
	parameters []*column
	wanted     []int64 // ascending
	spots      map[int64]spot
}

func newPlaces(c *content) *places {
	p := &places{spots: map[int64]spot{}}
	if c.Run.Best != nil && c.Run.Worst != nil {
		p.spots[c.Run.Best.Scenario], p.spots[c.Run.Worst.Scenario] = spot{}, spot{}
	}
	for _, f := range c.Failures {
		p.spots[f.First] = spot{}
	}
	for _, column := range c.Columns {
		if column.isParameter() {
			p.parameters = append(p.parameters, column)
		}
		if column.Frontier != nil {
			for _, point := range slices.Concat(column.Frontier.Less, column.Frontier.More) {
				p.spots[point.Scenario] = spot{}
			}
		}
	}
	if len(p.parameters) > placeParameters {
		p.parameters = nil
	}
	p.wanted = slices.Sorted(maps.Keys(p.spots))
	return p
}

func (p *places) add(c *chunk) {
	for ; len(p.wanted) > 0 && p.wanted[0] < c.first+int64(len(c.solved)); p.wanted = p.wanted[1:] {
		row := int(p.wanted[0] - c.first)
		if row < 0 { // a number from run.json may be anything
			continue
		}
		var s spot
		if c.label != nil {
			s.Label = clip(c.label.Value(row), longestName)
		}
		for _, parameter := range p.parameters {
			s.Values = append(s.Values, limit(c.values(parameter.position)[row]))
		}
		p.spots[p.wanted[0]] = s
	}
}
