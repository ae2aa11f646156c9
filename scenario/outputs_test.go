package scenario

import (
	"strings"
	"testing"
)

func columns(p *Plan) string {
	var list []string
	for _, o := range p.Outputs {
		list = append(list, o.Column)
	}
	return strings.Join(list, " ")
}

func TestOutputs(t *testing.T) {
	sweep := shop + adding("t", "values = [1]")
	for output, want := range map[string]string{
		"":                                      "slope_t x_a1 x_a2 x_b dual_cap_1 dual_cap_2 dual_fix dual_band",
		"[output]":                              "slope_t",
		"[output]\nslopes = []":                 "",
		"[output]\nvariables = ['b', '*']":      "slope_t x_b x_a1 x_a2",
		"[output]\nreduced_costs = true":        "slope_t reduced_cost_a1 reduced_cost_a2 reduced_cost_b",
		"[output]\nslacks = 'c*'":               "slope_t slack_cap_1 slack_cap_2",
		"[output]\nactivities = '*2'":           "slope_t activity_cap_2 activity_co2",
		"[output]\nrhs_ranges = 'fix'":          "slope_t rhs_low_fix rhs_high_fix",
		"[output]\ncost_ranges = 'b'":           "slope_t cost_low_b cost_high_b",
		"[output]\nslopes = false\nduals='fix'": "dual_fix",
	} {
		prints(t, output, columns(load(t, sweep+output)), want)
	}
	p := load(t, sweep+"[output]\nduals = 'band'\ntotals = { z = 'a*', co2 = { '*' = 2, a2 = 0.5 } }")
	prints(t, "outputs", p.Outputs[1:], "[{dual dual_band band 3 []} {total total_z z 0 [{0 1} {1 1}]} {total total_co2 co2 0 [{0 2} {1 0.5} {2 2}]}]")
}

func TestDefaultOutputsEndAtTheirLimits(t *testing.T) {
	const one = "[parameters.t]\nvalues = [1]\nadd.cost = 'x1'"
	prints(t, "200 variables", len(load(t, wideModel(200)+one).Outputs), "201")
	large := load(t, wideModel(201)+one)
	prints(t, "201 variables", columns(large), "slope_t")
	noted(t, large, "ask for them under [output]")
	prints(t, "16 parameters", len(load(t, shop+manyParameters(16, "values = [1]")+"[output]").Outputs), "16")
	prints(t, "17 parameters", len(load(t, shop+manyParameters(17, "values = [1]")+"[output]").Outputs), "0")
	prints(t, "asked for", columns(load(t, shop+manyParameters(17, "values = [1]")+"[output]\nslopes = '*6'")), "slope_p6 slope_p16")
}

func TestColumnsAreKeptApartInAnyLetterCase(t *testing.T) {
	p := load(t, "model.objective = 'a + A + a_2 + b'\n"+adding("X_b", "values = [1]"))
	prints(t, "columns", columns(p), "slope_X_b x_a x_A_3 x_a_2 x_b_2")
	noted(t, p, `column "x_A" is named "x_A_3", to keep it apart from "x_a"; likewise 1 more`)

	p = load(t, "model.objective = 'a + A'\nsweep.table = 'cases.csv'\n[output]", "cost:a,cost:A", "1,2")
	prints(t, "a table's columns", p.Parameters[1].Name+" "+columns(p), "cost:A_2 slope_cost:a slope_cost:A_2")
}

func TestOutputErrors(t *testing.T) {
	sweep := shop + adding("tax", "values = [1]\nweights = [1]")
	for rest, want := range map[string]string{
		"[output]\nduals = 'bnad'":       `output.duals: "bnad" matches no constraint; did you mean "band"?`,
		"[output]\nduals = 'co2'":        "is a free row",
		"[output]\nslopes = 'tx'":        `"tx" matches no parameter; did you mean "tax"?`,
		"[output]\ntotals.all = 'q*'":    `output.totals.all: "q*" matches no variable`,
		adding("Status", "values = [1]"): `parameters.Status: its column would clash with the results' column "status"`,
		adding("weight", "values = [1]"): `clash with the results' column "weight"`,
		adding("TAX", "values = [1]"):    `clash with the results' column "tax"`,
	} {
		refused(t, want, sweep+rest)
	}
	refused(t, "more than the limit of 500000 columns", wideModel(125_001)+
		"[parameters.t]\nvalues = [1]\nadd.cost = 'x1'\n[output]\nvariables = true\nreduced_costs = true\ncost_ranges = true")
}
