package batch_test

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/batch/batchtest"
)

// refill copies a batch into the memory that b has, as a plan and an engine do.
func refill(b, from *batch.Batch) {
	in := &b.Input
	in.First, in.Len, in.Labels = from.Input.First, from.Input.Len, from.Input.Labels
	in.Weights = append(in.Weights[:0], from.Input.Weights...)
	b.Status, b.Reason, b.Reasons = from.Status, from.Reason, from.Reasons
	b.Objective, b.Basis = append(b.Objective[:0], from.Objective...), append(b.Basis[:0], from.Basis...)
	b.Iterations, b.Residual = append(b.Iterations[:0], from.Iterations...), append(b.Residual[:0], from.Residual...)
	for k := range 2 {
		in.Values[k] = append(in.Values[k][:0], from.Input.Values[k]...)
		b.Outputs[k] = append(b.Outputs[k][:0], from.Outputs[k]...)
	}
}

func TestEncodingInPlaceGivesTheSameBytes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, labelled := range []bool{false, true} {
		plan := batchtest.Plan(1000)
		plan.Labelled = labelled
		encoder := batch.NewEncoder(plan)
		var kept, fresh batch.Batch
		batchtest.Fill(&kept, plan, 0, 1)
		for step := range 400 {
			batchtest.Fill(&fresh, plan, random.Int64N(900), 1+step/100+random.IntN(3))
			refill(&kept, &fresh)
			if !bytes.Equal(encoder.Encode(&kept), batch.NewEncoder(plan).Append(nil, &fresh)) {
				t.Fatalf("labelled %v, step %d: the payloads differ", labelled, step)
			}
		}
	}
}

func TestAnOptimalChunkIsNotCopied(t *testing.T) {
	plan := batchtest.Plan(1000)
	plan.Labelled = false
	var b batch.Batch
	batchtest.Fill(&b, plan, 0, 10)
	payload := batch.NewEncoder(plan).Encode(&b)
	before := bytes.Clone(payload)
	if b.Outputs[0][3]++; bytes.Equal(payload, before) {
		t.Error("the batch's columns are not the payload's")
	}
}
