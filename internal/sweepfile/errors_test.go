package sweepfile

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/userinput"
)

// refusals takes, by the text that follows start, a part of the message that each must give.
func refusals(t *testing.T, start string, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		path := save(t, "plan.toml", start+text, "model.lp", "max\n x\nst\n c: x <= 1\ngeneral\n x\nend\n")
		if _, err := Read(path); !userinput.IsBad(err) || !strings.HasPrefix(err.Error(), path+": ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%.200s\n got %v\nwant bad input with: %s", text, err, want)
		}
	}
}

func TestSyntaxErrorsNameTheirCure(t *testing.T) {
	refusals(t, "[model]\n", map[string]string{
		`file = "C:\data\plan.mps"`:            "line 2: ",
		`file = "data\plan.mps"`:               "write a Windows path in single quotes",
		`file = "C:\temp\new.mps"`:             "holds a control character; a backslash",
		`file = “plan.mps”`:                    "use straight quotes",
		`c = [−1]`:                             "write a minus as the plain -",
		`c = [1,5; 2,5]`:                       "separate numbers with commas",
		`constant = 0,5`:                       "write decimals with a point",
		`c = [.5]`:                             "write a digit before the point",
		`bounds = { x* = [0, 1] }`:             "put quotes round a name",
		`[parameters.oil price]`:               "put quotes round a name",
		`sense = maximize`:                     "put quotes round text",
		`My first sweep`:                       "start a comment or a title with #",
		"c = " + strings.Repeat("[", 1e6):      "line 2: lists, tables or dotted keys nest deeper than the limit of 16",
		strings.Repeat("a.", 1e5) + "a = true": "nest deeper than the limit",
	})
}

func TestModelErrors(t *testing.T) {
	refusals(t, "", map[string]string{
		"":                   "there is no [model] table",
		"[bounds]":           `unknown key "bounds"; it belongs in the heading [model.bounds]`,
		"[modle]":            `unknown key "modle"; did you mean "model"?`,
		"model = 'plan.mps'": "model: must be a table",
		"[model]\n[MODEL]":   `"model" on line 1 and "MODEL" on line 2 are the same key`,
	})
	refusals(t, "[model]\n", map[string]string{
		"":                                        `model: needs file = "NAME.mps"`,
		"file = 'model.lp'\nc = [1]":              "has both file and c",
		"file = 'model.lp'":                       "set relax = true",
		"file = 'model.lp'\nrelax = 'yes'":        "model.relax: must be true or false",
		"file = 'modle.lp'":                       `did you mean "model.lp"?`,
		"file = ''":                               "model.file: is empty",
		"file = 'plan.toml'":                      "cannot name another TOML file",
		`file = 'C:\data\plan.mps'`:               `C:\data\plan.mps`,
		"objective = ' '":                         "has no objective",
		"objective = 'x * y'":                     "model.objective: ",
		"objective = 'x'\nsense = 'most'":         "model.sense: unknown value",
		"objective = 'x'\nconstraints.c = 'x'":    "model.constraints.c: ",
		"objective = 'x'\nconstraints.a.b = 'x'":  `a name with a dot needs quotes, as in "a.b"`,
		"objective = 'x'\nconstraints.'' = 'x=1'": "the name is empty",
		"objective = 'x'\nbounds.x = 4":           "model.bounds.x: must be [lower, upper]",
		"objective = 'x'\nbounds.x = [inf, inf]":  "the lower bound cannot be inf",
		"objective = 'x'\nbounds.x = [nan, 1]":    "not nan",
		"objective = 'oak'\nbounds.oka = [0, 1]":  `"oka" matches no variable; did you mean "oak"?`,
		"c = [1]\nb = [1]":                        "has no A",
	})
	refusals(t, "[model]\nc = [1, 2]\nb = [3]\n", map[string]string{
		"A = [[1, 2]]":                                               "has no relations",
		"A = [[1, 2], [3, 4]]":                                       "model.b: has 1 entries, but A has 2 rows",
		"A = [[1]]\nrelations = '='":                                 "model.A: row 1 has 1 entries, but c has 2",
		"A = [1]\nrelations = '='":                                   "must be a list of rows",
		"A = [[1, inf]]\nrelations = '='":                            "must be finite",
		"A = [[1, 2]]\nrelations = '<'":                              `"<" is none of`,
		"A = [[1, 2]]\nrelations = ['=', '=']":                       "model.relations: has 2 entries",
		"A = [[1, 2]]\nrelations = '='\nvariable_names = ['x']":      "has 1 names, but there are 2 entries in c",
		"A = [[1, 2]]\nrelations = '='\nvariable_names = ['x', 'x']": `two variables are named "x"`,
	})
}

