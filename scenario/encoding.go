package scenario

import (
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/zeebo/xxh3"

	"github.com/lpsweep/lpsweep/model"
)

// The marks change whenever the layout does, or the scenarios that a plan yields.
const (
	planMark  = "lpsweep plan 1"
	blockMark = "lpsweep block 1"
)

// MarshalBinary encodes the plan, but for its notes and a table's rows. Equal plans give equal bytes.
func (p *Plan) MarshalBinary() ([]byte, error) {
	if p.Family.Origin == nil {
		return nil, errors.New("scenario: the plan has no model")
	}
	w := p.newWriter()
	p.wireContent(w)
	p.wireTitles(w)
	return w.data, nil
}

// UnmarshalBinary decodes and checks a plan. It can Fill for every design but a table.
func (p *Plan) UnmarshalBinary(data []byte) error {
	w := &wire{data: data, reading: true}
	if !w.header(planMark) {
		return errors.New("scenario: not a plan that this version of lpsweep reads")
	}
	q := Plan{Family: model.Family{Origin: new(model.Model)}, base: new(model.Model), lastWindow: new(atomic.Pointer[window])}
	q.wireContent(w)
	q.wireTitles(w)
	if !w.complete() {
		return errors.New("scenario: damaged plan: wrong length")
	}
	base := *q.Family.Origin
	base.Cost, base.Lower, base.Upper = q.base.Cost, q.base.Lower, q.base.Upper
	base.RowLower, base.RowUpper = q.base.RowLower, q.base.RowUpper
	q.base = &base
	if err := q.validate(); err != nil {
		return fmt.Errorf("scenario: damaged plan: %w", err)
	}
	for k := range q.axes {
		q.axes[k].setShares(q.axes[k].shares)
	}
	*p = q
	return nil
}

// Fingerprint returns 32 hexadecimal digits that stand for all that decides the results, a table's
// content included. Paths, comments, layout and the encodings of files do not count.
func (p *Plan) Fingerprint() string {
	w := p.newWriter()
	p.wireContent(w)
	sum := xxh3.Hash128(w.data).Bytes()
	return hex.EncodeToString(sum[:])
}

func (p *Plan) newWriter() *wire {
	m := p.Family.Origin
	w := &wire{data: make([]byte, 0, 1024+12*len(m.A.Value)+80*m.NumVariables()+64*m.NumRows())}
	w.header(planMark)
	return w
}

// wireTitles moves the names that may come from a path, and decide no result.
func (p *Plan) wireTitles(w *wire) {
	wireText(w, &p.Name)
	wireText(w, &p.Family.Origin.Name)
	wireText(w, &p.Family.Origin.ObjectiveName)
}

func (p *Plan) wireContent(w *wire) {
	p.wireFamily(w)
	wireText(w, &p.Design)
	wireInt(w, &p.Count)
	wireInt(w, &p.seed)
	wireText(w, &p.tableHash)
	w.bool(&p.Labelled)
	w.bool(&p.Weighted)
	wireInt(w, &p.Chunk)
	wireInt(w, &p.IterationLimit)
	wireList(w, &p.Parameters, 43, func(q *Parameter) {
		wireText(w, &q.Name)
		wireText(w, &q.Unit)
		w.float(&q.Base, &q.Low, &q.High, &q.From, &q.To)
		wireInt(w, &q.Points)
	})
	wireList(w, &p.axes, 35, func(a *axis) {
		w.floats(&a.list, &a.shares)
		w.float(&a.start, &a.stride, &a.divisor, &a.last)
		wireInt(w, &a.size)
	})
	wireList(w, &p.Outputs, 5, func(o *Output) {
		wireText(w, &o.Kind)
		wireText(w, &o.Column)
		wireText(w, &o.Subject)
		wireInt(w, &o.Index)
		w.terms(&o.Terms)
	})
}

func (p *Plan) wireFamily(w *wire) {
	origin := p.Family.Origin
	wireInt(w, &origin.Sense)
	w.float(&origin.Constant)
	w.texts(&origin.VariableNames)
	w.texts(&origin.RowNames)
	w.int32s(&origin.A.Start)
	w.int32s(&origin.A.Index)
	w.floats(&origin.A.Value)
	for _, m := range []*model.Model{origin, p.Model()} {
		w.floats(&m.Cost, &m.Lower, &m.Upper, &m.RowLower, &m.RowUpper)
	}
	wireList(w, &p.Family.Directions, 4, func(d *model.Direction) { w.terms(&d.RHS, &d.Cost, &d.Lower, &d.Upper) })
}

// MarshalBinary encodes the block.
func (b *Block) MarshalBinary() ([]byte, error) {
	w := &wire{data: make([]byte, 0, 64+(len(b.Values)+2)*(8*b.Len+8))}
	w.header(blockMark)
	b.wire(w)
	return w.data, nil
}

// UnmarshalBinary decodes a block, reusing its slices. After an error the block is empty.
func (b *Block) UnmarshalBinary(data []byte) error {
	w := &wire{data: data, reading: true}
	if w.header(blockMark) {
		if b.wire(w); w.complete() && b.isConsistent() {
			return nil
		}
	}
	*b = Block{}
	return errors.New("scenario: damaged block of scenarios")
}

func (b *Block) wire(w *wire) {
	wireInt(w, &b.First)
	wireInt(w, &b.Len)
	wireList(w, &b.Values, 1, func(column *[]float64) { w.floats(column) })
	w.texts(&b.Labels)
	w.floats(&b.Weights)
}

func (b *Block) isConsistent() bool {
	return b.First >= 0 && b.Len >= 0 &&
		!slices.ContainsFunc(b.Values, func(column []float64) bool { return len(column) != b.Len || slices.ContainsFunc(column, math.IsNaN) }) &&
		(len(b.Labels) == 0 || len(b.Labels) == b.Len) &&
		(len(b.Weights) == 0 || len(b.Weights) == b.Len)
}
