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

func TestSavedIndexes(t *testing.T) {
	for _, table := range []string{
		",Unnamed: 0.1,Unnamed: 0,rhs:fix\n0,7,7,10\n1,3,3,20",
		"Unnamed: 0,Unnamed: 1,rhs:fix\nx,1,10\nx,2,20",
		"...1,...2,rhs:fix,__index_level_0__\n1,4,10,0\n2,5,20,1",
		"\"\",X.1,X,rhs.fix\n1,7,7,10\n2,3,3,20",
		"level_0,index,rhs:fix\n0,5,10\n1,2,20",
		"rhs:fix,X,Unnamed: 0\n10,1,9\n20,2,4",
	} {
		prints(t, table, whole(t, load(t, tabled, table)).Values, "[[10 20]]")
	}
	noted(t, load(t, tabled, "X,rhs:fix", "1,10"), `column "X" is taken for a saved index`)
	noted(t, load(t, tabled, "rhs:fix", "1,10", "2,20"), "its commas are read as decimal marks")
	for _, table := range []string{"X,rhs:fix\n1.5,10", "rhs:fix,X\n10,5\n20,6", "rhs:fix,Unnamed: 1\n10,1"} {
		refused(t, "is not a parameter", tabled, table)
	}
	const withX = "model = { objective = 'x', constraints.r = 'x >= 1' }\nsweep.table = 'cases.csv'"
	refused(t, `did you mean "cost:x"?`, withX, "X,rhs:r", "10,1", "20,2")
	prints(t, "counting", whole(t, load(t, withX, "X,rhs:r", "1,5", "2,6")).Values, "[[5 6]]")
}

func TestHeadingsAsRWritesThem(t *testing.T) {
	const sweep = "model.objective = 'ship[a,1] + p + P + q.1 + q#1'\nsweep.table = 'cases.csv'\nparameters.fuel_tax.add.cost = 'p'"
	dots, colons := load(t, sweep, "Fuel.Tax,cost.ship.a.1.,upper.P", "1,2,3"), load(t, sweep, `fuel_tax,"cost:ship[a,1]",upper:P`, "1,2,3")
	if dots.Fingerprint() != colons.Fingerprint() {
		t.Errorf("got %v, want %v", dots.Parameters, colons.Parameters)
	}
	refused(t, `could stand for "cost:q.1" or "cost:q#1"`, sweep, "cost.q.1", "1")
}

func TestBlankLabels(t *testing.T) {
	p := load(t, tabled, "label,rhs:fix", "a,10", "b,20", ",30")
	prints(t, "labels", fmt.Sprintf("%q", whole(t, p).Labels), `["a" "b" ""]`)
}

func TestARowOfTotalsIsRefused(t *testing.T) {
	for table, want := range map[string]string{
		"label,rhs:fix\na,1\nb,2\nTotal,3":                     `row 4 sums other rows and says "Total"`,
		"label,rhs:fix,cost:b\na,1,5\nb,2,7\nGrand total:,3,6": "row 4 sums other rows",
		"label,rhs:fix\nSumme,3\na,1\nb,2":                     "row 2 sums other rows",
		"label,rhs:fix\na,1\nb,2\nSubtotal,3\nc,9":             "row 4 sums other rows",
		",rhs:fix\n0,3.33\n1,3.33\nTotal,6.67":                 "row 4 sums other rows",
		"label,rhs:fix\na,1\nb,2\nc,4\nTotal 2031,7":           "row 5 sums other rows",
		"label,rhs:fix,cost:b\na,1,5\nb,2,7\n,3,12":            "row 4 sums other rows; remove it, or if it is a scenario, name it",
		"label,rhs:fix,cost:b\na,1,5\nb,2,7\nTotal,3,":         `row 4 says "Total": if it holds totals, remove it`,
		"rhs:fix,cost:b\n1,5\n2,7\nTotal,12":                   `row 4 says "Total"`,
	} {
		refused(t, want, tabled, table)
	}
}

func TestARowThatMayHoldTotalsIsRead(t *testing.T) {
	for table, want := range map[string]string{
		"label,rhs:fix\na,1\nb,2\nTotal,9":                     `row 4 says "Total", and is read as a scenario`,
		"rhs:fix,cost:b\n1,5\n2,7\n3,12":                       "row 4 is the sum of the rows above it",
		"label,rhs:fix,cost:b\na,1,0\nb,0,7\ntotal outage,1,7": "row 4 is the sum of the rows above it",
	} {
		noted(t, load(t, tabled, table), want)
	}
	for _, table := range []string{"rhs:fix\n10\n20\n30", "label,rhs:fix,cost:b\na,1,0\nb,0,7\nboth,1,7"} {
		prints(t, table, load(t, tabled, table).Notes, "[]")
	}
}

func TestTableErrors(t *testing.T) {
	for table, want := range map[string]string{
		"demnad\n1":                `cases.csv: column "demnad" is not a parameter; did you mean "demand"?`,
		"demand,year\n1,\n2,2030":  `column "year" is not a parameter; a column is headed by`,
		"demand,band\n1,2":         `did you mean "rhs:band"?`,
		"demand,rhs:bnad\n1,2":     `column "rhs:bnad": "bnad" matches no constraint; did you mean "band"?`,
		"demand,DEMAND\n1,2":       `columns "demand" and "DEMAND" are the same`,
		"demand,rhs:cap_2\n1,2":    `parameters "demand" and "rhs:cap_2" both set or scale it`,
		"label\nwet":               "no column holds values",
		"rhs:fix\n1":               `there is no column for parameter "demand"`,
		"demand\n":                 "has a header but no rows",
		"demand,label\n1,a\n\n,b":  `cases.csv: row 4, column "demand": the cell is empty`,
		"demand,label\n1,a\nNaN,b": `row 3, column "demand": NaN is not a number`,
		"\"\",\"demnad\"\n\"1\",2": `column "demnad" is not a parameter`,
		"\"demnad\" \"year\"\n1 2": `column "demnad" is not a parameter`,
		"demand,rhs.bnad\n1,2":     `"bnad" matches no constraint; did you mean "band"?`,
		"demand,rhs_band\n1,2":     `did you mean "rhs:band"?`,
		"demand,ub:b\n1,2":         `did you mean "upper:b"?`,
		"demand,10,20\ncost:b,1,2": "the header holds the number 10",
		"demand,limit\n1,Inf":      `column "limit" is not a parameter`,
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
