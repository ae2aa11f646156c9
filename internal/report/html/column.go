package html

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/scenario"
)

// The most columns that a page holds, besides the objective.
const (
	mostParameters = 250
	mostOutputs    = 400
)

// The kinds of column that are not a scenario.OutputKind.
const (
	parameterKind = "parameter"
	objectiveKind = "objective"
)

// column is a parameter, the objective or an output, with its figures over every scenario that has
// a finite value for it.
type column struct {
	Name    string  `json:"name"`
	Kind    string  `json:"kind"`
	Subject string  `json:"subject"`
	Unit    string  `json:"unit,omitempty"`
	Base    float64 `json:"base,omitempty"`
	Points  int64   `json:"points,omitempty"`
	extent
	Mean     number `json:"mean"`
	NonZero  int64  `json:"nonZero"`
	Infinite int64  `json:"infinite,omitempty"`

	Profile  *profile  `json:"profile,omitempty"` // of a parameter
	Frontier *frontier `json:"frontier,omitempty"`

	position    int // in the schema
	parameter   int // that it is, or is the slope by; else -1
	sum, weight float64
}

// columnsOf lists the parameters, the objective and the outputs.
func columnsOf(s *source) []*column {
	var columns []*column
	add := func(position int, kind, name, subject string) *column {
		c := &column{
			Name: clip(name, longestName), Kind: kind, Subject: clip(subject, longestName),
			extent: noExtent, position: position, parameter: -1,
		}
		columns = append(columns, c)
		return c
	}
	parameters, points := map[string]int{}, int64(0)
	for k, p := range s.record.Parameters {
		c := add(s.firstParameter+k, parameterKind, p.Name, p.Name)
		c.Unit, c.Base, c.Points, c.parameter = clip(p.Unit, longestName), p.Base, p.Points, k
		c.Profile, parameters[p.Name] = newProfile(&p, s.record, points), k
		points += p.Points
	}
	add(s.objective, objectiveKind, batch.ObjectiveColumn, batch.ObjectiveColumn)
	for k, o := range s.record.Outputs {
		if c := add(s.firstOutput+k, string(o.Kind), o.Column, o.Subject); o.Kind == scenario.Slope {
			c.parameter = parameters[o.Subject]
		}
	}
	return columns
}

func (c *column) isParameter() bool { return c.Kind == parameterKind }

func (c *column) add(chunk *chunk) {
	values, always := chunk.values(c.position), c.isParameter()
	for row, x := range values {
		switch {
		case !always && !chunk.solved[row]:
		case !finite(x):
			c.Infinite++
		default:
			c.include(x)
			c.sum += x * chunk.weights[row]
			c.weight += chunk.weights[row]
			if math.Abs(x) > 1e-9 {
				c.NonZero++
			}
		}
	}
	c.Mean = number(c.sum / c.weight)
	if c.Profile != nil {
		c.Profile.add(chunk, values)
	}
}

func (c *column) varies() bool {
	return c.High > c.Low && (c.isParameter() || differ(float64(c.Low), float64(c.High)))
}

// noise is the largest difference between two of the column's values that may be only rounding.
func (c *column) noise() float64 { return 1e-9 * float64(max(-c.Low, c.High)) }

// omitted counts the columns that the page has no room for.
type omitted struct {
	Parameters int `json:"parameters"`
	Outputs    int `json:"outputs"`
}

// chooseColumns returns the columns that the page holds, in the order of the results.
func chooseColumns(all []*column) ([]*column, omitted) {
	objective := slices.IndexFunc(all, func(c *column) bool { return c.Kind == objectiveKind })
	parameters := highest(all[:objective], mostParameters, func(c *column) float64 {
		if !c.isCarried() {
			return -1
		}
		return c.Profile.influence()
	})
	chosen, shown := append(slices.Clone(parameters), all[objective]), map[int]bool{}
	for _, p := range parameters {
		shown[p.parameter] = true
	}
	var outputs []*column
	for _, c := range all[objective+1:] {
		if c.parameter < 0 {
			outputs = append(outputs, c)
		} else if shown[c.parameter] {
			chosen = append(chosen, c)
		}
	}
	// Columns that vary come first, and the kinds take turns.
	earlier := map[string]float64{}
	chosen = append(chosen, highest(outputs, mostOutputs, func(c *column) float64 {
		if !c.varies() {
			return math.Inf(-1)
		}
		earlier[c.Kind]++
		return -earlier[c.Kind]
	})...)
	left := objective - len(parameters)
	return chosen, omitted{left, len(all) - len(chosen) - left}
}

// highest returns the n columns of highest score, in their order. It scores each once, in order.
func highest(columns []*column, n int, score func(*column) float64) []*column {
	scores := make(map[*column]float64, len(columns))
	for _, c := range columns {
		scores[c] = score(c)
	}
	ranked := slices.Clone(columns)
	slices.SortStableFunc(ranked, func(a, b *column) int { return cmp.Compare(scores[b], scores[a]) })
	ranked = ranked[:min(n, len(ranked))]
	slices.SortFunc(ranked, func(a, b *column) int { return a.position - b.position })
	return ranked
}
