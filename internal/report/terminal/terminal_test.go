package terminal

import (
	"math"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/analysis"
)

func TestSafeSpellsOutWhatSteersATerminal(t *testing.T) {
	for text, want := range map[string]string{
		`área<1> "日本" \n`:  `área<1> "日本" \n`,
		"a\x1b[2Jb\r\n":    `a\x1b[2Jb\r\n`,
		"\u009b\u202e\xff": `\u009b\u202e\xff`,
	} {
		if got := Safe(text); got != want {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}

func TestStyleIsForTerminalsThatWantIt(t *testing.T) {
	for env, want := range map[string]bool{"TERM=xterm": true, "WT_SESSION=1": true, "TERM=xterm NO_COLOR=1": false, "TERM=dumb": false, "": false} {
		getenv := func(name string) string {
			_, rest, _ := strings.Cut(env, name+"=")
			value, _, _ := strings.Cut(rest, " ")
			return value
		}
		if wantsStyle(getenv) != want {
			t.Errorf("%q: want %v", env, want)
		}
	}
}

func TestNamesStayTextAndColumnsLineUp(t *testing.T) {
	t.Setenv("TERM", "xterm")
	const name = "a\x1b[31m\nb"
	var out strings.Builder
	err := WriteReport(&out, &analysis.Report{
		Status: "optimal", Sense: "minimize", AlternativeOptima: new(false), Parameters: analysis.Values{{Name: name}},
		Variables:  []analysis.Variable{{Name: name, Value: 1}, {Name: "日本", Value: 2}},
		Steps:      []analysis.Step{{Entering: name}},
		Dictionary: &analysis.Dictionary{Objective: analysis.Equation{Name: name}},
		Conflict:   &analysis.Conflict{Limits: []analysis.Limit{{Name: name}}},
		Repair:     &analysis.Repair{Alone: []analysis.Move{{Parameter: name, Unit: name}}},
		Ray:        analysis.Values{{Name: name}},
	})
	text := out.String()
	if err != nil || strings.Contains(text, "\x1b") || strings.Count(text, `a\x1b[31m\nb`) != 8 ||
		!strings.Contains(text, "\na\\x1b[31m\\nb      1  ") || !strings.Contains(text, "\n日本              2  ") {
		t.Errorf("%v\n%s", err, text)
	}
}

func TestNumbers(t *testing.T) {
	for x, want := range map[float64][2]string{
		1.0 / 6: {"0.1666667", "1/6"}, -8.0 / 3: {"-2.666667", "-8/3"}, 0.125: {"0.125", "0.125"}, math.Pi: {"3.141593", "3.141593"},
		123456789.4: {"123456789", "123456789"}, 2e-9: {"2e-09", "2e-09"}, math.Inf(-1): {"-inf", "-inf"}, math.Copysign(0, -1): {"0", "0"},
	} {
		if got := [2]string{number(x), fraction(x)}; got != want {
			t.Errorf("%v gives %v, want %v", x, got, want)
		}
	}
}
