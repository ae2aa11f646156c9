//go:build unix

package html

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/testenv"
)

func TestInABrowser(t *testing.T) {
	b := startBrowser(t)
	for name, test := range map[string]func(*testing.T, *browser){
		"grid": testGrid, "one at a time": testOneAtATime, "sample": testSample, "table": testTable,
		"names stay text": testNames, "little to draw": testLittleToDraw, "tied bases": testTiedBases, "no limit": testNoLimit,
	} {
		t.Run(name, func(t *testing.T) { test(t, b) })
	}
}

func testGrid(t *testing.T, b *browser) {
	b.open(t, pageOf(t, solve(t, joinerySweep("", "step = 3.5", "step = 0.4"))))
	b.shows("#summary", "598 optimal", "104 infeasible", "At hours = 24 h, profit = 2.")
	b.shows("#curves", "near 18 h 1.5 0.1667 near 60 h 0.1667 0", "near 2.167 0 1.5 near 7.5 1.5 4.8") // none is a grid point
	b.shows("#failures", "infeasible rows in conflict: labour 104 14.8% hours −11 to −0.5 h")
	b.shows("#outputs", "Variables", "chairs", "Shadow prices", "labour")

	b.point("#curves .chart", "[24, 20]", false)
	b.shows("#curves .tip", "hours 24 h", "objective 28", "slope_hours 0.166667")
	b.point("#maps .chart", "[-4, 6]", false)
	b.shows("#maps .tip", "hours −4 h profit 6 infeasible rows in conflict: labour")
	b.point("#maps .chart", "[24, 2]", true)
	b.shows("#inspector", "--scenario 265", "chairs 8 stools 4 tables 0")

	b.set("#curves label:nth-child(2) input", "25")
	b.shows("#curves", "At profit = 10.")
	b.set("#maps [name=colour]", "x_stools")
	b.set("#maps [name=across]", "profit")
	b.shows("#maps", "Heat map of x_stools")
	if got := b.eval(`echarts.getInstanceByDom(document.querySelector("#maps .chart")).getOption().yAxis[0].name`); got != "hours (h)" {
		t.Errorf("the map's upright axis is %q", got)
	}
	b.set("#tradeoff [name=weigh]", "hours")
	b.set("#tradeoff [name=goal]", "less is better")
	b.set("#tradeoff [name=moving]", "moving only hours")
	b.shows("#tradeoff", "52 100 –", "3 6 −2") // at a profit of 10, an hour makes a fifth of a table
}

func testOneAtATime(t *testing.T, b *browser) {
	b.open(t, pageOf(t, solve(t, joinerySweep("design = 'one-at-a-time'", "step = 1", "step = 1")+"[output]\nslopes = []")))
	b.shows("#curves", "near 18 h 1.5 0.1667 near 60 h 0.1667 0") // found without the slopes
	b.shows("#outputs", "recorded no variables")
	b.point("#summary .chart", "[30, 1]", false)
	b.shows("#summary .tip", "profit at 0 28 (0) at 10 48 (+20)")
}

func testSample(t *testing.T, b *browser) {
	b.open(t, pageOf(t, solve(t, boxSweep(20, "design = 'sobol'\nsamples = 500", ""))))
	b.shows("#summary", "The 15 largest of 20.")
	const swings = `effectsOn(data.objective).effects.slice(0, 3).map((e) => e.p.name + " " + ((e.atTo - e.atFrom) / (e.to - e.from)).toFixed(2))`
	if got := b.eval(swings); got != "p20 20.00,p19 19.00,p18 18.00" {
		t.Errorf("the tornado has %s", got)
	}
	b.set("#curves select", "p3")
	b.shows("#curves .card", "p3")
	b.point("#outputs .chart", "[1.5, 1.5]", false)
	b.shows("#outputs .tip", "p20: 1.", "v20")
	b.point("#maps .chart", "[1.5, 1.5]", false)
	b.shows("#maps .tip", "scenarios", "mean objective")
}

func testTable(t *testing.T, b *browser) {
	b.open(t, pageOf(t, solveFile(t, filepath.Join(testenv.Root(t), "configs", "transport.toml"))))
	b.shows("#summary", "The scenarios, best first", "summer holidays")
	b.shows("#cases", "normal week", "status optimal")
	b.shows("#failures", "Christmas")
}

