package analysis

import (
	"fmt"
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
)

// In each chain the first link forces all the others to 1, yet a move of the last link by one
// needs a move of the first that is far below any tolerance.
func TestLongChainsHaveOneOptimum(t *testing.T) {
	for name, c := range map[string]struct{ link, bounds string }{
		"pairs":    {"a%[1]d + b%[1]d - a%[2]d <= 1; a%[1]d + b%[1]d - b%[2]d <= 1;", "a%[1]d <= 1; b%[1]d <= 1;"},
		"tripling": {"3 a%[1]d - a%[2]d <= 2; b%[2]d = 1;", "a%[1]d <= 1;"},
		"mirrored": {"2 a%[1]d - a%[2]d <= 1; 2 b%[1]d - b%[2]d >= 1;", "a%[1]d <= 1; b%[1]d >= 1;"},
	} {
		for _, links := range []int{5, 30, 55, 90} {
			rows, bounds := "a1 = 1; b1 = 1;", ""
			for k := 1; k < links; k++ {
				rows += fmt.Sprintf(c.link, k, k+1)
				bounds += fmt.Sprintf(c.bounds, k+1)
			}
			for extra, want := range map[string]bool{"": false, "a1 + spare <= 2;": true} {
				m := lptest.Parse(t, "min; 0 a1; st;"+rows+extra+"bounds;"+bounds)
				r := report(t, Request{Model: m})
				for _, v := range r.Variables {
					if !lptest.Near(float64(v.Value), 1, 1e-9) && v.Name != "spare" {
						t.Fatalf("%s, %d links: %s is %v", name, links, v.Name, v.Value)
					}
				}
				if got := r.AlternativeOptima; got == nil || *got != want {
					t.Errorf("%s, %d links and %q: alternative optima are not %v", name, links, extra, want)
				}
			}
		}
	}
}

func TestMoveThatWasRoundedAwayIsNotInTheFace(t *testing.T) {
	m := lptest.Parse(t, "min; 0 a; st; 2 a - b = 0; 2 b - c = 0; d - e = 0; bounds; a free; b free; c free; d free; e free")
	s, _ := solved(t, m)
	face := newOptimalFace(newOptimum(m, s))
	for _, c := range []struct {
		direction []float64
		want      bool
	}{{[]float64{1, 2, 4, 0, 0}, true}, {[]float64{0, 2, 4, 0, 0}, false}, {[]float64{1, 2, 4, 1e-15, 0}, true}} {
		if text := fmt.Sprint(c.direction); face.contains(c.direction) != c.want {
			t.Errorf("%s: want %v", text, c.want)
		}
	}
}
