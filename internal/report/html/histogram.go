package html

import (
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/store"
)

const binsPerBar = 2048

// histogram is the distribution of the objective from best to worst, in bins fine enough for percentiles.
type histogram struct {
	best, worst float64
	scale       scale
	weight, sum []float64 // by bin
	total       float64
}

func newHistogram(run *store.Record) *histogram {
	if run.Best == nil || run.Worst == nil {
		return nil
	}
	bins := binsPerBar * max(5, min(int(math.Sqrt(float64(run.Scenarios))), 40))
	h := &histogram{best: run.Best.Objective, worst: run.Worst.Objective, weight: make([]float64, bins), sum: make([]float64, bins)}
	if !differ(h.best, h.worst) {
		h.worst = h.best
	}
	h.scale = newScale(h.best, h.worst, bins)
	return h
}

func (h *histogram) add(c *chunk) {
	for row, objective := range c.objective {
		if c.solved[row] {
			bin, weight := h.scale.bin(objective), c.weights[row]
			h.weight[bin] += weight
			h.sum[bin] += weight * objective
			h.total += weight
		}
	}
}

// spread is the page's view of a histogram, from the least objective to the greatest.
type spread struct {
	Shares []number `json:"shares"` // of bars of equal width
	P5     number   `json:"p5"`
	Median number   `json:"median"`
	P95    number   `json:"p95"`
}

func (h *histogram) spread() *spread {
	if h == nil || h.total == 0 {
		return nil
	}
	s := &spread{make([]number, len(h.weight)/binsPerBar), h.quantile(0.05), h.quantile(0.5), h.quantile(0.95)}
	for bin, weight := range h.weight {
		s.Shares[bin/binsPerBar] += number(weight / h.total)
	}
	if h.best > h.worst {
		slices.Reverse(s.Shares)
		s.P5, s.P95 = s.P95, s.P5
	}
	return s
}

// quantile returns the mean of the bin at the given share of the way from best to worst.
func (h *histogram) quantile(share float64) number {
	left := share * h.total
	for bin, weight := range h.weight {
		if left -= weight; left <= 0 && weight > 0 {
			return number(h.sum[bin] / weight)
		}
	}
	return number(h.worst)
}

// bands assigns each bin to one of n bands, which are narrow both where scenarios crowd and where
// they are few.
func (h *histogram) bands(n int) []int {
	bands, before := make([]int, len(h.weight)), 0.0
	for bin, weight := range h.weight {
		bands[bin] = min(int((before+float64(bin)/float64(len(bands)))/2*float64(n)), n-1)
		if weight > 0 {
			before += weight / h.total
		}
	}
	return bands
}
