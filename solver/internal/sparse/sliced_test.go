package sparse

import (
	"math/rand/v2"
	"testing"
)

func TestSlicedProductIsTheProduct(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	x := []float64{3, -1, 4, 1, -5, 9, 2}
	for lines := range 20 {
		m := Matrix{Start: []int32{0}}
		for range lines {
			for _, i := range r.Perm(len(x))[:r.IntN(len(x))] {
				m.Entries = append(m.Entries, Entry{int32(i), float64(r.IntN(9) - 4)})
			}
			m.EndLine()
		}
		y := make([]float64, lines)
		m.Slice().Multiply(y, x)
		for k, got := range y {
			if want := Dot(x, m.Line(int32(k))); got != want {
				t.Errorf("line %d of %d: got %v, want %v", k, lines, got, want)
			}
		}
	}
}
