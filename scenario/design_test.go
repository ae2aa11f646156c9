package scenario

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
)

func TestValuesOfAnAxis(t *testing.T) {
	for keys, want := range map[string]string{
		"range = [0.7, 1.15]\npoints = 4":    "[0.7 0.85 1 1.15]",
		"range = [-1, 1]\npoints = 3e0":      "[-1 0 1]",
		"range = [0, 1]\npoints = 4":         "[0 0.3333333333333333 0.6666666666666666 1]",
		"range = [2, 2]\npoints = 1":         "[2]",
		"range = [0, 0.7]\nstep = 0.1":       "[0 0.1 0.2 0.3 0.4 0.5 0.6 0.7]",
		"range = [-0.3, 0.3]\nstep = 0.15":   "[-0.3 -0.15 0 0.15 0.3]",
		"range = [0, 1]\nstep = 0.3":         "[0 0.3 0.6 0.9]",
		"range = [0, 1]\nstep = 5":           "[0]",
		"range = [3, 3]\nstep = 1":           "[3]",
		"range = [1e-15, 3e-15]\npoints = 2": "[1e-15 3e-15]",
		"range = [-9e19, 9e19]\npoints = 3":  "[-9e+19 0 9e+19]",
		"values = [3, -0.0, 3, 1e-300]":      "[3 0 3 1e-300]",

		"range = [0, 1]\nstep = 0.3333333333333333":  "[0 0.3333333333333333 0.6666666666666666 1]",
		"range = [1000000.1, 1000000.3]\nstep = 0.1": "[1.0000001e+06 1.0000002e+06 1.0000003e+06]",
	} {
		p := load(t, shop+adding("t", keys))
		values, q := whole(t, p).Values[0], p.Parameters[0]
		if prints(t, keys, values, want); q.Low != slices.Min(values) || q.High != slices.Max(values) || q.Points != p.Count {
			t.Errorf("%s: described as %+v", keys, q)
		}
	}
}

func TestGridMovesTheLastParameterFastest(t *testing.T) {
	p := load(t, shop+adding("z", "values = [1, 2]\nweights = [3, 1]")+adding("a", "values = [7]")+adding("m", "range = [0, 3]\nstep = 1"))
	b := whole(t, p)
	prints(t, "values", b.Values, "[[1 1 1 1 2 2 2 2] [7 7 7 7 7 7 7 7] [0 1 2 3 0 1 2 3]]")
	prints(t, "weights", b.Weights, "[0.1875 0.1875 0.1875 0.1875 0.0625 0.0625 0.0625 0.0625]")
}

func TestTheEndOfTheLargestGrid(t *testing.T) {
	p := load(t, shop+adding("s", "range = [1, 1e6]\nstep = 1")+adding("t", "range = [1, 1e6]\npoints = 1e6"))
	prints(t, "values", fill(t, p, 1e12-2, 2).Values, "[[1e+06 1e+06] [999999 1e+06]]")
}

func TestOneAtATimeRestsTheOthersAtBase(t *testing.T) {
	p := load(t, shop+"[sweep]\ndesign = 'one-at-a-time'\n"+adding("s", "values = [1, 2]")+adding("t", "values = [4, 5, 6]\nbase = 9"))
	prints(t, "values", whole(t, p).Values, "[[1 2 0 0 0] [9 9 4 5 6]]")
	prints(t, "extent", []float64{p.Parameters[0].Low, p.Parameters[1].High, p.Parameters[1].To}, "[0 9 6]")
}

func sampled(design string, samples int) string {
	return fmt.Sprintf("%s[sweep]\ndesign = %q\nsamples = %d\n", shop, design, samples)
}

func TestSamplesFollowRangesAndWeights(t *testing.T) {
	const n = 4096
	for design, tolerance := range map[string]float64{"random": 120, "lhs": 0, "sobol": 0} {
		p := load(t, sampled(design, n)+adding("r", "range = [-8, 8]")+adding("v", "values = [0, 1, 2, 3]")+
			adding("w", "values = [0, 1, 2, 3, 4]\nweights = [0, 6, 0, 2, 0]"))
		b := whole(t, p)
		for k, shares := range [][]float64{slices.Repeat([]float64{1. / 16}, 16), {.25, .25, .25, .25}, {0, .75, 0, .25, 0}} {
			counts := make([]float64, len(shares))
			for _, x := range b.Values[k] {
				counts[int(x-p.Parameters[k].Low)]++
			}
			for i, share := range shares {
				if math.Abs(counts[i]-share*n) > tolerance*math.Ceil(share) {
					t.Errorf("%s: parameter %d has the counts %v", design, k, counts)
				}
			}
		}
		if p.Weighted {
			t.Errorf("%s: samples that are drawn by weight have a weight column too", design)
		}
	}
}

func manyParameters(n int, values string) string {
	var text strings.Builder
	for k := range n {
		text.WriteString(adding(fmt.Sprint("p", k), values))
	}
	return text.String()
}

func TestSobolAndLHSStratifyEachOfManyParameters(t *testing.T) {
	for _, design := range []string{"sobol", "lhs"} {
		for k, column := range whole(t, load(t, sampled(design, 64)+manyParameters(300, "range = [0, 64]"))).Values {
			for stratum, x := range slices.Sorted(slices.Values(column)) {
				if int(x) != stratum {
					t.Fatalf("%s: parameter %d has no sample in stratum %d", design, k, stratum)
				}
			}
		}
	}
}

