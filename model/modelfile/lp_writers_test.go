package modelfile

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// How programs open their files.
const (
	byGurobi = `\ Model m¦\ LP format - for model browsing. Use MPS format to capture full model detail.¦`
	bySCIP   = `\ SCIP STATISTICS¦`
	byPuLP   = `\* m *\¦`
	byGLPK   = `\* Problem: m *\¦¦`
	byCBC    = `\Problem name: ¦¦`
)

var nameReadings = []reading{
	{name: "hyphens", text: "min¦ 2 wind-sea + 3 wind-land¦st¦ wind-sea + wind-land >= 1¦end",
		want: "min 0 | 2 wind-sea | 3 wind-land | c1: [1 Inf] 1 wind-sea 1 wind-land"},
	{name: "one hyphen", text: "min¦ coal + wind-sea¦st¦ wind-sea >= 1¦end",
		want: "min 0 | 1 coal | 1 wind-sea | c1: [1 Inf] 1 wind-sea", warned: `line 2: "wind-sea" is read as one name`},
	{name: "hyphen and number", text: "min¦ a-1 + a-2¦st¦ a-1 - a-2 >= 1¦end",
		want: "min 0 | 1 a-1 | 1 a-2 | c1: [1 Inf] 1 a-1 -1 a-2", warned: "line 2"},
	{name: "hyphen after a keyword", text: "min¦ st-louis + end-stock¦st¦ st-louis >= 1¦bounds¦st-louis <= 4¦generals¦end-stock¦end",
		want: "min 0 | 1 st-louis [0 4] | 1 end-stock | c1: [1 Inf] 1 st-louis"},
	{name: "hyphen beside its parts", text: byGurobi + "Minimize¦  x + y + 2 x-y¦Subject To¦ x-y: x - x-y >= 1¦Bounds¦ x-y <= 4¦End",
		want: "min 0 | 1 x | 1 y | 2 x-y [0 4] | x-y: [1 Inf] 1 x -1 x-y"},
	{name: "hyphen beside its parts, with no bound", text: byGurobi + "Minimize¦  x + y + 2 x-y¦Subject To¦ r: x-y >= 1¦End",
		want: "min 0 | 1 x | 1 y | 2 x-y | r: [1 Inf] 1 x-y", warned: `line 4: "x-y" is read as one name`},
	{name: "leading digits", text: "min¦ 2030_gas + 2e5_x¦st¦ 2030_gas >= 1¦end",
		want: "min 0 | 1 2030_gas | 1 2e5_x | c1: [1 Inf] 1 2030_gas", warned: "line 2"},
	{name: "leading digit after a coefficient", text: "min¦ 4¦ 1st + 2nd¦st¦ 1st - 2nd >= 1¦binaries¦ 2nd¦end",
		want: "min 0 | 4 1st | 1 2nd [0 1] | c1: [1 Inf] 1 1st -1 2nd"},
	{name: "PuLP", text: byPuLP + "Maximize¦OBJ: 3x + 2 a:b¦ + x¦Subject To¦a:b: 2 3x - a:b <= 4¦Bounds¦ 1 <= 3x¦Binaries¦x¦End",
		want: "max 0 | 1 3x [1 Inf] | 2 a:b | 1 x [0 1] | a:b: [-Inf 4] 2 3x -1 a:b"},
	{name: "numbers as names", text: byGurobi + "Minimize¦  1 + 3 2¦Subject To¦ 1: 1 <= 3¦ r: 2 1 - 2 >= 1¦Bounds¦ 1 <= 2¦ 1 <= 2 <= 5¦End",
		want: "min 0 | 1 1 [0 2] | 3 2 [1 5] | 1: [-Inf 3] 1 1 | r: [1 Inf] 2 1 -1 2"},
	{name: "numbers as names on both sides of a bound", text: byPuLP + "Minimize¦OBJ: 4 1 + 3 2¦Subject To¦Bounds¦ 1 <= 2¦End",
		want: "min 0 | 4 1 [0 2] | 3 2 [0 Inf]", warned: "line 6: \"1\" and \"2\" are both variables"},
	{name: "operators in names", text: byGurobi + `Minimize¦  Na+ + 2 -n + a->b + a\b + a^2¦Subject To¦ a<b: (p - -n = 0¦Bounds¦ -n free¦End`,
		want: `min 0 | 1 Na+ | 2 -n [-Inf Inf] | 1 a->b | 1 a\b | 1 a^2 | 0 (p | a<b: [0 0] -1 -n 1 (p`},
	{name: "SCIP", text: bySCIP + "Maximize¦ Obj: +1 New York -2 1 +1 a-1¦      -7¦Subject to¦ to New York: +1 New York <= +3¦" +
		"Bounds¦ 2 <= 1¦ New York free¦Binaries¦ a-1 New York¦End",
		want: "max -7 | 1 New York [0 1] | -2 1 [2 Inf] | 1 a-1 [0 1] | to New York: [-Inf 3] 1 New York"},
	{name: "keywords as written names", text: byPuLP + "Minimize¦OBJ: st + end + max¦Subject To¦Binaries¦end¦max¦End",
		want: "min 0 | 1 st | 1 end [0 1] | 1 max [0 1]"},

	{name: "typed coefficients", text: "max 3x + 2y¦st¦ 3x + 4y <= 9¦end", want: "max 0 | 3 x | 2 y | c1: [-Inf 9] 3 x 4 y"},
	{name: "typed coefficients under a title", text: byPuLP + "Maximize¦z: 3oak + 2elm¦Subject To¦ r: 3oak + 4elm <= 9¦End",
		want: "max 0 | 3 oak | 2 elm | r: [-Inf 9] 3 oak 4 elm"},
	{name: "typed without blanks", text: "max x-y¦st¦ x+y<=4¦ -x-y >= -9¦end", want: "max 0 | 1 x | -1 y | c1: [-Inf 4] 1 x 1 y | c2: [-9 Inf] -1 x -1 y"},
	{name: "typed difference", text: "max x + y¦st¦ x-y <= 4¦end",
		want: "max 0 | 1 x | 1 y | c1: [-Inf 4] 1 x -1 y", warned: `line 3: "x-y" is read as "x - y"`},
	{name: "typed coefficient among spaced ones", text: "max 2 oak + 3 elm¦st¦ 3oak + elm <= 4¦end",
		want: "max 0 | 2 oak | 3 elm | c1: [-Inf 4] 3 oak 1 elm", warned: `line 3: "3oak" is read as "3 oak"`},
	{name: "typed into a written file", text: byGurobi + "Minimize¦  x + y¦Subject To¦ r: x-y >= 1¦End",
		want: "min 0 | 1 x | 1 y | r: [1 Inf] 1 x -1 y", warned: `line 6: "x-y" is read as "x - y"`},
	{name: "written name in a typed row", text: byGurobi + "Minimize¦  coal + wind-sea¦Subject To¦ r: coal+2wind-sea>=1¦End",
		want: "min 0 | 1 coal | 1 wind-sea | r: [1 Inf] 1 coal 2 wind-sea"},
	{name: "typed coefficient in a bound", text: "max 2x + y¦st¦ 3x + y <= 9¦bounds¦ 2x <= 4¦end", refused: `line 5: expected a bound, which has one`},
	{name: "blank between thousands", text: "max x + 1 000¦end", refused: "line 1"},
}

