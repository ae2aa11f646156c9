package solver_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/modelfile"
	"github.com/lpsweep/lpsweep/solver"
)

// walk changes one Solver again and again. Every optimum on the way must prove itself, and
// sampled steps of each status must agree with a cold solve.
type walk struct {
	tracked
	random *rand.Rand
	home   *model.Model
	point  []float64 // the optimum at home
	step   int
	seen   statusCount
}

// walkAround makes round trips from a model with an optimum, of 25 steps each.
func walkAround(t *testing.T, m *model.Model, want answer, seed, trips int) {
	w := walk{tracked: track(t, m, solver.Options{}), random: lptest.Rand(seed), home: m}
	t.Cleanup(func() {
		if t.Failed() { // go test -artifacts keeps the file
			_, _ = modelfile.Write(filepath.Join(t.ArtifactDir(), "last.mps"), w.model)
		}
	})
	w.demand(w.solve(), want)
	for j := range m.NumVariables() {
		w.point = append(w.point, w.Value(j))
	}
	for trip := range trips {
		for step := range 22 {
			w.nudge([]float64{1e-4, 0.01, 0.1, 0.1, 1, 10}[w.random.IntN(2+step/5)])
			if result := w.visit(); result.Status != solver.Optimal && w.random.IntN(2) == 0 {
				w.changeTo(m)
			}
		}
		w.changeTo(m)
		if trip%2 == 0 {
			w.loosen()
			w.visit()
			w.openRay()
			w.demand(w.visit(), noLimit)
		} else {
			w.squeeze()
			w.visit()
			w.overreach()
			w.demand(w.visit(), noPoint)
		}
		w.changeTo(m)
		w.demand(w.visit(), want)
	}
}

func (w *walk) demand(result solver.Result, want answer) {
	w.t.Helper()
	if err := w.fault(result, want, 1e-6); err != nil {
		w.t.Fatalf("step %d: %v", w.step, err)
	}
}

func (w *walk) visit() solver.Result {
	w.t.Helper()
	w.step++
	result := w.solve()
	want := answer{result.Status, result.Objective}
	w.seen[result.Status]++
	if count := w.seen[result.Status]; result.Status > solver.Unbounded || count == 1 || count%50 == 15 {
		want = coldAnswer(w.t, w.model)
	}
	w.demand(result, want)
	if result.Status == solver.Optimal && w.step%10 == 0 {
		if again := w.solve(); again.Iterations != 0 {
			w.t.Fatalf("step %d: solving the optimum again takes %d pivots", w.step, again.Iterations)
		}
	}
	return result
}

// nudge changes a few sides, costs or bounds, or all three, by about the given share. No change
// is near the solver's tolerance: a model infeasible by less than that has two right answers.
func (w *walk) nudge(share float64) {
	m, r := w.model, w.random
	change := func(value float64) float64 {
		return share * float64(1-2*r.IntN(2)) * (0.5 + r.Float64()) * (0.1 + math.Abs(value))
	}
	kinds := 1 + r.IntN(7)
	for range 1 + r.IntN(4) {
		if i := r.IntN(m.NumRows()); kinds&1 != 0 {
			w.shiftRHS(i, change(m.RHS(i)))
		}
		if j := r.IntN(m.NumVariables()); kinds&2 != 0 {
			w.setCost(j, m.Cost[j]+change(m.Cost[j]))
		}
		if j := r.IntN(m.NumVariables()); kinds&4 != 0 {
			if near := w.point[j] + change(w.point[j]); r.IntN(2) == 0 {
				w.setBounds(j, min(near, m.Upper[j]), m.Upper[j])
			} else {
				w.setBounds(j, m.Lower[j], max(near, m.Lower[j]))
			}
		}
	}
}

// loosen frees some variables, which leaves the model feasible and often unbounded.
func (w *walk) loosen() {
	for range min(1+w.model.NumVariables()/20, 20) {
		w.setBounds(w.random.IntN(w.model.NumVariables()), math.Inf(-1), math.Inf(1))
	}
}

// openRay makes a feasible model unbounded for certain: one variable pays, and nothing holds it.
func (w *walk) openRay() {
	m := w.model
	j := w.random.IntN(m.NumVariables())
	w.setCost(j, float64(2*m.Sense-1)*(1+math.Abs(m.Cost[j])))
	w.setBounds(j, m.Lower[j], math.Inf(1))
	index, value := m.A.Column(j)
	for k, i := range index {
		if value[k] > 0 {
			w.setSides(int(i), m.RowLower[i], math.Inf(1))
		} else {
			w.setSides(int(i), math.Inf(-1), m.RowUpper[i])
		}
	}
}

// squeeze fixes some variables away from their optimum, which often leaves no feasible point.
func (w *walk) squeeze() {
	m := w.model
	for range min(1+m.NumVariables()/20, 10) {
		j := w.random.IntN(m.NumVariables())
		value := max(m.Lower[j], min(m.Upper[j], 2*w.point[j]+1))
		w.setBounds(j, value, value)
	}
}

// overreach makes a model infeasible for certain: a row asks for more than its variables can give.
func (w *walk) overreach() {
	m := w.model
	i, rows, most, size := w.random.IntN(m.NumRows()), m.A.Transpose(m.NumRows()), 0.0, 0.0
	index, value := rows.Column(i)
	for k, j := range index {
		w.setBounds(int(j), w.point[j]-1, w.point[j]+1)
		most += value[k]*w.point[j] + math.Abs(value[k])
		size += math.Abs(value[k] * w.point[j])
	}
	w.setSides(i, most+1+size/100, math.Inf(1))
}

func TestWarmWalksOnRandomModels(t *testing.T) {
	t.Parallel()
	for seed := range lptest.Seeds(12) {
		r := lptest.Rand(seed)
		m := lptest.Disguise(r, lptest.Random(r, lptest.Shape{Rows: 60, Variables: 90, Density: 0.06, Solvable: true, Degenerate: seed%2 == 0}), 10)
		t.Run(fmt.Sprint(seed), func(t *testing.T) { walkAround(t, m, coldAnswer(t, m), seed, 8) })
	}
}

func TestCorpusWarmWalks(t *testing.T) {
	slow := []string{"netlib/dfl001", "netlib/pilot87", "netlib/pilot", "netlib/maros-r7", "netlib/fit2p", "netlib/d2q06c", "netlib/d6cube"}
	lptest.EachKnown(t, []string{"netlib"}, slow, func(t *testing.T, known lptest.Known) {
		walkAround(t, known.Read(t), knownAnswer(known), 1, 12)
	})
}
