package scenario

import (
	"fmt"
	"strings"
	"testing"
)

const tabled = shop + "[sweep]\ntable = 'cases.csv'\n"

func TestHeadingsImplyParameters(t *testing.T) {
	p := load(t, tabled+adding("fuel_tax", "unit = 'EUR'"),
		"RHS: Cap_1,Label,cost:a*,Fuel Tax,lower:b,upper:a2", "11,low,4,1,-5,50", "13,high,6,2,-7,70")
	b := whole(t, p)
	prints(t, "parameters", p.Parameters,
		"[{fuel_tax EUR 0 1 2 1 2 0} {rhs:cap_1  10 11 13 11 13 0} {cost:a*  5 4 6 4 6 0} {lower:b  -6 -7 -5 -7 -5 0} {upper:a2  60 50 70 50 70 0}]")
	prints(t, "labels", b.Labels, "[low high]")
	theta, _ := p.Scenario(1)
	prints(t, "changes", changes(p.Model(), p.Family.At(theta)), "cap_1 -Inf..13; cost a1 6; cost a2 6; cost b 7; lower b -7; upper a2 70")
}

func TestColumnsThatAreNotRead(t *testing.T) {
	p := load(t, tabled+adding("s", "")+adding("t", "base = 4"), ",s,Remarks,_id,Lable", "0,1,,17,dry", "1,2,see 2 above,18,wet")
	prints(t, "values", whole(t, p).Values, "[[1 2] [4 4]]")
	noted(t, p, `no column for parameter "t", which stays at its base of 4`)
	noted(t, p, `column "Remarks" holds no numbers and is not read`)
	noted(t, p, `column "Lable" holds no numbers and is not read; did you mean "label"?`)
}

func TestARowOfTotalsIsPointedOut(t *testing.T) {
	noted(t, load(t, tabled, "label,rhs:fix", "a,1", "b,2", "Total,3"), `the row labelled "Total" is read as a scenario`)
}

func TestTableErrors(t *testing.T) {
	for table, want := range map[string]string{
		"demnad\n1":                 `cases.csv: column "demnad" is not a parameter; did you mean "demand"?`,
		"demand,year\n1,\n2,2030":   `column "year" is not a parameter; a column is headed by`,
		"demand,band\n1,2":          `did you mean "rhs:band"?`,
		"demand,rhs:bnad\n1,2":      `column "rhs:bnad": "bnad" matches no constraint; did you mean "band"?`,
		"demand,DEMAND\n1,2":        `columns "demand" and "DEMAND" are the same`,
		"demand,rhs:cap_2\n1,2":     `parameters "demand" and "rhs:cap_2" both set or scale it`,
		"label\nwet":                "no column holds values",
		"rhs:fix\n1":                `there is no column for parameter "demand"`,
		"demand\n":                  "has a header but no rows",
		"demand,label\n1,a\n\n,b":   `cases.csv: row 4, column "demand": the cell is empty`,
		"demand,label\n1,a\nNaN,b":  `row 3, column "demand": NaN is not a number`,
		"demand,label\n1,a\n2,\n3,": `row 3, column "label": the cell is empty`,
	} {
		refused(t, want, tabled+"[parameters.demand]\nset.rhs = 'cap_*'", table)
	}
}

func TestATableLargerThanItsBuffer(t *testing.T) {
	const n = 70_000
	var rows strings.Builder
	for i := range n {
		fmt.Fprintf(&rows, "scenario number %d,%d\n", i, i)
	}
	p := load(t, tabled, "label,rhs:fix", rows.String())
	for first := 0; first < n; first += n / 7 {
		b := fill(t, p, int64(first), n/7)
		for s, label := range b.Labels {
			if b.Values[0][s] != float64(first+s) || label != fmt.Sprint("scenario number ", first+s) {
				t.Fatalf("scenario %d is %q, %g", first+s, label, b.Values[0][s])
			}
		}
	}
	if load(t, tabled, "label,rhs:fix", strings.Replace(rows.String(), ",5\n", ",6\n", 1)).Fingerprint() == p.Fingerprint() {
		t.Error("an early row does not count for the fingerprint")
	}
}