func testNoLimit(t *testing.T, b *browser) {
	const sweep = joinery + "[sweep]\ntable = 'cases.csv'"
	b.open(t, pageOf(t, solve(t, sweep, "cases.csv", "label,rhs:labour,upper:chairs,upper:stools\nfew,6,4,inf\n,inf,inf,inf\nnone,-1,inf,inf\nmore,12,4,inf")))
	b.shows("#summary", "BEST OBJECTIVE 34 Scenario 1 rhs:labour = ∞ upper:chairs = ∞")
	b.shows("#cases", "rhs:labour 6 ∞ −1 12", "upper:chairs 4 ∞ ∞ 4")
	b.shows("#failures", "upper:chairs ∞")
	b.shows("#columns", "rhs:labour Parameters −1 5.66667 ∞ base 24, no limit in 1", "upper:stools Parameters ∞ – ∞")

	// The objective is the hours, and 100 with no limit: that must not bend the line through the rest.
	rows := "rhs:hours\n" + strings.Repeat("inf\n", 20)
	for hours := range 81 {
		rows += fmt.Sprintln(hours)
	}
	const capped = "model = { sense = 'maximize', objective = 'x', constraints.hours = 'x <= 1', bounds.x = [0, 100] }\nsweep.table = 'cases.csv'"
	b.open(t, pageOf(t, solve(t, capped, "cases.csv", rows)))
	b.shows("#summary", "explains >99.9% of the variance")
	b.point("#outputs .chart", "[data.parameters[0].high - 1, 50]", false)
	b.shows("#outputs .tip", "rhs:hours: ∞ x 100")
}

func testNames(t *testing.T, b *browser) {
	names := []string{"area<1>", "</script><u>x", "<u>{a|b}{c}&lt;", "{{values}}<!--"}
	results := solve(t, fmt.Sprintf(`
[model]
c = [1, 2]
A = [[1, 1], [1, 0]]
b = [1, 3]
relations = [">=", "<="]
variable_names = [%[1]q, %[2]q]
constraint_names = [%[2]q, %[3]q]
[sweep]
design = "table"
table = "t.csv"
[parameters.%[3]q]
unit = %[2]q
set.rhs = %[3]q
[parameters.%[1]q]
set.rhs = %[2]q
`, names[0], names[1], names[2]), "t.csv", fmt.Sprintf("label,%[3]s,%[1]s\n%[2]s,3,1\n%[4]s,-1,2\n%[3]s,2,5\n%[1]s,1,3\n", names[0], names[1], names[2], names[3]))
	results.Record.Name = "</title>" + strings.Join(names, "")
	b.open(t, pageOf(t, results))
	b.shows("h1", results.Record.Name)
	b.shows("#cases", names...)
	b.shows("#failures", "rows in conflict: "+names[2])
	b.point("#maps .chart", "[3, 1]", true)
	b.shows("#maps .tip", "Scenario 0: "+names[1], names[2]+" 3 "+names[1])
	b.shows("#inspector", names[:3]...)
	if got := b.eval(`document.querySelectorAll("u, area").length + " " + document.scripts.length`); got != "0 4" {
		t.Errorf("elements made of names, and scripts: %s", got)
	}
}

func testLittleToDraw(t *testing.T, b *browser) {
	const hours = joinery + "[parameters.hours]\nset.rhs = 'labour'\n"
	for sweep, want := range map[string]string{
		hours + "values = [24]": "The objective is the same",
		hours + "values = [-2, -1]\n[parameters.label]\nvalues = [1, 2]\nset.cost = 'tables'":       "No scenario has an optimum",
		hours + "values = [90, -1, 90, 10]\n[output]\nrhs_ranges = '*'\ncost_ranges = '*'":          "infinite in",
		hours + "range = [1, 2]\n[sweep]\ndesign = 'random'\nsamples = 2":                           "Too few scenarios",
		"[model]\nobjective = 'x + 1e9'\n[parameters.weight]\nvalues = [0, 0.25]\nset.lower = 'x'":  "1,000,000,000.25",
		"[model]\nobjective = 'x'\n[parameters.c]\nvalues = [-1, 1]\nset.cost = 'x'\nunit = '$/kg'": "variables on the ray: x",
	} {
		b.open(t, pageOf(t, solve(t, sweep)))
		b.shows("main", want)
		if text := b.eval(`document.body.innerText`); strings.Contains(text, "NaN") || strings.Contains(text, "undefined") {
			t.Errorf("%s\ngives %s", sweep, text)
		}
	}
}

// Two bases that alternate from one grid line to the next, with equal slopes, are one region.
func testTiedBases(t *testing.T, b *browser) {
	b.open(t, pageOf(t, solve(t, boxSweep(2, "", "points = 40"))))
	const regions = `regionsOf(planeOf(...data.parameters)).list.length`
	for outcome, want := range map[string]string{"Math.floor(row / 40) % 2": "1", "Math.floor(row / 800)": "2"} {
		b.eval(`data.rows.outcomes = data.everyRow.map((row) => ` + outcome + `)`)
		if got := b.eval(regions); got != want {
			t.Errorf("bases %s give %s regions, want %s", outcome, got, want)
		}
	}
}
