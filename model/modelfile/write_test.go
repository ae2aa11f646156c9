package modelfile

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/model"
)

func TestNumbersAndOrderSurviveWriting(t *testing.T) {
	b := model.Builder{Sense: model.Maximize, Constant: -1.0 / 3}
	for j, x := range []float64{0, math.Pi, 0, -1e-300, 9.999999999999998e19, 0.1 + 0.2, 0} {
		b.AddVariable("", x, -math.Abs(x), math.Abs(x))
		b.AddRow("", x, math.Inf(1), []model.Term{{Index: j / 2, Weight: x}})
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"m.mps", "m.LP", "m.mps.gz"} {
		path := filepath.Join(t.TempDir(), name)
		if warnings, err := Write(path, m); err != nil || warnings != nil {
			t.Fatal(warnings, err)
		}
		got, _, err := Read(path, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got, want := strings.ReplaceAll(describe(got), "-0 ", "0 "), strings.ReplaceAll(describe(m), "-0 ", "0 "); got != want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, want)
		}
	}
}

func TestRefusedWriteLeavesTheFile(t *testing.T) {
	m := network(t, 9)
	m.Cost[4] = 1e20
	for name, want := range map[string]string{"m.lp": "needs rescaling", "m.lp.bz2": "must end in", "m.txt": "must end in"} {
		path := save(t, name, "old")
		_, err := Write(path, m)
		if kept, _ := os.ReadFile(path); !userinput.IsBad(err) || !strings.Contains(err.Error(), want) || string(kept) != "old" {
			t.Errorf("%s: error %v, and the file holds %q", name, err, kept)
		}
	}
}

func TestWrittenLPKeepsToWhatOthersRead(t *testing.T) {
	b := model.Builder{Constant: 7}
	for _, name := range []string{"e1", "E", "eel", "energy", "Constant", "a/b|c", "Größe", "面", strings.Repeat("x", 255)} {
		b.AddVariable(name, 1, 0, math.Inf(1))
	}
	b.AddRow("e1", math.Inf(-1), math.Inf(1), []model.Term{{Index: 0, Weight: 2}})
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "m.lp")
	if _, err := Write(path, m); err != nil {
		t.Fatal(err)
	}
	want := `\ Problem name: unnamed
\ The objective's constant is the cost of this variable, fixed at 1: Constant_2
Minimize
 objective: _e1 + _E + _eel + energy + Constant + a_b_c + Grosse + u9762
   + ` + strings.Repeat("x", 223) + `
   + 7 Constant_2
Subject To
 e1: 2 _e1 >= -1.7976931348623157e+308
Bounds
 Constant_2 = 1
End
`
	if got, _ := os.ReadFile(path); string(got) != want {
		t.Errorf("wrote\n%s", got)
	}
	for edit, constant := range map[string]float64{"Constant_2 = 1": 7, "Constant_2 <= 1": 0} {
		back, _, err := parse([]byte(strings.Replace(want, "Constant_2 = 1", edit, 1)), ".lp", Options{})
		if err != nil || back.Constant != constant || (back.NumVariables() == m.NumVariables()) != (constant != 0) {
			t.Errorf("with %s: read %v, error %v", edit, back, err)
		}
	}
}
