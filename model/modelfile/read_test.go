package modelfile

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/klauspost/compress/gzip"

	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/model"
)

// describe spells out a model on one line: sense and constant, each variable's cost and bounds,
// then each row's sides and terms.
func describe(m *model.Model) string {
	var s strings.Builder
	fmt.Fprintf(&s, "%.3s %v", m.Sense, m.Constant)
	for j, name := range m.VariableNames {
		fmt.Fprintf(&s, " | %v %s [%v %v]", m.Cost[j], name, m.Lower[j], m.Upper[j])
	}
	rows := m.A.Transpose(m.NumRows())
	for i, name := range m.RowNames {
		fmt.Fprintf(&s, " | %s: [%v %v]", name, m.RowLower[i], m.RowUpper[i])
		index, value := rows.Column(i)
		for k, j := range index {
			fmt.Fprintf(&s, " %v %s", value[k], m.VariableNames[j])
		}
	}
	return strings.ReplaceAll(strings.ReplaceAll(s.String(), " [0 +Inf] |", " |"), "+Inf", "Inf")
}

func save(t testing.TB, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// reading is a file, with ¦ for line ends, and what it holds or a part of its error.
type reading struct {
	name, text   string
	want, warned string
	refused      string
	strict       bool // without Relax
}

func (c reading) file() string { return strings.ReplaceAll(c.text, "¦", "\n") + "\n" }

func checkReadings(t *testing.T, ending string, cases []reading) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			path := save(t, "model"+ending, c.file())
			m, warnings, err := Read(path, Options{Relax: !c.strict})
			if c.refused != "" {
				if !userinput.IsBad(err) || !strings.Contains(strings.TrimPrefix(err.Error(), path), c.refused) {
					t.Fatalf("error %v, want %q", err, c.refused)
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if got := describe(m); got != c.want {
				t.Errorf("\n got %s\nwant %s", got, c.want)
			}
			if all := strings.Join(warnings, "\n"); !strings.Contains(all, c.warned) || c.warned == "" && all != "" {
				t.Errorf("warnings %q, want %q", all, c.warned)
			}
		})
	}
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text)) // a buffer does not fail
	_ = w.Close()
	return packed.String()
}

func TestSavedForms(t *testing.T) {
	const want = "max 0 | 3 café [0 3] | 2 thé | tasses: [-Inf 4] 1 café 1 thé"
	samples := map[string]string{
		".lp": "Maximize\n 3 café + 2 thé\nSubject To\n tasses: café + thé <= 4\nBounds\n café <= 3\nEnd\n",
		".mps": "NAME\nOBJSENSE\n MAX\nROWS\n N gain\n L tasses\nCOLUMNS\n café gain 3 tasses 1\n thé gain 2 tasses 1\n" +
			"RHS\n B tasses 4\nBOUNDS\n UP B café 3\nENDATA\n",
	}
	replacing := func(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }
	forms := map[string]func(string) string{
		"gzip":           gzipped,
		"marked":         func(s string) string { return "\ufeff" + s },
		"unindented":     replacing("\n ", "\n"),
		"padded":         func(s string) string { return "  " + strings.ReplaceAll(s, "\n", " \t\n  ") },
		"spaced":         replacing("\n", "\n\n"),
		"no last end":    strings.TrimSpace,
		"CRLF":           replacing("\n", "\r\n"),
		"CR":             replacing("\n", "\r"),
		"tabs":           replacing(" ", "\t"),
		"no-break space": replacing(" ", "\u00a0"),
		"code page":      replacing("é", "\xe9"),
		"other case": replacing("Maximize", "MAXIMISE", "Subject To", "subject  to", "Bounds", "BOUNDS", "End", "end", "NAME", "name",
			"OBJSENSE", "ObjSense", "MAX", "max", "ROWS", "rows", " N ", " n ", " L ", " l ", "COLUMNS", "Columns", "RHS", "rhs",
			"BOUNDS", "bounds", "UP", "up", "ENDATA", "endata"),
		"UTF-16": func(s string) string {
			var wide []byte
			for _, unit := range utf16.Encode([]rune("\ufeff" + s)) {
				wide = append(wide, byte(unit), byte(unit>>8))
			}
			return string(wide)
		},
	}
	for ending, text := range samples {
		for form, resave := range forms {
			for _, name := range []string{"m" + ending, "M" + strings.ToUpper(ending) + ".GZ", "m.txt"} {
				m, _, err := Read(save(t, name, resave(text)), Options{})
				if err != nil {
					t.Errorf("%s, %s: %v", ending, form, err)
				} else if got := describe(m); got != want {
					t.Errorf("%s, %s, as %s: got %s", ending, form, name, got)
				}
			}
		}
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	for ending, text := range map[string]string{
		".lp":  "Minimize\n 3 a\nSubject To\n c: a >= 41\nBounds\n a <= 300\nEnd",
		".mps": "NAME\nROWS\n N z\n G c\nCOLUMNS\n a z 3 c 1\nRHS\n B c 41\nENDATA",
	} {
		for n := range len(text) + 1 {
			if _, _, err := parse([]byte(text[:n]), ending, Options{}); (err == nil) != (n == len(text)) {
				t.Errorf("%q: error %v", text[:n], err)
			}
		}
	}
}

func TestUnknownFormat(t *testing.T) {
	_, _, err := Read(save(t, "notes.txt", "milk\neggs\n"), Options{})
	if !userinput.IsBad(err) || !strings.Contains(err.Error(), "neither an MPS nor an LP file") {
		t.Errorf("error %v", err)
	}
}

// network returns a model with the given number of columns, of three entries each.
func network(t testing.TB, columns int) *model.Model {
	var b model.Builder
	rows := make([][]model.Term, columns/3)
	for j := range columns {
		b.AddVariable(fmt.Sprintf("C%07d", j), float64(j%97)/4, 0, float64(100+j%13))
		for k, step := range []int{1, 7, 31} {
			i := (j*step + k) % len(rows)
			rows[i] = append(rows[i], model.Term{Index: j, Weight: float64(k) - 1.5})
		}
	}
	for i, terms := range rows {
		b.AddRow(fmt.Sprintf("R%07d", i), float64(i%5), float64(i%5), terms)
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestReadingDoesNotAllocateByLine(t *testing.T) {
	m := network(t, 9000)
	for _, name := range []string{"m.mps", "m.lp"} {
		path := filepath.Join(t.TempDir(), name)
		if _, err := Write(path, m); err != nil {
			t.Fatal(err)
		}
		count := testing.AllocsPerRun(1, func() {
			if _, _, err := Read(path, Options{}); err != nil {
				t.Error(err)
			}
		})
		if count > 500 {
			t.Errorf("%s: %v allocations for 9000 columns", name, count)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	m := network(b, 30_000)
	for _, name := range []string{"m.mps", "m.mps.gz", "m.lp"} {
		path := filepath.Join(b.TempDir(), name)
		if _, err := Write(path, m); err != nil {
			b.Fatal(err)
		}
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, _, err := Read(path, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