func TestSweepErrors(t *testing.T) {
	refusals(t, tiny+"[sweep]\n", map[string]string{
		"design = 'sobel'":                     `sweep.design: unknown value "sobel"; did you mean "sobol"?`,
		"design = 'lhs'":                       "needs a number of scenarios",
		"design = 'lhs'\nsamples = 2.5":        "sweep.samples: must be a whole number from 1 to 1000000000000, not 2.5",
		"design = 'lhs'\nsamples = 1e13":       "must be a whole number",
		"design = 'lhs'\nsamples = '10'":       "a number takes no quotes",
		"samples = 10":                         "the grid design draws no samples",
		"design = 'table'":                     "needs a file",
		"design = 'grid'\ntable = 'plan.toml'": "the grid design reads no table",
		"sheet = 'Cases'":                      "sweep.sheet: the grid design reads no table",
		"table = 'cases.csv'":                  "sweep.table: there is no file",
		"chunk = 0":                            "sweep.chunk: must be a whole number",
		"iteration_limit = -1":                 "sweep.iteration_limit: must be a whole number",
		"workers = 4":                          `unknown key "workers"; the keys here are design, samples`,
		"[output]\ndual = '*'":                 `did you mean "duals"?`,
		"[output]\nduals = [1]":                "output.duals: must be text in quotes",
		"[output]\ntotals = 'x*'":              "output.totals: must be a table",
	})
}

func TestParameterErrors(t *testing.T) {
	refusals(t, withEffect, map[string]string{
		"":                                           "parameters.t: has no values",
		"range = [0, 1]":                             "needs points or step beside range",
		"range = [0,5, 1,5]":                         "with a point for decimals; it has 4",
		"range = [2, 1]":                             "write [1, 2]",
		"range = [0, inf]":                           "must be finite",
		"range = 3":                                  "parameters.t.range: must be a list",
		"range = [0, 1]\npoints = 1":                 "one point cannot be both ends",
		"range = [0, 1]\nstep = 0":                   "must be above 0",
		"range = [0, 1]\nstep = 1e-320":              "gives more than the limit",
		"range = [0, 1]\nstep = 1\npoints = 2":       "has both points and step",
		"range = [0, 1]\nvalues = [1]":               "has values, so it takes no range",
		"points = 3":                                 "needs range = [low, high]",
		"values = []":                                "is empty",
		"values = [2024-01-01]":                      "not a date or time",
		"values = [1]\nweights = [-1]":               "must be 0 or more",
		"values = [1]\nweights = [0]":                "not all 0",
		"values = [1]\nunit = \"a\\nb\"":             "holds a control character",
		"values = [1]\nponts = 3":                    `did you mean "points"?`,
		"values = [1]\nadd = 'x'":                    "needs a target, as in add.rhs",
		"values = [1]\nadd.costs = 'x'":              `parameters.t.add: unknown key "costs"; did you mean "cost"?`,
		"values = [1]\nadd.cost = []":                "names nothing",
		"values = [1]\nadd.cost = { x.1 = 2 }":       `a name with a dot needs quotes, as in "x.1"`,
		"values = [1]\nscale.price = 'r'":            "a price can only be added",
		"values = [1]\nscale.rhs = { r = 2 }":        "scale takes no weights",
		"values = [1]\n[parameters.u]\nvalues = [1]": "parameters.u: has no effect",

		"range = [0, 1]\nweights = [1]\n[sweep]\ndesign = 'lhs'\nsamples = 2": "draws evenly from a range",
	})
	var many strings.Builder
	for k := range MaxParameters + 1 {
		fmt.Fprintf(&many, "parameters.p%d = 0\n", k)
	}
	refusals(t, "model.objective = 'x'\n", map[string]string{
		"[[parameters]]":               "double brackets make a list of tables",
		"[parameters]\nrange = [0, 1]": "put a parameter's keys under a heading",
		many.String():                  "there are 20001, and the limit is 20000",
	})
}

func TestAModelIsNotASweep(t *testing.T) {
	if _, err := Read(save(t, "plan.LP.gz", "")); !userinput.IsBad(err) || !strings.Contains(err.Error(), "lpsweep init") {
		t.Errorf("got %v", err)
	}
}
