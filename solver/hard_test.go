package solver_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

var hardModels = []struct {
	name, text string
	want       answer
}{
	{"Beale cycles", "min; -0.75 a + 150 b - 0.02 c + 6 d; st; 0.25 a - 60 b - 0.04 c + 9 d <= 0; 0.5 a - 90 b - 0.02 c + 3 d <= 0; c <= 1", optimalAt(-0.05)},
	{"Beale in whole halves", "min; -0.75 a + 20 b - 0.5 c + 6 d; st; 0.25 a - 8 b - c + 9 d <= 0; 0.5 a - 12 b - 0.5 c + 3 d <= 0; c <= 1", optimalAt(-1.25)},
	{"Beale cycles in the dual", "min; 0 u + 0 v + w; st; 0.25 u + 0.5 v >= 0.75; -8 u - 12 v >= -20; -u - 0.5 v + w >= 0.5; 9 u + 3 v >= -6", optimalAt(1.25)},
	{"Kuhn cycles", "min; -2 a - 3 b + c + 12 d; st; -2 a - 9 b + c + 9 d <= 0; a + 3 b - c - 6 d <= 0; 2 a + 3 b - c - 12 d <= 2", optimalAt(-2)},
	{"cycles before a ray", "max; 2.3 a + 2.15 b - 13.55 c - 0.4 d; st; 0.4 a + 0.2 b - 1.4 c - 0.2 d <= 0; -7.8 a - 1.4 b + 7.8 c + 0.4 d <= 0", noLimit},

	{"empty rows that hold", "min; a; st; 0 a <= 3; 0 a = 0; 0 a >= -1; a >= 2", optimalAt(2)},
	{"an empty row that fails", "min; a; st; 0 a >= 1; a >= 2", noPoint},
	{"empty columns", "min; a + b - c + 0 d; st; a >= 2; bounds; b >= -3; c <= 5; d free", optimalAt(-6)},
	{"an empty column without limit", "min; a - b; st; a >= 2", noLimit},
	{"an empty column without limit, and no point", "min; a - b; st; a <= -2", noPoint},
	{"no rows", "max; a - b + 7; bounds; a <= 4; b >= 1", optimalAt(10)},
	{"no rows and no limit", "max; a - b; bounds; a <= 4; b free", noLimit},
	{"no objective", "min; 0 a; st; a + b = 4; a - b >= 1", optimalAt(0)},
	{"every variable fixed", "min; a + b; st; a + b <= 5; bounds; a = 2; b = 3", optimalAt(5)},
	{"every variable fixed, and no point", "min; a + b; st; a + b <= 4; bounds; a = 2; b = 3", noPoint},

	{"dependent equalities", "min; a + 2 b + 3 c; st; a + b = 2; b + c = 3; a + 2 b + c = 5; 2 a + 2 b = 4", optimalAt(7)},
	{"dependent equalities that clash", "min; a + 2 b + 3 c; st; a + b = 2; b + c = 3; a + 2 b + c = 5.001", noPoint},
	{"equalities dependent but for rounding", "min; a; st; 0.1 a + 0.2 b = 0.3; 0.3 a + 0.6 b = 0.9; 0.7 a + 1.4 b = 2.1; a - b >= 0", optimalAt(1)},
	{"a balanced transport", "min; a + 3 b + 2 c + d; st; a + b = 5; c + d = 5; a + c = 4; b + d = 6", optimalAt(12)},

	{"free variables", "min; a + b; st; a - b = 1; a + 2 b >= -8; bounds; a free; b free", optimalAt(-5)},
	{"free variables along a line of optima", "min; a + b; st; a + b >= -3; bounds; a free; b free", optimalAt(-3)},
	{"free variables without limit", "min; a + 2 b; st; a + b = 3; bounds; a free; b free", noLimit},
	{"free variables with equal columns", "min; a + b + c; st; a + b + 2 c = 4; a + b - c = 1; bounds; a free; b free; c free", optimalAt(3)},

	{"primal and dual infeasible", "max; 2 a - b; st; a - b <= 1; -a + b <= -2", noPoint},
	{"primal and dual infeasible, free", "min; a; st; a + b = 1; a + b = 2; bounds; a free; b free", noPoint},
	{"a single feasible point", "max; a + b; st; a + b <= 2; a >= 1; b >= 1", optimalAt(2)},
	{"barely infeasible", "max; a + b; st; a + b <= 2; a >= 1; b >= 1.00001", noPoint},
	{"barely unbounded", "max; a - 0.99999 b; st; a - b <= 1", noLimit},
	{"tiny costs", "max; 3e-9 a + 1e-9 b; st; a + b <= 3e9; a <= 2e9", optimalAt(7)},
	{"a tiny cost without limit", "max; 1e-9 a; st; a - b <= 1", noLimit},
	{"huge costs", "max; 3e12 a + 1e12 b; st; a + b <= 3; a <= 2", optimalAt(7e12)},
	{"a penalty beside small costs", "min; 1e9 p + 0.002 a + 0.001 b; st; a + b + p >= 1000; b <= 400", optimalAt(1.6)},
	{"coefficients twelve orders apart", "max; a + 2e12 b; st; 1e-6 a + 1e6 b <= 1; a + b >= 5e5; b <= 2.5e-7", optimalAt(1.25e6)},
	{"huge finite bounds", "min; a - b; st; a - b >= 1; a + b = 5; bounds; -1e15 <= a <= 1e15; -1e15 <= b <= 1e15", optimalAt(1)},
}

