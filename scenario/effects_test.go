package scenario

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/model"
)

// changes lists the numbers in which two models differ.
func changes(before, after *model.Model) string {
	var list []string
	for i, name := range before.RowNames {
		if before.RowLower[i] != after.RowLower[i] || before.RowUpper[i] != after.RowUpper[i] {
			list = append(list, fmt.Sprintf("%s %g..%g", name, after.RowLower[i], after.RowUpper[i]))
		}
	}
	for _, target := range []string{"cost", "lower", "upper"} {
		for j, name := range before.VariableNames {
			if x := vectorOf(after, target)[j]; x != vectorOf(before, target)[j] {
				list = append(list, fmt.Sprintf("%s %s %g", target, name, x))
			}
		}
	}
	return strings.Join(list, "; ")
}

func TestEveryVerbAndTarget(t *testing.T) {
	for _, c := range []struct {
		effect, at20 string
		base         float64 // the range's middle is 15
	}{
		{`set.rhs = "cap_1"`, "cap_1 -Inf..20", 10},
		{`set.rhs = { cap_2 = 0.5 }`, "cap_2 10..+Inf", 8},
		{`set.rhs = ["fix", "band"]`, "fix 20..20; band 14..20", 15},
		{`set.cost = "a*"`, "cost a1 20; cost a2 20", 15},
		{`set.cost = { b = 0 }`, "cost b 0", 15},
		{`set.lower = "a1"`, "lower a1 20", 1},
		{`set.lower = { b = -1 }`, "lower b -20", 15},
		{`set.upper = "a2"`, "upper a2 20", 15},
		{`scale.rhs = "c*"`, "cap_1 -Inf..200; cap_2 80..+Inf", 1},
		{`scale.rhs = "band"`, "band 154..160", 1},
		{`scale.cost = ["b", "*"]`, "cost a1 60; cost a2 40; cost b 100", 1},
		{`scale.lower = "*"`, "lower a1 20", 1},
		{`scale.upper = "*"`, "upper a1 120", 1},
		{`add.rhs = { band = -1, fix = 2 }`, "fix 41..41; band -18..-12", 0},
		{`add.cost = { "a*" = 1, a2 = 2 }`, "cost a1 23; cost a2 42", 0},
		{`add.cost = { a2 = 2, "a*" = 1 }`, "cost a1 23; cost a2 22", 0},
		{`add.lower = "*"`, "lower a1 21; lower a2 20", 0},
		{`add.upper = "*"`, "upper a1 26", 0},
		{`add.price = { co2 = -1 }`, "cost a1 -7; cost b -75", 0},
		{`add.price = "cap_*"`, "cost a1 43; cost a2 22; cost b 45", 0},
		{"add.price = 'co2'\nadd.cost = 'b'", "cost a1 13; cost b 105", 0},
		{"scale.rhs = 'cap_1'\nscale.cost = 'b'", "cap_1 -Inf..200; cost b 100", 1},
		{"scale.cost = 'b'\nadd.cost = 'b'", "cost b 120", 15},
		{"set.rhs = 'fix'\nbase = -3", "fix 20..20", -3},
	} {
		p := load(t, shop+"[parameters.t]\nvalues = [10, 20]\n"+c.effect)
		prints(t, c.effect, changes(p.Model(), p.Family.At([]float64{20})), c.at20)
		prints(t, c.effect+": base", p.Parameters[0].Base, fmt.Sprint(c.base))
		if m := p.Family.Origin; m.Sense != model.Maximize || m.Constant != 7 {
			t.Errorf("%s: the sense or the constant is lost", c.effect)
		}
	}
}

func TestAddsStackOnSetsAndScalesInAnyOrder(t *testing.T) {
	p := load(t, shop+`[parameters]
		early = { values = [1], add.upper = "b", add.rhs = "cap_1" }
		set = { values = [1], set.upper = "b" }
		scale = { values = [1], scale.rhs = "cap_1" }
		late = { values = [1], add.rhs = { cap_1 = 2 } }`)
	prints(t, "changes", changes(p.Model(), p.Family.At([]float64{1, 30, 3, 100})), "cap_1 -Inf..231; upper b 31")
}

func TestAnInfiniteBoundScaledByZeroStaysInfinite(t *testing.T) {
	p := load(t, shop+"[parameters.t]\nvalues = [0]\nscale.upper = 'b'")
	prints(t, "changes", changes(p.Model(), p.Family.At([]float64{0})), "")
	noted(t, p, `parameter "t" changes nothing`)
}

func TestOnlyTheStarIsAWildcardAndAnExactNameWins(t *testing.T) {
	const odd = `[model]
		variable_names = ["f[1,2]", "f[1.2]", "f*", "f?"]
		c = [0, 0, 0, 0]
		A = []
		b = []
		[parameters.t]
		values = [1]
		add.cost = `
	for pattern, want := range map[string]string{"f[1.2]": "[{1 1}]", "f*": "[{2 1}]", "f?": "[{3 1}]", "f[*]": "[{0 1} {1 1}]"} {
		prints(t, pattern, load(t, odd+"'"+pattern+"'").Family.Directions[0].Cost, want)
	}
}

func TestEffectErrors(t *testing.T) {
	for effect, want := range map[string]string{
		`scale.rhs = "cpa_*"`:               `parameters.t: scale.rhs "cpa_*" matches no constraint; did you mean "cap_*"?`,
		`set.rhs = "BAND"`:                  `did you mean "band"?`,
		`set.rhs = "a1"`:                    `"a1" is a variable`,
		`set.cost = "band"`:                 `"band" is a constraint`,
		`add.cost = "elephant"`:             `the variables have names such as ["a1" "a2" "b"]`,
		`add.rhs = "co2"`:                   `"co2" is a free row`,
		`add.rhs = "co*"`:                   `matches only free rows`,
		"set.cost = 'b'\nscale.cost = '*'":  `scale.cost "b": parameter "t" both sets and scales it`,
		"set.rhs = 'fix'\n" + rivalScaleAll: `parameters.u: scale.rhs "fix": parameters "t" and "u" both set or scale it`,
	} {
		refused(t, want, shop+"[parameters.t]\nvalues = [1]\n"+effect)
	}
	refused(t, "there are no parameters", shop)
}

const rivalScaleAll = "[parameters.u]\nvalues = [1]\nscale.rhs = '*'"

// wideModel has n variables, x1 to xn, and no rows.
func wideModel(n int) string {
	return "[model]\nA = []\nb = []\nc = [" + strings.Repeat("1,", n) + "]\n"
}

func TestPatternsCannotNameEntriesWithoutEnd(t *testing.T) {
	refused(t, "past the limit of 10000000 entries", wideModel(5000)+
		"[parameters.t]\nvalues = [1]\nadd.cost = 'x1'\n[output]\nvariables = ["+strings.Repeat("'*',", 2001)+"]")
}
