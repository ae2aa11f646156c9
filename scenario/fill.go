package scenario

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lpsweep/lpsweep/internal/userinput"
)

// Fill sets b to the n scenarios from number first on, reusing its slices. It may be called for
// any scenarios in any order, and concurrently for different blocks.
func (p *Plan) Fill(b *Block, first int64, n int) error {
	if first < 0 || n < 0 || first > p.Count-int64(n) {
		return fmt.Errorf("scenario: %d scenarios from number %d are not among the plan's %d", n, first, p.Count)
	}
	if len(p.axes) != len(p.Parameters) {
		return errors.New("scenario: the plan comes neither from Load nor from UnmarshalBinary")
	}
	b.resize(first, n, len(p.Parameters), p.Labelled, p.Weighted)
	switch p.Design {
	case Grid:
		p.fillGrid(b)
	case OneAtATime:
		p.fillOneAtATime(b)
	case Table:
		return p.fillFromTable(b)
	default:
		p.fillSamples(b)
	}
	return nil
}

// Scenario returns the parameter values of scenario n.
func (p *Plan) Scenario(n int64) (theta []float64, err error) {
	if n < 0 || n >= p.Count {
		return nil, userinput.Errorf("there is no scenario %d; they are numbered from 0 to %d", n, p.Count-1)
	}
	var b Block
	if err := p.Fill(&b, n, 1); err != nil {
		return nil, err
	}
	theta = make([]float64, len(b.Values))
	for k, column := range b.Values {
		theta[k] = column[0]
	}
	return theta, nil
}

func (b *Block) resize(first int64, n, parameters int, labelled, weighted bool) {
	b.First, b.Len = first, n
	b.Values = resized(b.Values, parameters)
	for k := range b.Values {
		b.Values[k] = resized(b.Values[k], n)
	}
	b.Labels, b.Weights = b.Labels[:0], b.Weights[:0]
	if labelled {
		b.Labels = resized(b.Labels, n)
	}
	if weighted {
		b.Weights = resized(b.Weights, n)
	}
}

func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func (p *Plan) fillGrid(b *Block) {
	var shares []float64
	if p.Weighted {
		shares = make([]float64, b.Len)
		fillConstant(b.Weights, 1)
	}
	run := int64(1) // how many scenarios in a row share a value of axis k
	for k := len(p.axes) - 1; k >= 0; k-- {
		a := &p.axes[k]
		fillCycle(b.Values[k], b.First, run, a.size, a.at)
		fillCycle(shares, b.First, run, a.size, a.share)
		for s, share := range shares {
			b.Weights[s] *= share
		}
		run *= a.size
	}
}

// fillCycle sets column[s] to value((first+s)/run mod size). It works out one period and copies it.
func fillCycle(column []float64, first, run, size int64, value func(int64) float64) {
	period := min(int64(len(column)), run*size)
	i, left := first/run%size, run-first%run
	for s := int64(0); s < period; left = run {
		end := min(s+left, period)
		column[s] = value(i)
		repeat(column[s:end], 1)
		if s, i = end, i+1; i == size {
			i = 0
		}
	}
	repeat(column, int(period))
}

// repeat fills column with copies of its first n entries.
func repeat(column []float64, n int) {
	for n < len(column) {
		n += copy(column[n:], column[:n])
	}
}

func fillConstant(column []float64, x float64) {
	if len(column) > 0 {
		column[0] = x
		repeat(column, 1)
	}
}

func (p *Plan) fillOneAtATime(b *Block) {
	start := int64(0) // the first scenario that moves parameter k
	for k, column := range b.Values {
		a := &p.axes[k]
		fillConstant(column, p.Parameters[k].Base)
		for n := max(start, b.First); n < min(start+a.size, b.First+int64(b.Len)); n++ {
			column[n-b.First] = a.at(n - start)
		}
		start += a.size
	}
}
