package modelfile

import (
	"bytes"
	"slices"
	"strings"
	"testing"
)

// fuzzReader demands a valid model or an error with a line, and that a model survives being written.
func fuzzReader(f *testing.F, ending string, seeds []reading) {
	for _, c := range seeds {
		f.Add(c.file())
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, _, err := parse([]byte(text), ending, Options{Relax: true})
		if err != nil {
			if !strings.HasPrefix(err.Error(), "line ") {
				t.Fatalf("error without a line: %v", err)
			}
			return
		}
		if err := m.Validate(); err != nil {
			t.Fatal(err)
		}
		for _, target := range []string{".mps", ".lp"} {
			want, _, err := formats[target].adapt(m)
			if err != nil {
				return // repeated terms added up to 1e20
			}
			var written bytes.Buffer
			if err := formats[target].writeTo(&written, want); err != nil {
				t.Fatal(err)
			}
			got, _, err := parse(plainSymbols(written.Bytes()), target, Options{})
			if err != nil || describe(got) != describe(want) {
				t.Fatalf("wrote %s\nas %s\nand read %v, error %v", describe(want), &written, got, err)
			}
		}
	})
}

func FuzzMPS(f *testing.F) { fuzzReader(f, ".mps", mpsReadings) }
func FuzzLP(f *testing.F) {
	fuzzReader(f, ".lp", slices.Concat(lpReadings, nameReadings, writerReadings, causeReadings))
}
