package html

import (
	"encoding/json"
	"math"

	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/store"
)

// profile is the objective against one parameter, whatever the others do, in bins of the parameter.
type profile struct {
	scale      scale
	bins       []profileBin // those of the scale, between one for -inf and one for inf
	first, end int64        // the scenarios that count: one at a time, only those that move the parameter
}

type profileBin struct {
	count, solved int64
	parameterSum  float64
	sum, weight   float64 // of the objective
	objective     extent
}

// newProfile is for a parameter after others that have so many values in all.
func newProfile(p *store.ParameterRecord, run *store.Record, earlierPoints int64) *profile {
	const most, samplesPerBin, fewCases = 64, 80, 40
	bins := most
	// A mean needs some scenarios to settle, but a few cases are drawn one by one.
	if run.Design != scenario.Grid && p.Points == 0 && run.Scenarios > fewCases {
		bins = max(4, min(int(run.Scenarios/samplesPerBin), most/2))
	}
	profile := &profile{newScale(p.Low, p.High, bins), make([]profileBin, bins+2), 0, run.Scenarios}
	if run.Design == scenario.OneAtATime {
		profile.first, profile.end = earlierPoints, earlierPoints+p.Points
	}
	for i := range profile.bins {
		profile.bins[i].objective = noExtent
	}
	return profile
}

func (p *profile) binOf(x float64) *profileBin {
	switch {
	case math.IsInf(x, -1):
		return &p.bins[0]
	case math.IsInf(x, 1):
		return &p.bins[len(p.bins)-1]
	}
	return &p.bins[1+p.scale.bin(x)]
}

func (p *profile) add(c *chunk, values []float64) {
	for row := max(p.first-c.first, 0); row < min(p.end-c.first, int64(len(values))); row++ {
		x := values[row]
		bin := p.binOf(x)
		bin.count++
		bin.parameterSum += x
		if c.solved[row] {
			bin.solved++
			bin.sum += c.objective[row] * c.weights[row]
			bin.weight += c.weights[row]
			bin.objective.include(c.objective[row])
		}
	}
}

// influence is the part of the objective's variance that lies between the bins.
func (p *profile) influence() float64 {
	var sum, weight, squares float64
	for _, bin := range p.bins {
		sum, weight = sum+bin.sum, weight+bin.weight
	}
	for _, bin := range p.bins {
		if bin.weight > 0 {
			gap := bin.sum/bin.weight - sum/weight
			squares += bin.weight / weight * gap * gap
		}
	}
	return squares
}

func (p *profile) MarshalJSON() ([]byte, error) {
	type point struct {
		At     limit  `json:"at"`
		Count  int64  `json:"count"`
		Solved int64  `json:"solved"`
		Mean   number `json:"mean"`
		extent
	}
	points := []point{}
	for _, bin := range p.bins {
		if bin.count > 0 {
			at := bin.parameterSum / float64(bin.count)
			points = append(points, point{limit(at), bin.count, bin.solved, number(bin.sum / bin.weight), bin.objective})
		}
	}
	return json.Marshal(points)
}