func TestHardModels(t *testing.T) {
	for _, c := range hardModels {
		t.Run(c.name, func(t *testing.T) {
			m := lptest.Parse(t, c.text)
			withEveryOption(t, func(t *testing.T, options solver.Options) {
				options.IterationLimit = 2000 // a cycle would reach it
				s := track(t, m, options)
				s.expect(c.want)
				s.expect(c.want)
			})
		})
	}
}

func TestModelsWithoutVariables(t *testing.T) {
	withEveryOption(t, func(t *testing.T, options solver.Options) {
		b := model.Builder{Constant: 3}
		for _, step := range []struct {
			want  answer
			lower float64 // of the row that is added next
		}{{optimalAt(3), -1}, {optimalAt(3), 1}, {noPoint, 0}} {
			m, err := b.Model()
			if err != nil {
				t.Fatal(err)
			}
			track(t, m, options).expect(step.want)
			b.AddRow("", step.lower, 2, nil)
		}
	})
}

// kleeMinty is the squashed cube whose every vertex Dantzig's rule visits. Its optimum is 5ⁿ.
func kleeMinty(t testing.TB, n int) *model.Model {
	objective, rows := "", ""
	for i := range n {
		objective += fmt.Sprintf(" + %d x%d", 1<<(n-1-i), i)
		for j := range i {
			rows += fmt.Sprintf("%d x%d + ", 2<<(i-j), j)
		}
		rows += fmt.Sprintf("x%d <= %.0f;", i, math.Pow(5, float64(i+1)))
	}
	return lptest.Parse(t, "max;"+objective+"; st;"+rows)
}

func TestKleeMintyCubes(t *testing.T) {
	withEveryOption(t, func(t *testing.T, options solver.Options) {
		for _, n := range []int{2, 3, 6, 10, 14} {
			result := track(t, kleeMinty(t, n), options).expect(optimalAt(math.Pow(5, float64(n))))
			if options.Method == solver.Primal && options.Pricing == solver.Dantzig && n <= 10 && result.Iterations != 1<<n-1 {
				t.Errorf("Dantzig's rule takes %d pivots in %d dimensions, want %d", result.Iterations, n, 1<<n-1)
			}
		}
	})
	if result := track(t, kleeMinty(t, 20), solver.Options{}).expect(optimalAt(math.Pow(5, 20))); result.Iterations > 400 {
		t.Errorf("the default rule takes %d pivots in 20 dimensions", result.Iterations)
	}
}

