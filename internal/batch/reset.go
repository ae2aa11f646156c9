package batch

import "github.com/lpsweep/lpsweep/scenario"

// Reset sizes the result columns for b.Input.Len rows of the plan and empties Reasons.
// It reuses b's memory and does not clear it.
func (b *Batch) Reset(plan *scenario.Plan) {
	n := b.Input.Len
	b.Status = resize(b.Status, n)
	b.Objective = resize(b.Objective, n)
	b.Reason = resize(b.Reason, n)
	b.Reasons = b.Reasons[:0]
	b.Iterations = resize(b.Iterations, n)
	b.Basis = resize(b.Basis, n)
	b.Residual = resize(b.Residual, n)
	b.Outputs = resize(b.Outputs, len(plan.Outputs))
	for k := range b.Outputs {
		b.Outputs[k] = resize(b.Outputs[k], n)
	}
}

func resize[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}

// RowBytes returns the size of one optimal row in the results, without the text of its label.
func RowBytes(plan *scenario.Plan) int {
	// scenario, status (offset and text), objective, reason (offset), iterations, basis, residual
	const fixed = 8 + 4 + len("optimal") + 8 + 4 + 4 + 8 + 4
	size := fixed + 8*(len(plan.Parameters)+len(plan.Outputs))
	if plan.Labelled {
		size += 4
	}
	if plan.Weighted {
		size += 8
	}
	return size
}
