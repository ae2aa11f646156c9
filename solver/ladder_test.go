package solver_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/solver"
)

func TestFailedCheckClimbsTheLadder(t *testing.T) {
	for name, ladder := range map[string][]int{
		"no fault":                  {solver.WarmRung},
		"mended by refactorization": {solver.WarmRung, solver.RefineRung},
		"mended by wider bounds":    {solver.WarmRung, solver.RefineRung, solver.WidenRung},
		"mended by a cold solve":    {solver.WarmRung, solver.RefineRung, solver.WidenRung, solver.ColdRung},
	} {
		t.Run(name, func(t *testing.T) {
			s := track(t, lptest.Parse(t, joineryLP), solver.Options{})
			s.expect(optimalAt(28))
			var climbed []int
			s.InjectFault(func(rung int) bool {
				climbed = append(climbed, rung)
				return len(climbed) < len(ladder)
			})
			s.shiftRHS(1, 6)
			s.expect(optimalAt(29))
			if !slices.Equal(climbed, ladder) {
				t.Errorf("tried the rungs %v, want %v", climbed, ladder)
			}
		})
	}
}

func TestRayFromABadPointIsKept(t *testing.T) {
	s := track(t, lptest.Parse(t, "max; a + b; st; a + b >= 1; bounds; b <= 4"), solver.Options{})
	var climbed []int
	s.InjectFault(func(rung int) bool {
		climbed = append(climbed, rung)
		return len(climbed) == 1
	})
	s.expect(noLimit)
	if want := []int{solver.ColdRung, solver.ColdRung}; !slices.Equal(climbed, want) {
		t.Errorf("tried the rungs %v, want one for the ray and one for a point", climbed)
	}
}

func TestLastingFaultIsAnErrorWithAReason(t *testing.T) {
	for text, want := range map[string]answer{
		joineryLP: optimalAt(28),
		"max; a + b; st; a + b >= 1; bounds; b <= 4": noLimit, // a ray proves nothing without a feasible point
	} {
		s := track(t, lptest.Parse(t, text), solver.Options{})
		faulty := true
		s.InjectFault(func(int) bool { return faulty })
		result := s.solve()
		if result.Status != solver.Error || !strings.Contains(result.Reason, "failed its check") || !strings.Contains(result.Reason, "cold solve") {
			t.Errorf("%s: got %+v", text, result)
		}
		if !math.IsNaN(s.Value(0)) || !math.IsNaN(s.Dual(0)) {
			t.Errorf("%s: an unchecked solution is on offer", text)
		}
		faulty = false
		s.expect(want)
	}
}

func TestBoundsProveWhatTheSimplexCannot(t *testing.T) {
	s := track(t, lptest.Parse(t, "min; a; st; b - a >= 2; b + c <= 5; bounds; a >= 4"), solver.Options{})
	s.LoseProofs()
	s.expect(noPoint)

	// No one row tightens a bound of these free variables.
	s = track(t, lptest.Parse(t, "min; a; st; a + b >= 2; a + b <= 1; bounds; a free; b free"), solver.Options{})
	s.LoseProofs()
	if result := s.solve(); result.Status != solver.Error || !strings.Contains(result.Reason, "proof of infeasibility") {
		t.Errorf("got %+v", result)
	}
}