// A user who keeps a seed expects the same scenarios from every version.
func TestSeedsKeepTheirSamples(t *testing.T) {
	for design, want := range map[string]string{
		"random": "[0.022221285313145822 0.1900971717255444]",
		"lhs":    "[0.49575371900287735 0.1452454448471707]",
		"sobol":  "[0.34494431398343295 0.41664012998808175]",
	} {
		theta, _ := load(t, sampled(design, 100)+"seed = 42\n"+manyParameters(6, "range = [0, 1]")).Scenario(37)
		prints(t, design, theta[4:], want)
	}
}

func TestSamplesAreNumberedAlongACurve(t *testing.T) {
	const count, piece = 40_000, 1024 // more than two windows
	plan := load(t, sampled("random", count)+manyParameters(2, "range = [0, 1]"))
	var all, part Block
	if err := errors.Join(plan.Fill(&all, 0, count), plan.Fill(&part, 16_000, 17_000)); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(part.Values[1], all.Values[1][16_000:33_000]) {
		t.Error("a block across windows differs from the whole")
	}
	if distinct := len(slices.Compact(slices.Sorted(slices.Values(all.Values[0])))); distinct != count {
		t.Errorf("%d distinct samples", distinct)
	}
	x, y := all.Values[0][:piece], all.Values[1][:piece]
	if area := (slices.Max(x) - slices.Min(x)) * (slices.Max(y) - slices.Min(y)); area > 0.2 {
		t.Errorf("a sixteenth of a window spreads over %.2f of the square", area)
	}
}

// everyDesign returns a plan of each design, of 60 scenarios.
func everyDesign(t testing.TB) (plans []*Plan) {
	spaced := adding("s", "range = [0, 1]\npoints = 3\nweights = [1, 2, 4]") + adding("t", "values = [5, 6, 7, 8]")
	drawn := adding("s", "range = [0, 1]") + adding("t", "values = [5, 6]\nweights = [1, 2]")
	rows := []string{"label,s,rhs:fix"}
	for i := range 60 {
		rows = append(rows, fmt.Sprintf("case %d,%d,%d", i, i*i, -i))
	}
	for _, sweep := range []string{
		shop + spaced + adding("u", "range = [1, 5]\nstep = 1") + "[output]\nrhs_ranges = '*'\ntotals.a = 'a*'",
		shop + "[sweep]\ndesign = 'one-at-a-time'\n" + spaced + adding("u", "range = [1, 53]\nstep = 1"),
		sampled("random", 60) + drawn, sampled("lhs", 60) + drawn, sampled("sobol", 60) + drawn,
		tabled + adding("s", ""),
	} {
		plans = append(plans, load(t, sweep, rows...))
	}
	return plans
}

func TestAnyStretchIsPartOfTheWhole(t *testing.T) {
	for _, p := range everyDesign(t) {
		all := whole(t, p)
		var group sync.WaitGroup
		for first := range 61 {
			group.Go(func() {
				var b Block
				for n := 60 - first; n >= 0; n-- {
					err := p.Fill(&b, int64(first), n)
					same := err == nil && b.Len == n && (!p.Weighted || slices.Equal(b.Weights, all.Weights[first:first+n])) &&
						(!p.Labelled || slices.Equal(b.Labels, all.Labels[first:first+n]))
					for k := range all.Values {
						same = same && slices.Equal(b.Values[k], all.Values[k][first:first+n])
					}
					if !same {
						t.Errorf("%s: %d scenarios from %d differ (%v)", p.Design, n, first, err)
					}
				}
			})
		}
		group.Wait()
		if _, err := p.Scenario(60); err == nil || p.Fill(all, 59, 2) == nil || p.Fill(all, -1, 1) == nil {
			t.Errorf("%s: scenarios past the ends are given", p.Design)
		}
	}
}

func TestDesignErrors(t *testing.T) {
	for want, sweep := range map[string]string{
		"gives 1.84e+19 scenarios, and the limit is 1e+12": shop + manyParameters(64, "values = [0, 1]"), // 0 in 64 bits
		"gives over 1e+308 scenarios":                      shop + manyParameters(30, "range = [0, 1]\npoints = 1e12"),
		"one-at-a-time design gives 2e+12":                 shop + "[sweep]\ndesign = 'one-at-a-time'\n" + manyParameters(2, "range = [0, 1]\npoints = 1e12"),
		"limit of 1024 parameters":                         sampled("sobol", 8) + manyParameters(1025, "range = [0, 1]"),
		"and 4294967296 samples":                           sampled("sobol", 1<<32+1) + adding("t", "range = [0, 1]"),
		"parameters.t: has 1 weight for 3 values":          shop + adding("t", "range = [0, 1]\nstep = 0.5\nweights = [1]"),
		"sweep.chunk: the results of 100000000 scenarios":  sampled("lhs", 1e9) + "chunk = 1e8\n" + adding("t", "range = [0, 1]"),
	} {
		refused(t, want, sweep)
	}
}

func BenchmarkFill(b *testing.B) {
	const chunk = 8000
	axes := manyParameters(2, "range = [0, 1]\npoints = 1000")
	for _, sweep := range []string{shop, sampled("random", 1e6), sampled("lhs", 1e6), sampled("sobol", 1e6), tabled} {
		p := load(b, sweep+axes, "p0,p1", strings.Repeat("0.25,0.75\n", 1e6))
		b.Run(string(p.Design), func(b *testing.B) {
			var block Block
			for b.Loop() {
				for first := int64(0); first < p.Count; first += chunk {
					if err := p.Fill(&block, first, chunk); err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
}
