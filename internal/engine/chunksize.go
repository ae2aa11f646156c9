package engine

import (
	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/scenario"
)

// Work is in the solver's operations, of a few nanoseconds.
const (
	// leastChunkWork makes the messages about a chunk a small part of its cost.
	leastChunkWork = 2e7
	// mostChunkWork bounds what a crash loses, and how long the last worker runs alone.
	mostChunkWork = 2e9
	// sharedWork is the size of a run from which it is split for several workers, even at a cost.
	sharedWork = 5e8

	// cacheBytes keeps a chunk of a small model in the processor's cache from solve to send.
	cacheBytes = 1 << 20
	mostBytes  = 16 << 20
)

// chunkSize weighs the cost of starting a chunk against the gains of many: work for more
// workers, less to lose, and less memory. It never looks at the number of workers.
func chunkSize(plan *scenario.Plan, start *Start) int {
	if plan.Chunk > 0 {
		return int(min(int64(plan.Chunk), plan.Count))
	}
	rowBytes := int64(batch.RowBytes(plan))
	whole := estimateWork(plan, start, plan.Count)
	size := plan.Count
	for chunks := int64(2); size > 1; chunks *= 2 {
		smaller := alignToGrid(plan, (plan.Count-1)/chunks+1)
		work := estimateWork(plan, start, size)
		loss := estimateWork(plan, start, smaller) * float64(plan.Count) / float64(smaller) / whole
		must := size*rowBytes > mostBytes || work > mostChunkWork && loss < 2 ||
			whole > sharedWork && chunks <= 8 && loss < 1.5
		gains := size*rowBytes > cacheBytes || work > 2*leastChunkWork
		if !must && (!gains || loss > 1.08) {
			break
		}
		size = smaller
	}
	return int(size)
}

// alignToGrid rounds a size, by less than half, so that chunks of a grid are whole lines or planes.
func alignToGrid(plan *scenario.Plan, size int64) int64 {
	stride := int64(1)
	for k := len(plan.Parameters) - 1; k >= 0 && plan.Design == scenario.Grid; k-- {
		if stride*plan.Parameters[k].Points > size {
			break
		}
		stride *= plan.Parameters[k].Points
	}
	return (size + stride/2) / stride * stride
}

// estimateWork estimates the work of one chunk of the given size.
func estimateWork(plan *scenario.Plan, start *Start, size int64) float64 {
	costs := &start.costs
	if plan.Design != scenario.Grid {
		return costs.scenario * (float64(size) + 20)
	}
	b := boxAt(plan.Parameters, 0, size)
	work := b.arrange(costs)*float64(size)/float64(b.size) + 4*costs.solve
	for k, parameter := range plan.Parameters { // the way from the centre, at a jump's discount
		work += costs.step[k] * float64(parameter.Points) / 4
	}
	return work
}
