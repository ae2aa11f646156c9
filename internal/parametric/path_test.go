package parametric

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/internal/testenv"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/solver"
)

// checkPath compares each piece with point solves near its ends and inside it.
func checkPath(t *testing.T, f *model.Family, theta []float64, axis Axis, outputs []scenario.Output) []Piece {
	t.Helper()
	pieces, err := Path(t.Context(), f, theta, axis, outputs, unlimited())
	if err != nil {
		t.Fatal(err)
	}
	solve, at, reached := pointSolver(t, f, theta), slices.Clone(theta), axis.From
	for _, p := range pieces {
		width := p.To.At - p.From.At
		if p.From.At != reached || !(width > 0) {
			t.Fatalf("after %v comes the piece from %v to %v", reached, p.From.At, p.To.At)
		}
		reached = p.To.At
		for _, share := range []float64{0.001, 0.37, 0.999} {
			step := share * width
			at[axis.Parameter] = p.From.At + step
			got := p.From.Objective + step*(p.From.Slope+share*(p.To.Slope-p.From.Slope)/2)
			want := solve(at)
			if want.Status != p.Status && min(step, width-step) > 1e-7*axis.span() ||
				want.Status == solver.Optimal && p.Status == solver.Optimal && !lptest.Near(got, want.Objective, 1e-7) {
				t.Fatalf("at %v the piece %+v gives %v, but a solve %+v", at[axis.Parameter], p, got, want)
			}
		}
		if got := p.From.Objective + width*(p.From.Slope+p.To.Slope)/2; !lptest.Near(got, p.To.Objective, 1e-7) {
			t.Fatalf("the slopes of %+v lead to %v", p, got)
		}
	}
	if reached != axis.To {
		t.Fatalf("the pieces end at %v, not %v", reached, axis.To)
	}
	return pieces
}

// blend is the solution that lies between the outputs at a piece's ends.
type blend struct {
	member *model.Model
	piece  Piece
	share  float64
}

func wholeSolution(m *model.Model) (outputs []scenario.Output) {
	for j := range m.NumVariables() {
		outputs = append(outputs, scenario.Output{Kind: scenario.Value, Index: j}, scenario.Output{Kind: scenario.ReducedCost, Index: j})
	}
	for i := range m.NumRows() {
		outputs = append(outputs, scenario.Output{Kind: scenario.Activity, Index: i}, scenario.Output{Kind: scenario.Dual, Index: i})
	}
	return outputs
}

func (b blend) output(k int) float64 {
	return b.piece.From.Outputs[k] + b.share*(b.piece.To.Outputs[k]-b.piece.From.Outputs[k])
}
func (b blend) Value(j int) float64       { return b.output(2 * j) }
func (b blend) ReducedCost(j int) float64 { return b.output(2*j + 1) }
func (b blend) Activity(i int) float64    { return b.Value(b.member.NumVariables() + i) }
func (b blend) Dual(i int) float64        { return b.ReducedCost(b.member.NumVariables() + i) }
func (b blend) Slack(i int) float64 {
	return min(b.Activity(i)-b.member.RowLower[i], b.member.RowUpper[i]-b.Activity(i))
}

func TestPathsOfRandomModels(t *testing.T) {
	seen := map[string]int{}
	for seed := range lptest.Seeds(1500) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			f := randomFamily(seed, 1)
			pieces := checkPath(t, f, []float64{0}, Axis{0, -6, 6}, wholeSolution(f.Origin))
			for k, p := range pieces {
				if seen[p.Status.String()]++; p.To.At-p.From.At < 1e-6 {
					t.Errorf("the piece %+v is all but empty", p)
				}
				if k > 0 && p.Status == pieces[k-1].Status && (len(p.Enters) == 0 || len(p.Enters) != len(p.Leaves)) {
					t.Errorf("no exchange leads to %+v", p)
				}
				if p.Status != solver.Optimal {
					continue
				}
				if p.From.Slope != p.To.Slope {
					seen["curved"]++
				}
				width := p.To.At - p.From.At
				b := blend{f.At([]float64{p.From.At + width/2}), p, 0.5}
				if err := lptest.CheckOptimum(b.member, b, p.From.Objective+width*(3*p.From.Slope+p.To.Slope)/8, 1e-8); err != nil {
					t.Errorf("half way along %+v: %v", p, err)
				}
			}
		})
	}
	if seen["infeasible"] < 50 || seen["unbounded"] < 50 || seen["curved"] < 50 {
		t.Errorf("too few kinds of piece were met: %v", seen)
	}
}

