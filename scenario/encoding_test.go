package scenario

import (
	"bytes"
	"fmt"
	"reflect"
	"strings"
	"testing"
)

func encoded(t testing.TB, value interface{ MarshalBinary() ([]byte, error) }) []byte {
	t.Helper()
	data, err := value.MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestPlansAndBlocksSurviveTheWire(t *testing.T) {
	var block Block // reused, as a worker does
	for _, p := range everyDesign(t) {
		var q Plan
		if err := q.UnmarshalBinary(encoded(t, p)); err != nil {
			t.Fatal(err)
		}
		public := func(p *Plan) string {
			return fmt.Sprint(p.Name, *p.Model(), *p.Family.Origin, p.Family.Directions, p.Parameters, p.Design, p.Count,
				p.Labelled, p.Weighted, p.Outputs, p.Fingerprint())
		}
		prints(t, string(p.Design), public(&q), public(p))
		all := whole(t, p)
		if err := block.UnmarshalBinary(encoded(t, all)); err != nil {
			t.Fatal(err)
		}
		prints(t, "block", block, fmt.Sprint(*all))
		if p.Design == Table {
			if q.Fill(&block, 0, 1) == nil {
				t.Error("a decoded plan fills from a table that it does not have")
			}
		} else if !reflect.DeepEqual(whole(t, &q), all) {
			t.Errorf("%s: the decoded plan gives other scenarios", p.Design)
		}
	}
}

func TestEveryCutOrLengthenedEncodingIsRefused(t *testing.T) {
	p := everyDesign(t)[0]
	for _, c := range []struct {
		data   []byte
		decode func([]byte) error
	}{{encoded(t, p), new(Plan).UnmarshalBinary}, {encoded(t, whole(t, p)), new(Block).UnmarshalBinary}} {
		for n := range c.data {
			if c.decode(c.data[:n]) == nil {
				t.Fatalf("%d of %d bytes pass", n, len(c.data))
			}
		}
		if c.decode(append(c.data, 0)) == nil || c.decode(bytes.Replace(c.data, []byte(" 1"), []byte(" 2"), 1)) == nil {
			t.Error("an extra byte or another version passes")
		}
	}
}

func TestFingerprintFollowsMeaningAlone(t *testing.T) {
	sweep := sampled("lhs", 10) + "seed = 1\nchunk = 5\niteration_limit = 9\n" +
		adding("t", "values = [1, 2]\nweights = [1, 3]\nunit = 'h'\nbase = 1\nset.rhs = 'fix'") + "[output]\nvariables = 'a1'\ntotals.s.b = 2"
	seen := map[string]string{load(t, sweep).Fingerprint(): "the original"}
	for _, edit := range []string{
		"maximize>minimize", "+ 7>+ 8", "3 a1>4 a1", "2 b >2.5 b ", "<= 10><= 11", "b = 1>b = 2", "[1, 6]>[0, 6]", "band>belt",
		"lhs>sobol", "samples = 10>samples = 11", "seed = 1>seed = 2", "chunk = 5>chunk = 6", "limit = 9>limit = 8",
		"[1, 2]>[2, 1]", "[1, 3]>[1, 4]", "'h'>'min'", "base = 1>base = 2", "set.rhs>add.rhs", "parameters.t>parameters.u",
		"= 'a1'>= 'a2'", "s.b = 2>s.b = 3",
	} {
		from, to, _ := strings.Cut(edit, ">")
		fingerprint := load(t, strings.Replace(sweep, from, to, 1)).Fingerprint()
		if other, ok := seen[fingerprint]; ok {
			t.Errorf("%q has the fingerprint of %s", edit, other)
		}
		seen[fingerprint] = edit
	}
	same := strings.NewReplacer("\n", " # why\r\n", "[1, 3]", "[25, 75.0]", "lhs", "LHS", "'a1'", "['*1']").Replace(sweep)
	prints(t, "respelled", seen[load(t, "\ufeff"+same).Fingerprint()], "the original")

	table := load(t, tabled, "label,rhs:fix", "a,1.5", "bc,2").Fingerprint()
	prints(t, "a table saved otherwise", load(t, tabled, "Label;RHS:fix", "a;1,50", "", "bc;2").Fingerprint(), table)
	if load(t, tabled, "label,rhs:fix", "ab,1.5", "c,2").Fingerprint() == table {
		t.Error("labels do not count")
	}
}

func FuzzUnmarshal(f *testing.F) {
	for _, p := range everyDesign(f) {
		f.Add(encoded(f, p))
		f.Add(encoded(f, fill(f, p, 3, 2)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		var b Block
		if b.UnmarshalBinary(data) == nil && !b.isConsistent() {
			t.Fatal("an inconsistent block passes")
		}
		var p Plan
		if p.UnmarshalBinary(data) != nil {
			return
		}
		if theta, err := p.Scenario(p.Count - 1); err == nil {
			p.Family.At(theta)
		}
		if err := new(Plan).UnmarshalBinary(encoded(t, &p)); err != nil {
			t.Fatalf("a plan passes once but not twice: %v", err)
		}
	})
}
