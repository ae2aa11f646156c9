package squeeze

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"testing"
)

// columns makes stretches of every kind that results hold, and of noise.
func columns(random *rand.Rand, stretches, longest int) (data []byte) {
	for range stretches {
		kind, start, slope := random.IntN(6), random.Float64(), random.NormFloat64()
		for i := range random.IntN(longest) {
			word := [...]uint64{
				0, math.Float64bits(start), math.Float64bits(start + slope*float64(i)/1000),
				uint64(i) * 14, math.Float64bits(start * float64(i%7)), random.Uint64(),
			}[kind]
			data = binary.LittleEndian.AppendUint64(data, word)
		}
	}
	return data
}

func checkRoundTrip(t *testing.T, data []byte) {
	t.Helper()
	dirty := bytes.Repeat([]byte{0xA5}, len(data))
	if got, err := Expand(dirty, Append(nil, data), len(data)); err != nil || !bytes.Equal(got, data) {
		t.Fatalf("%d bytes came back changed: %v", len(data), err)
	}
}

func TestRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		data := columns(random, random.IntN(8), 1<<random.IntN(11))
		checkRoundTrip(t, data[:max(0, len(data)-random.IntN(9))])
	}
}

func TestSizes(t *testing.T) {
	const words = 10000
	random := rand.New(rand.NewPCG(3, 4))
	for _, c := range []struct {
		name string
		word func(i int) uint64
		most int
	}{
		{"constant", func(int) uint64 { return 42 }, 32},
		{"counting", func(i int) uint64 { return uint64(i) }, 32},
		{"periodic", func(i int) uint64 { return math.Float64bits(math.Sqrt(float64(i % 7))) }, 128},
		{"linear", func(i int) uint64 { return math.Float64bits(1 + float64(i)/999) }, words + 128},
		{"noise", func(int) uint64 { return random.Uint64() }, 8*words + 8},
	} {
		var data []byte
		for i := range words {
			data = binary.LittleEndian.AppendUint64(data, c.word(i))
		}
		if size := len(Append(nil, data)); size > c.most {
			t.Errorf("%s: %d bytes, want at most %d", c.name, size, c.most)
		}
	}
}

func TestCutOrOversizedInputIsRefused(t *testing.T) {
	data := columns(rand.New(rand.NewPCG(5, 6)), 12, 100)
	packed := Append(nil, data)
	for n := range packed {
		if _, err := Expand(nil, packed[:n], len(data)); err == nil {
			t.Fatalf("accepted the first %d of %d bytes", n, len(packed))
		}
	}
	if _, err := Expand(nil, packed, len(data)-1); err == nil {
		t.Error("went past the limit")
	}
}

func FuzzExpand(f *testing.F) {
	f.Add(Append(nil, columns(rand.New(rand.NewPCG(7, 8)), 10, 50)))
	f.Fuzz(func(t *testing.T, data []byte) {
		checkRoundTrip(t, data)
		if expanded, err := Expand(nil, data, 1<<16); err == nil {
			checkRoundTrip(t, expanded)
		}
	})
}
