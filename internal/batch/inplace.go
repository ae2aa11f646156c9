package batch

import (
	"slices"

	"github.com/apache/arrow-go/v18/arrow"
)

// Encode returns the payload of b, which is valid until b changes or Encode is called again.
//
// Most chunks are of one size and all optimal, and so have one layout. After the first of them,
// b's numeric columns are the very buffers of that payload: the solver writes each value where it
// will be sent from, and encoding copies nothing.
func (e *Encoder) Encode(b *Batch) []byte {
	h, rows := e.begin(b), len(b.Status)
	switch {
	case h.Summary.Counts[Optimal] < int64(rows) || h.LabelBytes > 0 || rows < e.sharedRows:
		e.other = e.appendArranged(e.other[:0], &h, b)
		return e.other
	case rows > e.sharedRows:
		e.shared, e.sharedRows = e.appendArranged(nil, &h, b), rows
		e.share(b)
		return e.shared
	}
	body := e.shared[HeaderSize+len(e.prefix):]
	for i, c := range e.columns {
		if !e.buffers[i].text { // the texts are as they were
			e.fill(body, c, &e.buffers[i], b)
		}
	}
	h.seal(e.shared)
	return e.shared
}

// share makes b's numeric columns those of the shared payload, which holds their values.
func (e *Encoder) share(b *Batch) {
	body := e.shared[HeaderSize+len(e.prefix):]
	for i, c := range e.columns {
		switch data := e.buffers[i].data.of(body); c.role {
		case parameterRole:
			b.Input.Values[c.index] = view[float64](data)
		case weightRole:
			b.Input.Weights = view[float64](data)
		case objectiveRole:
			b.Objective = view[float64](data)
		case iterationsRole:
			b.Iterations = view[int32](data)
		case basisRole:
			b.Basis = view[int64](data)
		case residualRole:
			b.Residual = view[float32](data)
		case outputRole:
			b.Outputs[c.index] = view[float64](data)
		}
	}
}

// view has no spare capacity, so a column that grows moves out instead of running into the next.
func view[T arrow.NumericType](data []byte) []T { return slices.Clip(arrow.GetData[T](data)) }
