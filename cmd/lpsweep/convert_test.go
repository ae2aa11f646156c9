package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/testenv"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/modelfile"
	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/solver"
)

var awkwardNames = []string{
	"x", "X", "a b", "a_b", "a\tb", " lead", "flow[a-b,1:2]", "flow(a_b,1_2)", "area<1>", "</script>", "2nd", "1e5", "e1", "E", ".5", "a.b",
	"inf", "Infinity", "inflow", "nan", "free", "end", "st", "s.t.", "subject", "bounds", "bound", "gen", "bin", "semi", "sos", "max", "minimize",
	"RHS", "RANGE", "BOUND", "NAME", "ROWS", "ENDATA", "OBJSENSE", "MARKER", "'MARKER'", "objective", "*", "a*", "$x", "#", `a\b`, `say "hi"`,
	"a;", "-", "+1", "a/2", "(", "a)", "{k}", "x^2", "=", "café", "面包", "a≤b", "a\u00a0b", "line\nbreak", "x_low", "x_upper", "Constant",
	strings.Repeat("long", 80), strings.Repeat("long", 80) + "er",
}

// awkwardModel has an optimum, every kind of row and bound, empty lines, and awkward names.
func awkwardModel(t *testing.T, seed uint64) *model.Model {
	random := rand.New(rand.NewPCG(seed, 0))
	// limits returns limits around a value, and a price that they can bear there.
	limits := func(at float64) (lower, upper, price float64) {
		inf, gap := math.Inf(1), random.Float64()*3
		kinds := [...][3]float64{{at, inf, 1}, {-inf, at, -1}, {at, at, -2}, {at, at + gap, 1}, {at - gap, at, -1}, {-inf, inf, 0}}
		kind := kinds[random.IntN(len(kinds))]
		return kind[0], kind[1], kind[2] * float64(random.IntN(4))
	}
	b := model.Builder{Sense: model.Sense(seed % 2), Constant: float64(random.IntN(3)) / 3}
	n, sign := 1+random.IntN(25), 1-2*float64(seed%2)
	point, cost := make([]float64, n), make([]float64, n)
	for j, k := range random.Perm(len(awkwardNames))[:n] {
		point[j] = float64(random.IntN(5)-2) / 3
		lower, upper, price := limits(point[j])
		cost[j] = sign * price
		b.AddVariable(awkwardNames[k], 0, lower, upper)
	}
	for _, k := range random.Perm(len(awkwardNames))[:random.IntN(20)] {
		var terms []model.Term
		activity := 0.0
		for _, j := range random.Perm(n)[:random.IntN(min(n, 9))] {
			terms = append(terms, model.Term{Index: j, Weight: float64(random.IntN(17)-8) / 4})
			activity += terms[len(terms)-1].Weight * point[j]
		}
		lower, upper, price := limits(activity)
		for _, term := range terms {
			cost[term.Index] += sign * price * term.Weight
		}
		b.AddRow(awkwardNames[k], lower, upper, terms)
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	m.Cost = cost
	return m
}

func answerOfModel(t *testing.T, m *model.Model) fileAnswer {
	t.Helper()
	s, err := solver.New(m, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := s.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return fileAnswer{result.Status.String(), result.Objective}
}

// writeAwkwardModels writes models and their duals, and returns each file's right answer.
func writeAwkwardModels(t *testing.T, endings ...string) map[string]fileAnswer {
	dir, answers := t.TempDir(), map[string]fileAnswer{}
	for seed := range uint64(30) {
		m := awkwardModel(t, seed)
		want := answerOfModel(t, m)
		if want.Status != "optimal" {
			t.Fatalf("seed %d: %v", seed, want)
		}
		for form, m := range map[string]*model.Model{"primal": m, "dual": m.Dual()} {
			for _, ending := range endings {
				if m.NumVariables() == 0 {
					continue // to HiGHS, an empty model has no status
				}
				path := filepath.Join(dir, fmt.Sprint(form, seed, ending))
				if _, err := modelfile.Write(path, m); err != nil {
					t.Fatal(err)
				}
				answers[path] = want
			}
		}
	}
	return answers
}

func TestWrittenModelsReadBack(t *testing.T) {
	for path, want := range writeAwkwardModels(t, ".mps", ".lp.gz", ".toml") {
		read := scenario.LoadModel
		if !isSweepFile(path) {
			read = func(path string) (*model.Model, []string, error) { return modelfile.Read(path, modelfile.Options{}) }
		}
		m, warnings, err := read(path)
		if err != nil {
			t.Error(err)
		} else if got := answerOfModel(t, m); !got.matches(want) {
			t.Errorf("%s: got %v, want %v; warnings %q", path, got, want, warnings)
		}
	}
}

const solveWithHiGHS = `
import json, sys, highspy
answers = {}
for path in sys.argv[1:]:
    h = highspy.Highs()
    h.setOptionValue("output_flag", False)
    h.readModel(path)
    h.run()
    answers[path] = {"status": h.modelStatusToString(h.getModelStatus()).lower(), "objective": h.getObjectiveValue()}
json.dump(answers, sys.stdout)
`

func TestHiGHSFindsTheSameOptimum(t *testing.T) {
	python := testenv.Python(t, "highspy")
	want := writeAwkwardModels(t, ".mps", ".lp")
	sweep := filepath.Join(testenv.Root(t), "configs", "factory.toml")
	for _, ending := range []string{".mps", ".lp"} {
		for _, dual := range []string{"--dual=false", "--dual=true"} {
			path := filepath.Join(t.TempDir(), "scenario"+ending)
			if out, err := exec.Command("lpsweep", "convert", sweep, path, "--scenario=4000", dual).CombinedOutput(); err != nil {
				t.Fatalf("%v: %s", err, out)
			}
			loaded, err := loadScenario(sweep, 4000)
			if err != nil {
				t.Fatal(err)
			}
			want[path] = answerOfModel(t, loaded.model)
		}
	}
	paths := slices.Sorted(maps.Keys(want))
	out, err := exec.Command(python, append([]string{"-c", solveWithHiGHS}, paths...)...).Output()
	var got map[string]fileAnswer
	if err := errors.Join(err, json.Unmarshal(out, &got)); err != nil {
		t.Fatal(err)
	}
	for _, path := range paths {
		if !got[path].matches(want[path]) {
			text, _ := os.ReadFile(path)
			t.Errorf("%s: HiGHS finds %v, want %v, in\n%s", path, got[path], want[path], text)
		}
	}
}
