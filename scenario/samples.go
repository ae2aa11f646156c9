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

// window is the draws that are numbered along one curve. It never changes once made.
type window struct {
	first int64
	draws [][]float64 // by parameter
	order []int32
}

// windowOf returns the window that holds scenario n. The last is kept, as it serves many chunks.
func (p *Plan) windowOf(n int64) *window {
	first := n - n%sample.Window
	if w := p.lastWindow.Load(); w != nil && w.first == first {
		return w
	}
	w := &window{first: first, draws: make([][]float64, len(p.Parameters))}
	for k := range w.draws {
		w.draws[k] = make([]float64, min(sample.Window, p.Count-first))
	}
	p.draw(w.draws, first)
	w.order = sample.AlongCurve(w.draws)
	p.lastWindow.Store(w)
	return w
}

// drawAlongCurve takes b's part of each window that it overlaps, in the curve's order.
func (p *Plan) drawAlongCurve(b *Block) {
	for done := 0; done < b.Len; {
		next := b.First + int64(done)
		w := p.windowOf(next)
		order := w.order[next-w.first:]
		order = order[:min(len(order), b.Len-done)]
		for k, column := range b.Values {
			for s, drawn := range order {
				column[done+s] = w.draws[k][drawn]
			}
		}
		done += len(order)
	}
}
