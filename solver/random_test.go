package solver_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// randomLP draws a model of up to size rows and size variables.
func randomLP(r *rand.Rand, size int) *model.Model {
	return lptest.Random(r, lptest.Shape{
		Rows: r.IntN(size + 1), Variables: 1 + r.IntN(size), Density: min(1, (2+8*r.Float64())/float64(size)),
		Solvable: r.IntN(4) == 0, Degenerate: r.IntN(2) == 0,
	})
}

// statusCount keeps a property test honest about the ground that it has covered.
type statusCount [solver.Error + 1]int

func (c *statusCount) demandEach(t *testing.T) {
	t.Helper()
	for status, count := range c[:solver.Limit] {
		if total := c[0] + c[1] + c[2]; count == 0 || count < total/50 {
			t.Errorf("only %d of %d cases are %v", count, total, solver.Status(status))
		}
	}
}

func TestRandomModelsGetTheExactAnswer(t *testing.T) {
	t.Parallel()
	var seen statusCount
	for seed := range lptest.Seeds(1500) {
		r := lptest.Rand(seed)
		m := randomLP(r, 3+seed%10)
		want := solveExactly(m)
		seen[want.status]++
		for _, options := range everyOption {
			s := track(t, m, options)
			if err := s.fault(s.solve(), want, 1e-9); err != nil {
				t.Fatalf("seed %d, %s: %v\n%s", seed, optionsName(options), err, lptest.Text(m))
			}
		}
	}
	seen.demandEach(t)
}

// These are too large for rationals, but an optimum carries its own proof, and all ways to an
// answer must agree.
func TestLargerRandomModelsGetOneAnswerInAnyDisguise(t *testing.T) {
	t.Parallel()
	var seen statusCount
	for seed := range lptest.Seeds(120) {
		r := lptest.Rand(seed)
		m := randomLP(r, 20+seed%5*25)
		want := coldAnswer(t, m)
		seen[want.status]++
		for _, options := range everyOption {
			for _, spread := range []float64{1, 10} {
				s := track(t, lptest.Disguise(r, m, spread), options)
				if err := s.fault(s.solve(), want, 1e-7); err != nil {
					t.Fatalf("seed %d, %s, rescaled by %v: %v", seed, optionsName(options), spread, err)
				}
			}
		}
	}
	seen.demandEach(t)
}

func TestRandomChangesGetTheExactAnswer(t *testing.T) {
	t.Parallel()
	var seen statusCount
	for seed := range lptest.Seeds(240) {
		r := lptest.Rand(seed)
		m := randomLP(r, 3+seed%7)
		s := track(t, m, everyOption[seed%len(everyOption)])
		for step := range 25 {
			want := solveExactly(s.model)
			seen[want.status]++
			first := s.solve()
			if err := s.fault(first, want, 1e-9); err != nil {
				t.Fatalf("seed %d, step %d: %v\n%s", seed, step, err, lptest.Text(s.model))
			}
			if step%3 == 0 && want.status == solver.Optimal {
				if again := s.expect(want); again.Iterations != 0 || again.Basis != first.Basis {
					t.Fatalf("seed %d, step %d: solving again gives %+v after %+v", seed, step, again, first)
				}
			}
			if want.status != solver.Optimal && r.IntN(3) == 0 {
				s.changeTo(m)
			}
			for range 1 + r.IntN(3) {
				s.changeAnything(r)
			}
		}
	}
	seen.demandEach(t)
}

// changeAnything makes one change, which may turn a bound or a row into another kind.
func (s tracked) changeAnything(r *rand.Rand) {
	m := s.model
	integer := func() float64 { return float64(r.IntN(13) - 6) }
	limits := func() (lower, upper float64) {
		lower = integer()
		upper = lower + float64(r.IntN(3)*r.IntN(12)-r.IntN(2)*r.IntN(2)*r.IntN(2)) // a few cross
		return []float64{lower, math.Inf(-1)}[r.IntN(2)], []float64{upper, math.Inf(1)}[r.IntN(2)]
	}
	switch j, kind := r.IntN(m.NumVariables()), r.IntN(6); {
	case kind < 2:
		s.setCost(j, m.Cost[j]+integer())
	case kind == 2 || m.NumRows() == 0:
		lower, upper := limits()
		s.setBounds(j, lower, upper)
	case kind == 3:
		lower, upper := limits()
		s.setSides(r.IntN(m.NumRows()), lower, upper)
	default:
		s.shiftRHS(r.IntN(m.NumRows()), integer())
	}
}

// changeTo sets every entry that differs from the target's.
func (s tracked) changeTo(target *model.Model) {
	m := s.model
	for j, cost := range target.Cost {
		if m.Cost[j] != cost {
			s.setCost(j, cost)
		}
		if m.Lower[j] != target.Lower[j] || m.Upper[j] != target.Upper[j] {
			s.setBounds(j, target.Lower[j], target.Upper[j])
		}
	}
	for i, lower := range target.RowLower {
		if m.RowLower[i] != lower || m.RowUpper[i] != target.RowUpper[i] {
			s.setSides(i, lower, target.RowUpper[i])
		}
	}
}

// A dual is the objective's derivative by the right-hand side, whatever the sense and relation.
// At a kink it lies between the derivatives to the left and to the right.
func TestDualsAreSlopesOfTheExactOptimum(t *testing.T) {
	t.Parallel()
	const step = 1.0 / 1024
	type kind struct {
		sense               model.Sense
		lower, upper, equal bool
	}
	priced := map[kind]bool{}
	for seed := range lptest.Seeds(200) {
		m := lptest.Random(lptest.Rand(seed), lptest.Shape{Rows: 4, Variables: 5, Density: 0.8, Solvable: true, Degenerate: seed%3 == 0})
		s := track(t, m, everyOption[seed%len(everyOption)])
		here := s.expect(solveExactly(m)).Objective
		for i := range m.NumRows() {
			for _, by := range []float64{-step, step} {
				moved := m.Clone()
				moved.RowLower[i] += by
				moved.RowUpper[i] += by
				there := solveExactly(moved)
				excess := there.objective - (here + by*s.Dual(i)) // a minimum is convex in b, a maximum concave
				if there.status == solver.Optimal && excess*float64(1-2*m.Sense) < -1e-9 {
					t.Fatalf("seed %d: row %d has the dual %v, but the slope is %v\n%s", seed, i, s.Dual(i), (there.objective-here)/by, lptest.Text(m))
				}
			}
			if lower, upper := m.RowLower[i], m.RowUpper[i]; math.Abs(s.Dual(i)) > 0.01 {
				priced[kind{m.Sense, !math.IsInf(lower, 0), !math.IsInf(upper, 0), lower == upper}] = true
			}
		}
	}
	if len(priced) != 2*4 {
		t.Errorf("want a price on ≤, ≥, = and two-sided rows in both senses, got %+v", priced)
	}
}
