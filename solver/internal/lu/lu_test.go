package lu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpsweep/lpsweep/solver/internal/sparse"
)

// randomMatrix has an identity for its first columns, and then three times as many random ones.
func randomMatrix(r *rand.Rand, rows, perColumn int) *sparse.Matrix {
	a := &sparse.Matrix{Start: []int32{0}}
	for j := range 4 * rows {
		if j < rows {
			a.Entries = append(a.Entries, sparse.Entry{Index: int32(j), Value: 1})
		} else {
			for _, i := range r.Perm(rows)[:1+r.IntN(min(perColumn, rows))] {
				a.Entries = append(a.Entries, sparse.Entry{Index: int32(i), Value: r.NormFloat64()})
			}
		}
		a.EndLine()
	}
	return a
}

// ftranError is the largest entry of B x - (column j).
func ftranError(a *sparse.Matrix, rows int, j int32, x []sparse.Entry) float64 {
	residual := make([]float64, rows)
	sparse.Axpy(residual, -1, a.Line(j))
	for _, e := range x {
		sparse.Axpy(residual, e.Value, a.Line(e.Index))
	}
	return max(slices.Max(residual), -slices.Min(residual))
}

// btranError is the largest entry of Bᵀy - (unit vector of basic column j).
func btranError(a *sparse.Matrix, basic []int32, j int32, y []sparse.Entry) (worst float64) {
	dense := make([]float64, len(basic))
	sparse.Assign(dense, y)
	for _, k := range basic {
		worst = max(worst, math.Abs(sparse.Dot(dense, a.Line(k))-float64(sparse.Count(k == j))))
	}
	return worst
}

// Both loops of the pass down, on fresh, updated and copied factors, sparse and filled in.
func TestSolvesFollowTheBasis(t *testing.T) {
	for seed := range 60 {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		rows := 1 + r.IntN(150)
		a, basic := randomMatrix(r, rows, []int{2, 4, 40}[seed%3]), make([]int32, rows)
		for i := range basic {
			basic[i] = int32(i)
		}
		f := New(a, rows)
		var column, rho Vector
		for step := range 300 {
			if step == 0 || f.Stale(1e4) {
				if dependent, _ := f.Factorize(basic); len(dependent) > 0 {
					t.Fatalf("seed %d: a sound basis is called singular", seed)
				}
			}
			if step%7 == 0 {
				twin := New(a, rows)
				twin.CopyFrom(f)
				f = twin
			}
			entering := int32(r.IntN(a.Lines()))
			if slices.Contains(basic, entering) {
				continue
			}
			column.Expected, rho.Expected = 1e6*float32(r.IntN(2)), 1e6*float32(r.IntN(2))
			f.FtranEntering(entering, &column)
			leaving := slices.MaxFunc(column.Entries, func(p, q sparse.Entry) int {
				return int(math.Copysign(1, math.Abs(p.Value)-math.Abs(q.Value)))
			})
			f.BtranLeaving(leaving.Index, &rho)
			worst := max(ftranError(a, rows, entering, column.Entries), btranError(a, basic, leaving.Index, rho.Entries))
			if !(worst < 1e-7) {
				t.Fatalf("seed %d, step %d: off by %g after %d updates", seed, step, worst, f.Updates())
			}
			if math.Abs(leaving.Value) > 0.1 {
				f.Update(entering, leaving.Index, leaving.Value)
				basic[slices.Index(basic, leaving.Index)] = entering
			}
		}
	}
}

func TestDependentColumnsAreNamed(t *testing.T) {
	a := &sparse.Matrix{Start: []int32{0, 2, 4, 5}, Entries: []sparse.Entry{
		{Index: 0, Value: 1}, {Index: 1, Value: 2}, {Index: 0, Value: 2}, {Index: 1, Value: 4}, {Index: 2, Value: 1},
	}}
	dependent, uncovered := New(a, 3).Factorize([]int32{0, 1, 2})
	if len(dependent) != 1 || dependent[0] == 2 || len(uncovered) != 1 || uncovered[0] == 2 {
		t.Errorf("dependent columns %v, uncovered rows %v; want one of the first two of each", dependent, uncovered)
	}
}
