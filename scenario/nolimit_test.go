package scenario

import "testing"

func TestNoLimitLiftsBoundsAndSides(t *testing.T) {
	p := load(t, tabled+"[parameters.room]\nscale.upper = 'a1'\nadd.lower = { a1 = -1 }",
		"room,rhs:cap_1,rhs:cap_2", "2,Inf,-1e30", "inf,12,-Inf", "4,14,-Inf")
	prints(t, "parameters", p.Parameters, "[{room  3 2 4 2 4 0} {rhs:cap_1  10 12 14 12 14 0} {rhs:cap_2  4 4 4 4 4 0}]")
	theta, _ := p.Scenario(1)
	prints(t, "changes", changes(p.Model(), p.Family.At(theta)), "cap_1 -Inf..12; cap_2 -Inf..+Inf; lower a1 -Inf; upper a1 +Inf")

	var plan Plan
	var block Block
	encodedPlan, _ := p.MarshalBinary()
	encodedBlock, _ := whole(t, p).MarshalBinary()
	prints(t, "decoding", []error{plan.UnmarshalBinary(encodedPlan), block.UnmarshalBinary(encodedBlock)}, "[<nil> <nil>]")
	prints(t, "values", block.Values, "[[2 +Inf 4] [+Inf 12 14] [-Inf -Inf -Inf]]")
}

func TestNoLimitInEveryRowAndInTheModel(t *testing.T) {
	p := load(t, tabled, "upper:a2", "inf")
	prints(t, "parameters", p.Parameters, "[{upper:a2  0 0 0 0 0 0}]")
	noted(t, p, "its base is taken as 0")
	if p.Fingerprint() != load(t, tabled, "upper:a2", "1e30").Fingerprint() {
		t.Error("the spelling of no limit counts for the fingerprint")
	}
}

func TestNoLimitWhereItHasNoMeaning(t *testing.T) {
	for table, want := range map[string]string{
		"cost:b\n1\n1e30":      `row 3, column "cost:b": the value counts as inf, which has no meaning for the cost of "b"; write a number under 1e20`,
		"rhs:fix\ninf":         `no meaning for the equality "fix"`,
		"rhs:band\ninf":        `"band", whose two sides move together`,
		"rhs:cap_1\ninf\n-inf": `asks for "cap_1" <= -inf; for no limit write inf`,
		"rhs:cap_2\ninf":       `asks for "cap_2" >= inf; for no limit write -inf`,
		"rhs:cap_*\ninf":       `asks for "cap_2" >= inf; write a number under 1e20`,
		"lower:b\ninf":         `asks for "b" >= inf; for no limit write -inf`,
		"upper:b\n-inf":        `asks for "b" <= -inf; for no limit write inf`,
	} {
		refused(t, want, tabled, table)
	}
	refused(t, "for no limit write -inf", tabled+"[parameters.cut]\nadd.upper = { a1 = -1 }", "cut", "inf")
	refused(t, "the cost of", tabled+"[parameters.both]\nadd.upper = 'a1'\nadd.price = 'co2'", "both", "inf")
}
