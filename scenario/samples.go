package scenario

import "github.com/lpsweep/lpsweep/internal/sample"

func (p *Plan) fillSamples(b *Block) {
	if len(b.Values) <= sample.CurveDimensions {
		p.drawAlongCurve(b)
	} else {
		p.draw(b.Values, b.First)
	}
	for k, column := range b.Values {
		if a := &p.axes[k]; a.size > 0 {
			for s, u := range column {
				column[s] = a.quantile(u)
			}
			continue
		}
		low, high := p.Parameters[k].Low, p.Parameters[k].High
		for s, u := range column {
			column[s] = min(low+float64(u*(high-low)), high) // the conversion forbids fusing
		}
	}
}

// draw fills columns with the points of the unit cube from draw number first on.
func (p *Plan) draw(columns [][]float64, first int64) {
	for k, column := range columns {
		switch p.Design {
		case LHS:
			sample.Latin(column, p.seed, k, first, p.Count)
		case Sobol:
			sample.Sobol(column, p.seed, k, first)
		default:
			sample.Random(column, p.seed, k, first)
		}
	}
}

// drawAlongCurve draws each window that b overlaps, and takes b's part of it in the curve's order.
func (p *Plan) drawAlongCurve(b *Block) {
	window := make([][]float64, len(b.Values))
	for done := 0; done < b.Len; {
		skip := (b.First + int64(done)) % sample.Window
		first := b.First + int64(done) - skip
		for k := range window {
			window[k] = resized(window[k], int(min(sample.Window, p.Count-first)))
		}
		p.draw(window, first)
		order := sample.AlongCurve(window)[skip:]
		order = order[:min(len(order), b.Len-done)]
		for k, column := range b.Values {
			for s, drawn := range order {
				column[done+s] = window[k][drawn]
			}
		}
		done += len(order)
	}
}