var writerReadings = []reading{
	{name: "GLPK's constant", text: byGLPK + `Maximize¦ z: + 4 a¦\* constant term = -2.5e-03 *\¦¦Subject To¦End`, want: "max -0.0025 | 4 a [0 Inf]"},
	{name: "GLPK's constant typed in too", text: `min 4 a + 9¦\* constant term = 9 *\¦end`, want: "min 9 | 4 a [0 Inf]"},
	{name: "GLPK's constant and another", text: `min 4 a + 1¦\* constant term = 9 *\¦end`, want: "min 1 | 4 a [0 Inf]", warned: "line 2: the objective has"},
	{name: "GLPK's constant garbled", text: `min 4 a¦\* constant term = 9,5 *\¦end`, want: "min 0 | 4 a [0 Inf]", warned: "line 2: this comment is ignored"},
	{name: "Gurobi's constant", text: byGurobi + "Minimize¦  a + 7 Constant¦Bounds¦ Constant = 1¦End", want: "min 0 | 1 a | 7 Constant [1 1]"},
	{name: "CBC's upper bound", text: byCBC + "Minimize¦OBJROW: a + b¦Bounds¦a <= -8¦ a Free¦ b Free¦End", want: "min 0 | 1 a [-Inf -8] | 1 b [-Inf Inf]"},
	{name: "upper bound, then free", text: "min a¦bounds¦ a <= 8¦ a free¦end", want: "min 0 | 1 a [-Inf 8]", warned: "line 4: variable \"a\" is free below"},
	{name: "two bounds, then free", text: byCBC + "min a¦bounds¦ 0 <= a <= 8¦ a Free¦end", want: "min 0 | 1 a [-Inf Inf]", warned: "earlier bounds are dropped"},
	{name: "free, then bounds", text: "min a + b¦bounds¦ a free¦ a <= -8¦ b free¦ b >= 2¦end", want: "min 0 | 1 a [-Inf -8] | 1 b [2 Inf]"},
	{name: "lazy levels", text: lpStart + "Lazy Constraints 2¦ a <= 1¦Lazy Constraints 3¦ l: a <= 2¦Lazy Constraints¦ 2 a <= 3¦Lazy Constraints 2 a <= 4¦end",
		want: "min 0 | 1 a | c1: [-Inf 1] 1 a | l: [-Inf 2] 1 a | c3: [-Inf 3] 2 a | c4: [-Inf 4] 2 a"},
	{name: "empty rows without names", text: lpStart + " >= -1¦ 2 a >= 1¦ <= 3¦ = 0¦end",
		want: "min 0 | 1 a | c1: [-1 Inf] | c2: [1 Inf] 2 a | c3: [-Inf 3] | c4: [0 0]"},
	{name: "empty objective and first row", text: "min¦s.t.¦ >= -1¦ a >= 1¦end", want: "min 0 | 0 a | c1: [-1 Inf] | c2: [1 Inf] 1 a"},
}

