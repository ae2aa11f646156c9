package model

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

// everyKind has one variable and one row with each kind of limits.
func everyKind(t *testing.T, sense Sense) *Model {
	inf := math.Inf(1)
	b := Builder{Sense: sense, Constant: 7}
	for k, limits := range [][2]float64{{0, inf}, {-inf, 2}, {3, 3}, {4, 5}, {-inf, inf}} {
		j := b.AddVariable("", float64(10+k), limits[0], limits[1])
		b.AddRow("", limits[0], limits[1], []Term{{j, 1}, {0, 1}})
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestDual(t *testing.T) {
	const shared = "7 [r1 r2 r3 r4 r4_low x2_upper x3_fixed x4_lower x4_upper] [0 2 3 5 4 2 3 4 5] [x1 x2 x3 x4 x5] "
	for sense, want := range map[Sense]string{
		Minimize: "maximize " + shared + "[0 -Inf -Inf -Inf 0 -Inf -Inf 0 -Inf] [+Inf 0 +Inf 0 +Inf 0 +Inf +Inf 0] [-Inf 11 12 13 14] [10 11 12 13 14]",
		Maximize: "minimize " + shared + "[-Inf 0 -Inf 0 -Inf 0 -Inf -Inf 0] [0 +Inf +Inf +Inf 0 +Inf +Inf 0 +Inf] [10 11 12 13 14] [+Inf 11 12 13 14]",
	} {
		d := everyKind(t, sense).Dual()
		got := fmt.Sprint(d.Sense, d.Constant, d.VariableNames, d.Cost, d.RowNames, d.Lower, d.Upper, d.RowLower, d.RowUpper)
		if err := d.Validate(); err != nil || got != want {
			t.Errorf("error %v\n got %s\nwant %s", err, got, want)
		}
	}
}

func TestBuilderAddsUpTerms(t *testing.T) {
	if index, value := everyKind(t, Minimize).A.Column(0); fmt.Sprint(index, value) != "[0 1 2 3 4] [2 1 1 1 1]" {
		t.Errorf("the first column is %v %v", index, value)
	}
	var b Builder
	b.AddRow("r", 0, 1, []Term{{0, 1}})
	if _, err := b.Model(); err == nil || !strings.Contains(err.Error(), "has not been added") {
		t.Errorf("error %v", err)
	}
}

func TestValidate(t *testing.T) {
	for want, spoil := range map[string]func(*Model){
		"4 lower":               func(m *Model) { m.Lower = m.Lower[1:] },
		"column starts":         func(m *Model) { m.A.Start = nil },
		"ends before it starts": func(m *Model) { m.A.Start[2] = 1 },
		`two rows are named`:    func(m *Model) { m.RowNames[1] = "r1" },
		"empty name":            func(m *Model) { m.VariableNames[1] = "" },
		"has cost NaN":          func(m *Model) { m.Cost[0] = math.NaN() },
		`"r2" has sides`:        func(m *Model) { m.RowUpper[1] = math.Inf(-1) },
		"but there are 5 rows":  func(m *Model) { m.A.Index[0] = 5 },
		"two entries":           func(m *Model) { m.A.Index[0] = 1 },
		"coefficient +Inf":      func(m *Model) { m.A.Value[0] = math.Inf(1) },
	} {
		m := everyKind(t, Minimize)
		spoil(m)
		if err := m.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}
