package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// input is one of everything that a kernel reads.
type input struct {
	x, y, unit, lower, upper, dx, dLower, dUpper []float64
	state                                        []uint8
	marks                                        []uint64
	found                                        []int32
}

// newInput has x within its bounds, a third of it on one, and zeros, signed zeros and infinite bounds.
func newInput(r *rand.Rand, n int) *input {
	vector := func(value func(i int) float64) []float64 {
		v := make([]float64, n)
		for i := range v {
			v[i] = value(i)
		}
		return v
	}
	sparse := func(int) float64 { return r.NormFloat64() * float64(r.IntN(2)) }
	gap := func() float64 { return []float64{0, r.Float64(), math.Inf(1)}[r.IntN(3)] }
	in := &input{x: vector(sparse), dx: vector(sparse), dLower: vector(sparse), dUpper: vector(sparse)}
	in.unit = vector(func(int) float64 { return math.Ldexp(1, r.IntN(3)) })
	in.y = vector(func(i int) float64 { return in.x[i] * float64(r.IntN(3)) })
	in.lower = vector(func(i int) float64 { return in.x[i] - gap() })
	in.upper = vector(func(i int) float64 { return in.x[i] + gap() })
	in.state, in.marks = make([]uint8, n), make([]uint64, (n+63)/64)
	in.found = make([]int32, DrainRoom(len(in.marks)))
	for i := range n {
		in.state[i] = []uint8{0, 1, 2, 3, 7}[r.IntN(5)]
		if math.IsInf(in.lower[i], 0) {
			in.state[i] |= mayFall
		}
		if math.IsInf(in.upper[i], 0) {
			in.state[i] |= mayRise
		}
		if r.IntN(20) == 0 || i/64 == 1 {
			in.marks[i/64] |= 1 << (i % 64)
		}
	}
	return in
}

// kernels call each kernel. Those that write leave their output in y or marks.
var kernels = []struct {
	name string
	call func(in *input) any
}{
	{"Axpy", func(in *input) any { Axpy(in.y, 1e-3, in.x); return nil }},
	{"SubtractFrom", func(in *input) any { SubtractFrom(in.y, in.x); return nil }},
	{"Scale", func(in *input) any { return Scale(in.y, in.x, in.unit) }},
	{"Dot", func(in *input) any { return Dot(in.x, in.dx) }},
	{"Outside", func(in *input) any { return Outside(in.found, in.y, in.lower, in.upper, 2) }},
	{"Attractive", func(in *input) any { return Attractive(in.found, in.x, in.state, 2) }},
	{"Changed", func(in *input) any { return Changed(in.found, in.x, in.unit, in.y) }},
	{"Nonzero", func(in *input) any { return Nonzero(in.found, in.x) }},
	{"Drain", func(in *input) any { return Drain(in.found, in.marks) }},
	{"PrimalViolation", func(in *input) any { return PrimalViolation(in.y, in.lower, in.upper, in.state) }},
	{"DualViolation", func(in *input) any { return DualViolation(in.x, in.dx, in.state, 1) }},
	{"PrimalClosing", func(in *input) any {
		return PrimalClosing(in.x, in.lower, in.upper, in.dx, in.dLower, in.dUpper, -1, 1e-9)
	}},
	{"DualClosing", func(in *input) any { return DualClosing(in.x, in.dx, in.state, 1, 1e-9) }},
}

// withAVX2 runs f with the vector code on or off.
func withAVX2(on bool, f func()) {
	defer func(was bool) { useAVX2 = was }(useAVX2)
	useAVX2 = on
	f()
}

func TestVectorAndScalarGiveTheSameBits(t *testing.T) {
	if !useAVX2 {
		t.Skip("no AVX2")
	}
	for _, k := range kernels {
		for n := range 200 {
			var got [2]string
			for path := range got {
				in := newInput(rand.New(rand.NewPCG(uint64(n), 0)), n)
				withAVX2(path == 1, func() { got[path] = fmt.Sprint(k.call(in), in.y, in.marks) })
			}
			if got[0] != got[1] {
				t.Fatalf("%s of %d:\nscalar %s\nvector %s", k.name, n, got[0], got[1])
			}
		}
	}
}

func TestKernelsOnKnownValues(t *testing.T) {
	inf := math.Inf(1)
	x := []float64{0, 3, -2, 0, 5, 0, 0, 1, -4}
	lower, upper := slices.Repeat([]float64{-3}, 9), []float64{1, 1, 1, 1, inf, 1, 1, 1, 1}
	ones, zeros, basic := slices.Repeat([]float64{1}, 9), make([]float64, 9), slices.Repeat([]uint8{7}, 9)
	state := []uint8{1, 1, 1, 1, 2, 1, 1, 0, 2}
	found := func() []int32 { return make([]int32, DrainRoom(2)) }
	for want, got := range map[string]any{
		"55":            Dot(x, x),
		"[1 8]":         Outside(found(), x, lower, upper, 0.5),
		"[2 4]":         Attractive(found(), x, state, 0.5),
		"[1 2 4 7 8]":   Nonzero(found(), x),
		"[0 63 65 127]": Drain(found(), []uint64{1 | 1<<63, 2 | 1<<63}),
		"0.5":           PrimalViolation(x, lower, upper, basic),
		"2.5":           DualViolation(x, ones, state, 1),
		"1":             PrimalClosing(zeros, lower, upper, ones, zeros, zeros, 1, 0),
		"false":         Scale(make([]float64, 9), upper, ones),
	} {
		if fmt.Sprint(got) != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}

// BenchmarkKernels times both paths on vectors of 4,096 entries. It takes them in turn from a
// set too large for the processor to learn its branches by heart.
func BenchmarkKernels(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 0))
	var inputs [8]*input
	var marks [len(inputs)][]uint64
	for k := range inputs {
		inputs[k] = newInput(r, 4096)
		marks[k] = slices.Clone(inputs[k].marks)
	}
	for _, k := range kernels {
		for _, vector := range slices.Compact([]bool{false, useAVX2}) {
			b.Run(fmt.Sprintf("%s/avx2=%v", k.name, vector), func(b *testing.B) {
				withAVX2(vector, func() {
					for turn := 0; b.Loop(); turn = (turn + 1) % len(inputs) {
						copy(inputs[turn].marks, marks[turn])
						k.call(inputs[turn])
					}
				})
			})
		}
	}
}