var causeReadings = []reading{
	{name: "product on the right", text: lpStart + "a >= 1.5 * 4¦end", refused: "line 4: the LP format has no arithmetic"},
	{name: "sum of numbers on the right", text: lpStart + "a >= 2 + 3 * 4¦end", refused: "line 4: the LP format has no arithmetic"},
	{name: "power in a bound", text: lpStart + "bounds¦ a <= 2^3¦end", refused: "line 5: the LP format has no arithmetic"},
	{name: "product as a coefficient", text: lpStart + "2 * 3 a >= 1¦end", refused: "line 4: the LP format has no arithmetic"},
	{name: "coefficient after its variable", text: lpStart + "a * 2 >= 1¦end", refused: "line 4: a coefficient is one number before"},
	{name: "term on the right", text: lpStart + "a >= 2 * b¦end", refused: `line 4: a row's right side is one number; move the term with "b"`},
	{name: "quotient of variables", text: lpStart + "a / b >= 2¦end", refused: "line 4: nonlinear"},
	{name: "not equal", text: lpStart + "a <> 2¦end", refused: "not equal"},
	{name: "blank in a label", text: lpStart + "my row: a >= 2¦end", refused: "line 4: a row's name has no blanks"},
	{name: "list", text: lpStart + "a, b >= 0¦end", refused: "line 4: the LP format has no lists"},
	{name: "row under Bounds", text: lpStart + "bounds¦ a + b <= 3¦end", refused: `move "a + b <= 3" under Subject To`},
	{name: "other comment", text: lpStart + "# a note¦end", refused: `line 4: a comment begins with \`},
	{name: "one semicolon", text: lpStart + "a >= 1;¦end", refused: "line 4: a line of the LP format has no semicolon"},
	{name: "LINDO's label", text: lpStart + "WOOD) - a < 20¦end", refused: `line 4: "WOOD) - a < 20" looks like LINDO`},
	{name: "LINDO's row number", text: lpStart + "2) a < 20¦end", refused: "LINDO"},
	{name: "LINDO's comment", text: "! a model¦MAX a¦END", refused: "LINDO"},
	{name: "LINDO's bound", text: lpStart + "END¦SUB a 3", refused: `line 5: "SUB a 3" looks like LINDO`},
	{name: "LINGO", text: "MAX = 3 * a;¦a <= 1;", refused: "LINGO"},
	{name: "MathProg", text: "var a;¦maximize z: a;", refused: "MathProg"},
	{name: "MPS", text: "NAME m¦ROWS¦ N z", refused: "give it the ending .mps"},
}

func TestReadLPNames(t *testing.T)         { checkReadings(t, ".lp", nameReadings) }
func TestReadLPAsWritten(t *testing.T)     { checkReadings(t, ".lp", writerReadings) }
func TestLPRefusalsNameCause(t *testing.T) { checkReadings(t, ".lp", causeReadings) }

// Whatever the spacing, a typed file means what it does with blanks everywhere.
func TestTypedSpacingKeepsItsMeaning(t *testing.T) {
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 0))
		names := [][]string{{"x", "y", "z1"}, {"oak", "elm", "ash_2"}}[seed%2]
		var marked strings.Builder // ~ is a blank that may be left out
		for i := range 2 + random.IntN(3) {
			for k, j := range random.Perm(3)[:3-min(i, random.IntN(3))] {
				marked.WriteString([]string{"~+~", "~-~"}[random.IntN(2)][:3*min(k, 1)] + []string{"", "2~", "0.5~"}[random.IntN(3)] + names[j])
			}
			marked.WriteString([]string{"\nst\n", "~<=~4\n"}[min(i, 1)])
		}
		spaced := "max\n" + strings.ReplaceAll(marked.String(), "~", " ") + "end"
		typed := "max\n" + strings.NewReplacer("~+~", []string{"+", " + "}[random.IntN(2)], "~-~", []string{"-", " - "}[random.IntN(2)],
			"~", []string{"", " "}[random.IntN(2)]).Replace(marked.String()) + "end"
		want, _, err := parse([]byte(spaced), ".lp", Options{})
		if err != nil {
			t.Fatal(err)
		}
		got, warnings, err := parse([]byte(typed), ".lp", Options{})
		if err != nil || describe(got) != describe(want) && (seed%2 == 0 || warnings == nil) {
			t.Errorf("seed %d: %s\nis read as %v, error %v", seed, typed, got, err)
		}
	}
}

func TestLargeTypedFileKeepsItsCoefficients(t *testing.T) {
	const rows = 6000
	var text strings.Builder
	text.WriteString("min\n a\nst\n")
	for i := range rows {
		fmt.Fprint(&text, i+2, "a + 3b >= 1\n")
	}
	m, warnings, err := parse([]byte(text.String()+"end"), ".lp", Options{})
	if err != nil || warnings != nil || m.NumVariables() != 2 || m.NumRows() != rows || m.A.Value[rows-1] != rows+1 {
		t.Errorf("error %v, warnings %v", err, warnings)
	}
}
