package verify

import (
	"math"
	"slices"
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// Each wrong answer follows a right one, so that it meets the updates as well as the fresh sums.
func TestWrongOptimaFail(t *testing.T) {
	// The optimum is (1, 5), with duals -1 and 0 in standard form. The other variables are padding.
	m := lptest.Parse(t, "max; a + 2 b; st; a + b + c + d + e + f + g + h + i + j + k + l <= 6; a <= 3; bounds; b <= 5")
	padded := func(a, b float64) []float64 { return append([]float64{a, b}, make([]float64, 10)...) }
	states := slices.Concat([]standard.State{standard.Basic, standard.AtUpper},
		slices.Repeat([]standard.State{standard.AtLower}, 10), []standard.State{standard.AtUpper, standard.Basic})
	ones := slices.Repeat([]float64{1}, 12)
	c := New(standard.FromModel(m))
	residual := func(x, y []float64) float64 { return max(c.Primal(x, ones, states), c.Dual(y, ones, states)) }
	for name, wrong := range map[string][2][]float64{
		"past a row's side":      {padded(1+1e-5, 5), {-1, 0}},
		"off a binding row":      {padded(0.9, 5), {-1, 0}},
		"off the claimed bound":  {padded(2, 4), {-1, 0}},
		"not a number":           {padded(math.NaN(), 5), {-1, 0}},
		"huge":                   {padded(1e30, 5), {-1, 0}},
		"a basic variable gains": {padded(1, 5), {-1 + 1e-5, 0}},
		"a dual on a slack row":  {padded(1, 5), {-0.5, -0.5}},
		"an infinite dual":       {padded(1, 5), {math.Inf(-1), 0}},
	} {
		if got := residual(padded(1, 5), []float64{-1, 0}); got > 1e-12 || c.Objective() != -11 {
			t.Fatalf("the optimum has residual %g and objective %g", got, c.Objective())
		}
		if got := residual(wrong[0], wrong[1]); !(got > Tolerance) {
			t.Errorf("%s: residual %g", name, got)
		}
	}
}

func TestOnlyTrueProofsHold(t *testing.T) {
	pair := func(a, b float64) []sparse.Entry { return []sparse.Entry{{Index: 0, Value: a}, {Index: 1, Value: b}} }
	c := New(standard.FromModel(lptest.Parse(t, "min; a; st; a + b >= 4; a + b <= 3")))
	var proof Proof
	if !c.Infeasible(pair(1, -1), &proof) || proof.Margin != 1 {
		t.Errorf("the difference of the rows is refused: %+v", proof)
	}
	if c.Infeasible(pair(1, -0.5), &proof) || c.Infeasible(pair(1, -2), &proof) {
		t.Error("multipliers that prove nothing pass")
	}
	c = New(standard.FromModel(lptest.Parse(t, "max; a; st; a - b <= 1")))
	for want, rays := range map[bool][][]sparse.Entry{true: {pair(1, 1)}, false: {pair(1, 0.5), pair(0, 1), pair(-1, -1)}} {
		for _, ray := range rays {
			if _, holds := c.Unbounded(slices.Clone(ray)); holds != want {
				t.Errorf("ray %v: %v", ray, holds)
			}
		}
	}
}
