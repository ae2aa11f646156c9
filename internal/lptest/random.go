package lptest

import (
	"math"
	"math/rand/v2"

	"github.com/lpsweep/lpsweep/model"
)

// Rand returns the random numbers of a seed.
func Rand(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }

// Shape says what kind of model Random makes.
type Shape struct {
	Rows, Variables int
	Density         float64 // the share of the matrix that is not zero
	Solvable        bool    // the model has an optimum; otherwise any status may come out
	Degenerate      bool    // many rows meet in one point, many costs tie, and some rows repeat
}

// Random returns a model in small integers, so that exact arithmetic on it is cheap. It has either
// sense and every kind of row and bound. A primal point and a set of duals are drawn first, and
// sides and costs are fitted to them: if both are feasible there is an optimum.
func Random(r *rand.Rand, shape Shape) *model.Model {
	d := drawing{r, shape}
	b := model.Builder{Sense: model.Sense(r.IntN(2)), Constant: d.integer(9)}
	point, costs := make([]float64, shape.Variables), make([]float64, shape.Variables)
	for j := range point {
		lower, upper := 0.0, math.Inf(1)
		if point[j] = d.gap(); r.IntN(2) == 0 {
			point[j] = d.integer(5)
			lower, upper = d.limitsAround(point[j])
		}
		b.AddVariable("", 0, lower, upper)
		costs[j] = d.multiplier(lower, upper)
	}
	var terms []model.Term
	for range shape.Rows {
		if !shape.Degenerate || r.IntN(8) > 0 {
			terms = d.terms()
		}
		activity := d.slip()
		for _, term := range terms {
			activity += term.Weight * point[term.Index]
		}
		lower, upper := d.limitsAround(activity)
		b.AddRow("", lower, upper, terms)
		dual := d.multiplier(lower, upper)
		for _, term := range terms {
			costs[term.Index] += dual * term.Weight
		}
	}
	m := must(&b)
	for j, cost := range costs {
		m.Cost[j] = sign(m)*(cost+d.slip()) + 0
	}
	return m
}

type drawing struct {
	*rand.Rand
	Shape
}

func (d drawing) integer(size int) float64 { return float64(d.IntN(2*size+1) - size) }

// gap is a distance from a limit.
func (d drawing) gap() float64 {
	if d.Degenerate && d.IntN(4) > 0 {
		return 0
	}
	return float64(d.IntN(8))
}

// slip now and then spoils the fit, unless the model must be solvable.
func (d drawing) slip() float64 {
	if d.Solvable || d.IntN(3) > 0 {
		return 0
	}
	return d.integer(12)
}

func (d drawing) terms() (terms []model.Term) {
	size := 6
	if d.Degenerate {
		size = 2
	}
	for j := range d.Variables {
		if weight := d.integer(size); weight != 0 && d.Float64() < d.Density {
			terms = append(terms, model.Term{Index: j, Weight: weight})
		}
	}
	return terms
}

func (d drawing) limitsAround(value float64) (lower, upper float64) {
	switch d.IntN(10) {
	case 0:
		return math.Inf(-1), math.Inf(1)
	case 1:
		return value, value
	case 2, 3:
		return value - d.gap(), value + d.gap()
	case 4, 5, 6:
		return math.Inf(-1), value + d.gap()
	}
	return value - d.gap(), math.Inf(1)
}

// multiplier draws a dual or a reduced cost, for minimizing, that leans on no missing limit.
func (d drawing) multiplier(lower, upper float64) (value float64) {
	if !math.IsInf(lower, 0) {
		value += d.gap()
	}
	if !math.IsInf(upper, 0) {
		value -= d.gap()
	}
	return value
}
