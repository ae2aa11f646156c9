package sweepfile

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/lpsweep/lpsweep/internal/userinput"
)

const (
	tiny       = "[model]\nobjective = 'x'\n"
	tinyLP     = "max\n x\nst\n cap: x <= 2.5\nend\n"
	withEffect = tiny + "[parameters.t]\nset.cost = 'x'\n"
)

// save writes pairs of name and content into a new folder, and returns the path of the first.
func save(t *testing.T, files ...string) string {
	t.Helper()
	dir := t.TempDir()
	for i := 0; i < len(files); i += 2 {
		path := filepath.Join(dir, files[i])
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(files[i+1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, files[0])
}

func read(t *testing.T, text string, others ...string) *File {
	t.Helper()
	f, err := Read(save(t, append([]string{"plan.toml", text}, others...)...))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestExpressionsAndMatricesGiveOneModel(t *testing.T) {
	const bounds = "[model.bounds]\n'*' = [-1e20, 9]\nx2 = [1, inf]\n"
	expressions := read(t, `[model]
		sense = "maximize"
		objective = "3 x1 - x2 + 4"
		constraints = { r1 = "x1 + 2*x2 <= 5", r2 = "x3 >= x1 + 1", r3 = "x2 = 2" }
		`+bounds).Model
	matrices := read(t, `[model]
		sense = "max"
		c = [3, -1, 0]
		constant = 4
		A = [[1, 2, 0], [-1, 0, 1], [0, 1, 0]]
		relations = ["<=", "≥", "=="]
		b = [5, 1, 2]
		`+bounds).Model
	const want = "{  maximize 4 [x1 x2 x3] [3 -1 0] [-Inf 1 -Inf] [9 +Inf 9] [r1 r2 r3] [-Inf 1 2] [5 +Inf 2] {[0 2 4 5] [0 1 0 2 1] [1 -1 2 1 1]}}"
	if a, b := fmt.Sprint(*expressions), fmt.Sprint(*matrices); a != want || b != want {
		t.Errorf("expressions %s\nmatrices    %s\nwant        %s", a, b, want)
	}
}

func TestModelFiles(t *testing.T) {
	others := []string{"data/m.LP", tinyLP, "data/whole.lp", strings.Replace(tinyLP, "end", "general\n x\nend", 1), "data/m.toml", "model.file = 'm.LP'"}
	for keys, want := range map[string]string{
		`file = "data/m.LP"`:                     "maximize",
		`file = 'data\m.LP'`:                     "maximize",
		`file = ' .\data\m.LP '`:                 "maximize",
		`file = "data/m.toml"`:                   "maximize",
		"file = 'data/m.LP'\nsense = 'Minimise'": "minimize",
		"file = 'data/whole.lp'\nrelax = True":   "maximize",
	} {
		if m := read(t, "[model]\n"+keys, others...).Model; m.Sense.String() != want || m.RHS(0) != 2.5 {
			t.Errorf("%s: got %v", keys, m)
		}
	}
}

func encode(t *testing.T, e encoding.Encoding, text string) string {
	saved, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return saved
}

func zipped(text string, times int) string {
	var member bytes.Buffer
	w := gzip.NewWriter(&member)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return strings.Repeat(member.String(), times)
}

func TestSavedByPeople(t *testing.T) {
	const plain = `[model]
sense = "maximize"
objective = """2 x
  + y"""
bounds.x = [-inf, 4]
[sweep]
design = "lhs"
samples = 1000
[parameters.price]
range = [1, 2]
unit = "€/Stück"
set.cost = "x"
[output]
variables = true
`
	respell := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(plain) }
	want := read(t, plain)
	for form, text := range map[string]string{
		"byte-order mark": "\ufeff" + plain,
		"UTF-16":          encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), respell("\n", "\r\n")),
		"bare UTF-16":     encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), plain),
		"code page":       encode(t, charmap.Windows1252, plain),
		"CR":              respell("\n", "\r"),
		"gzip":            zipped(plain, 1),
		"padding":         respell("\n", " \t\n\n  ", " = ", "\u00a0=\t"),
		"letter case":     respell("model", "Model", "sweep", "SWEEP", "lhs", "LHS", "set.cost", "Set.Cost", "true", "TRUE", "inf", "Inf"),
		"other words":     respell("maximize", "Maximise", "lhs", "Latin hypercube", "1000", "1e3"),
	} {
		got := read(t, text)
		if got.Warnings = nil; !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, want %+v", form, got, want)
		}
	}
}

func TestKeysThatTheDesignDoesNotUseAreWarnedOf(t *testing.T) {
	for text, want := range map[string]string{
		"values = [1]\n[sweep]\nseed = 3":                                  "sweep.seed: not used",
		"range = [0, 1]\npoints = 3\n[sweep]\ndesign = 'lhs'\nsamples = 2": "parameters.t.points: not used",
		"values = [1]\nweights = [1]\n[sweep]\ndesign = 'one-at-a-time'":   "parameters.t.weights: not used",
		"values = [1]\n[sweep]\ntable = 'plan.toml'":                       "parameters.t.values: not used",
		"values = [1]\n[model.bounds]\nx = [2, 1]":                         "model.bounds.x: the lower bound is above the upper",
	} {
		if got := read(t, withEffect+text).Warnings; len(got) != 1 || !strings.HasPrefix(got[0], want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAHugeSweepFileIsRefusedInLittleMemory(t *testing.T) {
	path := save(t, "plan.toml.gz", zipped(strings.Repeat("# lines\n", 1<<17), 65))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := Read(path)
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; !userinput.IsBad(err) || !strings.Contains(err.Error(), "limit of 64 MiB") || used > 8<<20 {
		t.Errorf("got %v, after allocating %d bytes", err, used)
	}
}

func TestStem(t *testing.T) {
	for name, want := range map[string]string{"plan.toml": "plan", "v1.2.MPS.GZ": "v1.2", "plan": "plan", ".toml": "sweep", "...toml": "sweep"} {
		if got := Stem(name); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

// FuzzPrepare demands that mending a text changes nothing in one that is TOML already.
func FuzzPrepare(f *testing.F) {
	f.Add("a = 'True' # Inf\n[b.True]\nc = [inf, {Inf = true}]\nd = \"\"\"\u00a0\\\"[[\"\"\"\"\n")
	f.Fuzz(func(t *testing.T, text string) {
		mended := []byte(text)
		if prepare(mended) != nil || string(mended) == text {
			return
		}
		if _, err := toml.Decode(text, new(map[string]any)); err == nil {
			t.Errorf("%q became %q", text, mended)
		}
	})
}
