package lptest

import (
	"math"
	"math/rand/v2"

	"github.com/lpsweep/lpsweep/model"
)

// Network returns a model of flows through balanced nodes, as in a metabolism: every row is an
// equation, every variable is boxed, few have a cost, and nearly every basis is degenerate.
func Network(r *rand.Rand, nodes int) *model.Model {
	b := model.Builder{Sense: model.Maximize}
	rows := make([][]model.Term, nodes)
	for j := range 2*nodes + r.IntN(nodes) {
		cost, lower, upper := 0.0, -100*float64(r.IntN(3)/2), 100.0
		ends := r.Perm(nodes)[:2+r.IntN(4)/3]
		if j < 2 || r.IntN(6) == 0 { // an exchange with the outside
			cost, upper, ends = float64(r.IntN(4)), float64(1+r.IntN(20)), ends[:1]
		}
		b.AddVariable("", cost, lower, upper)
		for k, i := range ends {
			rows[i] = append(rows[i], model.Term{Index: j, Weight: float64((1 - 2*((j+k)%2)) * (1 + r.IntN(5)/4))})
		}
	}
	for _, terms := range rows {
		b.AddRow("", 0, 0, terms)
	}
	return must(&b)
}

// Blend returns a recipe in short decimals: a quantity to make from feeds in fixed shares, and
// utilities that follow from the feeds. Its objective is the utilities' sum.
func Blend(r *rand.Rand) *model.Model {
	var b model.Builder
	feeds := 3 + r.IntN(8)
	mix := func(weight func(j int) float64) (terms []model.Term) {
		for j := range feeds {
			terms = append(terms, model.Term{Index: j, Weight: weight(j)})
		}
		return terms
	}
	for range feeds {
		b.AddVariable("", 0, 0, math.Inf(1))
	}
	quantity := float64(1+r.IntN(99)) * math.Pow10(r.IntN(8)-1)
	b.AddRow("", quantity, quantity, mix(func(int) float64 { return float64(1+r.IntN(300)) / 1000 }))
	for k := range 1 + r.IntN(feeds-1) {
		percent := 1 + r.IntN(100/feeds)
		b.AddRow("", 0, 0, mix(func(j int) float64 {
			if j == k {
				return float64(100-percent) / 100
			}
			return -float64(percent) / 100
		}))
	}
	for range 1 + r.IntN(3) {
		utility := model.Term{Index: b.AddVariable("", 1, 0, math.Inf(1)), Weight: -1}
		b.AddRow("", math.Inf(-1), 0, append(mix(func(int) float64 { return float64(r.IntN(90)-25) / 100 }), utility))
	}
	return must(&b)
}
