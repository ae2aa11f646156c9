package expression

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

var objectives = map[string]string{
	"":                               "{[] 0}",
	"3 chairs + stools - 20":         "{[{chairs 3} {stools 1}] -20}",
	"2x + 2*y - -z + x*3":            "{[{x 5} {y 2} {z 1}] 0}",
	"x - x + 1e3y + 2e + 3 e1":       "{[{x 0} {y 1000} {e 2} {e1 3}] 0}",
	"2 (a + 3 (b - 1)) / 4":          "{[{a 0.5} {b 1.5}] -1.5}",
	"1/2 a + b/4":                    "{[{a 0.5} {b 0.25}] 0}",
	"flow[north, 1] - f(a-b) + a.b":  "{[{flow[north, 1] 1} {f(a-b) -1} {a.b 1}] 0}",
	"2\u00a0×\u00a0café − CO₂\n + 面": "{[{café 2} {CO₂ -1} {面 1}] 0}",
	"inflow + nano":                  "{[{inflow 1} {nano 1}] 0}",
}

var rows = map[string]string{
	"2 a + b <= 24":       "{[{a 2} {b 1}] -Inf 24}",
	"a + 1 >= 2 b - a":    "{[{a 2} {b -2}] -1 +Inf}",
	"5 =< a":              "{[{a 1}] 5 +Inf}",
	"a == 2 * 3":          "{[{a 1}] 6 6}",
	"3 ≤ a + 1 ≤ 9":       "{[{a 1}] 2 8}",
	"9 > a > -inf":        "{[{a 1}] -Inf 9}",
	"-1e20 <= a <= 1e400": "{[{a 1}] -Inf +Inf}",
	"0 <= 1":              "{[] -Inf 1}",
}

func TestParse(t *testing.T) {
	for text, want := range objectives {
		if got, err := Parse(text); err != nil || fmt.Sprint(got) != want {
			t.Errorf("%q: got %v, error %v", text, got, err)
		}
	}
	for text, want := range rows {
		if got, err := ParseRow(text); err != nil || fmt.Sprint(got) != want {
			t.Errorf("%q: got %v, error %v", text, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"a + b":           "at the end: expected +, -, <=",
		"a + <= 1":        "at character 5",
		"é é <= 1":        `at character 3, "é <= 1": expected +, -, <=, >= or =; a name holds no spaces`,
		"a * b <= 1":      "not linear",
		"1 / a <= 1":      "not linear",
		"a^2 <= 1":        "quadratic",
		"a / 0 <= 1":      "division by zero",
		"1,5 a <= 1":      "decimal point",
		"a <= 1 000":      "expected",
		"a <= nan":        "NaN",
		"a <= inf - inf":  "infinite side",
		"a >= 1e20":       "infinite side",
		"1e20 a <= 1":     "coefficient",
		"1 <= a >= 2":     "two-sided",
		"1 = a = 1":       "two-sided",
		"b <= a <= 2":     "only in the middle",
		"(a <= 1":         "expected +, - or )",
		"a[1 <= 1":        "not closed",
		"a <= 5 € or so?": "no meaning",

		strings.Repeat("(", MaxDepth+1): "nest deeper",
	} {
		if _, err := ParseRow(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", text, err, want)
		}
	}
	for text, want := range map[string]string{"a <= 1": "takes no relation", "a + inf": "constant", "a )": "expected + or -"} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", text, err, want)
		}
	}
}

// FuzzRow demands of an accepted row that its sides admit a value, and its terms are finite and distinct.
func FuzzRow(f *testing.F) {
	for text := range rows {
		f.Add(text)
	}
	for text := range objectives {
		f.Add(text + " <= 1")
	}
	f.Fuzz(func(t *testing.T, text string) {
		row, err := ParseRow(text)
		if err != nil {
			return
		}
		if !(row.Lower < infinity && row.Upper > -infinity) {
			t.Errorf("sides %v and %v", row.Lower, row.Upper)
		}
		seen := map[string]bool{}
		for _, term := range row.Terms {
			if seen[term.Name] || !IsName(term.Name) || !(math.Abs(term.Weight) < infinity) {
				t.Errorf("term %v", term)
			}
			seen[term.Name] = true
		}
	})
}