func TestPathsOfTheCorpus(t *testing.T) {
	lptest.EachKnown(t, []string{"netlib"}, nil, func(t *testing.T, known lptest.Known) {
		m := skipIfLarge(t, known)
		for _, moves := range []int{sides, costs, sides | costs | bounds} {
			d := randomDirection(lptest.Rand(moves), m, moves, 5, func(x float64) float64 { return 0.1*math.Abs(x) + 0.01 })
			checkPath(t, &model.Family{Origin: m, Directions: []model.Direction{d}}, []float64{0}, Axis{0, -1, 1}, nil)
		}
	})
}

func skipIfLarge(t *testing.T, known lptest.Known) *model.Model {
	m := known.Read(t)
	if size := len(m.A.Index); size > 2500 && !lptest.Slow() || size > 20_000 {
		t.Skip("a large model")
	}
	return m
}

func TestPathsOfSweeps(t *testing.T) {
	for _, name := range []string{"ecoli", "storm", "dcopf"} {
		t.Run(name, func(t *testing.T) {
			plan := loadPlan(t, testenv.Corpus(t), "..", "sweeps", name+".toml")
			for k := range 2 {
				checkPath(t, &plan.Family, baseOf(plan), axisOf(plan, k), plan.Outputs)
			}
		})
	}
}

func TestBreakpointsAreExactAtAnyScale(t *testing.T) {
	m := lptest.Parse(t, "max; 3a + b + 2c; st; a + b + 3c <= 30; 2a + 2b + 5c <= 0; 4a + b + 2c <= 36")
	f := &model.Family{Origin: m, Directions: []model.Direction{{RHS: []model.Term{{Index: 1, Weight: 1}}}}}
	outputs := []scenario.Output{{Kind: scenario.RHSLow, Index: 1}, {Kind: scenario.RHSHigh, Index: 1}, {Kind: scenario.Slope}, {Kind: scenario.Slack}}
	for _, reach := range []float64{100, 1e5, 1e9} {
		pieces := checkPath(t, f, []float64{24}, Axis{0, -reach, reach}, outputs)
		if len(pieces) != 4 || pieces[1].From.At != 0 || pieces[2].From.At != 18 || pieces[3].From.At != 60 {
			t.Fatalf("within ±%g: %+v", reach, pieces)
		}
		near := func(a, b float64) bool { return lptest.Near(a, b, 1e-14*reach) }
		if p := pieces[2]; !slices.EqualFunc(p.From.Outputs, []float64{18, 60, 1.0 / 6, 21}, near) ||
			!slices.EqualFunc(p.To.Outputs, []float64{18, 60, 1.0 / 6, 0}, near) ||
			!slices.Equal(p.Enters, []int{1}) || !slices.Equal(p.Leaves, []int{5}) {
			t.Errorf("within ±%g: %+v", reach, p)
		}
	}
	if _, err := Path(t.Context(), f, []float64{0}, Axis{0, 0, 100}, nil, &Budget{Cells: 2}); !errors.Is(err, ErrLimit) {
		t.Errorf("three pieces within a limit of two: %v", err)
	}
}

func TestAPieceShorterThanTheFirstStepIsFound(t *testing.T) {
	m := lptest.Parse(t, "min; a + 2b + 3c; st; a + b + c >= 0; bounds; a <= 1000; b <= 0.00001")
	f := &model.Family{Origin: m, Directions: []model.Direction{{RHS: []model.Term{{Index: 0, Weight: 1}}}}}
	if pieces := checkPath(t, f, []float64{0}, Axis{0, 0, 2000}, nil); len(pieces) != 3 || pieces[1].From.Slope != 2 {
		t.Errorf("%+v", pieces)
	}
}