// Every vertex of an assignment problem is degenerate, and with few distinct costs so is its dual.
func TestDegenerateAssignment(t *testing.T) {
	const n = 25
	var b model.Builder
	lines := make([][]model.Term, 2*n)
	for k := range n * n {
		worker, job := k/n, k%n
		j := b.AddVariable("", float64(1+(7*worker+job)%5), 0, math.Inf(1))
		lines[worker] = append(lines[worker], model.Term{Index: j, Weight: 1})
		lines[n+job] = append(lines[n+job], model.Term{Index: j, Weight: 1})
	}
	for _, terms := range lines {
		b.AddRow("", 1, 1, terms)
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	withEveryOption(t, func(t *testing.T, options solver.Options) { track(t, m, options).expect(optimalAt(n)) })
}

func TestSingularStartingBasisIsRepaired(t *testing.T) {
	regular := track(t, lptest.Parse(t, "max; a + b + c; st; 2 a + b + c <= 4; a + 2 b + c <= 4; a + b + 2 c <= 4"), solver.Options{})
	regular.expect(optimalAt(3)) // with a, b and c basic
	for text, want := range map[string]answer{
		"max; a + 2 b + c; st; a + b + c <= 4; a + b + c <= 5; a + b + c <= 6":     optimalAt(8),
		"max; a + b + c; st; a + c <= 4; b + c <= 4; a + b + 2 c <= 7":             optimalAt(7),
		"max; a + b - c; st; a + 0 c <= 4; b <= 4; a + b <= 7":                     optimalAt(7),
		"max; a + b + c; st; a + b + c <= 4; a + b + c >= 5; a + b + c <= 6":       noPoint,
		"max; a + b + c; st; a - b + c <= 4; 2 a - 2 b + c <= 5; -a + b + c <= 60": noLimit,
	} {
		for _, options := range everyOption {
			s := track(t, lptest.Parse(t, text), options)
			if err := s.SetBasis(regular.Basis()); err != nil {
				t.Fatal(err)
			}
			s.expect(want)
		}
	}
}

// Another model's basis is often singular, and puts variables on bounds that they do not have.
func TestAnyBasisOfTheRightSizeIsAStart(t *testing.T) {
	t.Parallel()
	for seed := range lptest.Seeds(400) {
		r := lptest.Rand(seed)
		shape := lptest.Shape{Rows: 1 + r.IntN(8), Variables: 1 + r.IntN(8), Density: 0.5, Degenerate: seed%2 == 0}
		other, s := track(t, lptest.Random(r, shape), solver.Options{}), track(t, lptest.Random(r, shape), everyOption[r.IntN(len(everyOption))])
		other.solve()
		basis := other.Basis()
		for range seed % 3 { // damaged too
			basis[r.IntN(len(basis))] = byte(r.IntN(1 << r.IntN(9)))
		}
		if err := s.SetBasis(basis); err != nil && slices.Equal(basis, other.Basis()) {
			t.Fatalf("seed %d: %v", seed, err)
		}
		s.expect(solveExactly(s.model))
	}
}

func TestSavedBasisNeedsNoPivot(t *testing.T) {
	for seed := range lptest.Seeds(100) {
		m := lptest.Random(lptest.Rand(seed), lptest.Shape{Rows: 20, Variables: 30, Density: 0.2, Solvable: true, Degenerate: seed%2 == 0})
		first, second := track(t, m, solver.Options{}), track(t, m, solver.Options{})
		cold := first.solve()
		if err := second.SetBasis(first.Basis()); err != nil {
			t.Fatal(err)
		}
		if warm := second.expect(optimalAt(cold.Objective)); warm.Iterations != 0 {
			t.Fatalf("seed %d: %d pivots from the optimal basis", seed, warm.Iterations)
		}
		if second.SetBasis(first.Basis()[1:]) == nil || second.SetBasis(nil) == nil {
			t.Fatal("a basis of the wrong size was accepted")
		}
	}
}

func TestBoundsThatCrossAreInfeasible(t *testing.T) {
	withEveryOption(t, func(t *testing.T, options solver.Options) {
		m := lptest.Parse(t, joineryLP)
		m.Lower[1], m.Upper[1] = 3, 2
		s := track(t, m, options)
		if result := s.expect(noPoint); result.Reason != "bounds cross: b" {
			t.Errorf("the reason is %q", result.Reason)
		}
		s.setBounds(1, 3, 9)
		s.expect(optimalAt(28))
		s.setSides(0, 31, 30)
		s.expect(noPoint)
		s.setSides(0, 0, 30)
		s.setBounds(1, 0.1+math.Nextafter(0.2, 1), 0.3) // crossed by rounding alone
		s.expect(optimalAt(27.76875))
	})
}

func TestReasonsNameTheRowsAndVariablesAtFault(t *testing.T) {
	for text, want := range map[string]string{
		"min; a + b + c; st; low: a + b >= 5; other: c + a <= 90; high: a + b <= 4": "rows in conflict: low, high",
		"max; a + b + c; st; a - b = 1; c <= 3":                                     "variables on the ray: a, b",
	} {
		for _, options := range everyOption {
			if got := track(t, lptest.Parse(t, text), options).solve().Reason; got != want {
				t.Errorf("%s, %s: the reason is %q, want %q", text, optionsName(options), got, want)
			}
		}
	}
}
