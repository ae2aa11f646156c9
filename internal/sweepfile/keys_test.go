package sweepfile

import (
	"testing"

	"github.com/lpsweep/lpsweep/internal/userinput"
)

func TestRepeatedKeysAreRefused(t *testing.T) {
	refusals(t, "", map[string]string{
		"c = 1\nc = 2":                            "line 2: c is already defined on line 1",
		"c = [1]\nc = [\n2]":                      "line 2: c is already defined on line 1",
		"[p]\nset.rhs.a = 1\nset.rhs = 'b'":       "line 3: p.set.rhs is already defined on line 2",
		"set.rhs = 'b'\nset.rhs.a = 1":            "line 2: set.rhs is already defined on line 1",
		"a.b = 1\na = ['x']":                      "line 2: a is already defined on line 1",
		"a = {b = 1}\n\na = {c = 1}":              "line 3: a is already defined on line 1",
		"a = {b = 1}\na.c = 1":                    "line 2: a is already defined on line 1",
		"a = {b = 1}\n[a.c]":                      "line 2: a is already defined on line 1",
		"a = {b.c = 1,\n b = 2}":                  "line 2: a.b is already defined on line 1",
		"a = [{b = 1, b = 2}]":                    "line 1: a.b is already defined on line 1",
		"[a]\n[b]\n[ a ]":                         "line 3: a is already defined on line 1; put all its keys under that heading",
		"[a.b]\n[a]\n[a]":                         "line 3: a is already defined on line 2",
		"[a]\nb.c = 1\n[a.b]\nd = 1":              "line 3: a.b is already defined on line 2",
		"[a.b]\nc = 1\n[a]\nb.d = 1":              "line 4: a.b is already defined on line 1",
		"[a.b.c]\n[a]\nb = 1":                     "line 3: a.b is already defined on line 1",
		"[[a]]\n[a]":                              "line 2: a is already defined on line 1",
		"'a'.b = '''\n\n''' # x\n\"\\u0061\" = 1": "line 4: a is already defined on line 1",
		"a = b\nc = 1\nc = 2":                     "line 1: expected value",
	})
}

func TestKeysThatOnlyLookRepeated(t *testing.T) {
	for _, text := range []string{
		"a.b = 1\nc = 1\na.c = 2",
		"[a.b]\nc = 1\n[a]\nc = 1",
		"[a]\nb.c = 1\n[a.b.d]\nc = 1",
		"[[a]]\nb = 1\n[a.c]\n[[a]]\nb = 1\n[a.c]",
		"a = [{b = 1}, {b = 1}]\nb = {a.b = 1, a.c = 2, b = {b = 1}}",
		"a = '''\na = 1\n[a]'''\n# a = 2\n'a.b' = \"\\\"\"\nb = [ # ]\n[1],\n[1],\n]",
	} {
		if _, err := parse([]byte(text)); err != nil {
			t.Errorf("%s\n%v", text, err)
		}
	}
}

// FuzzKeys demands that the scanner ends on any text, and misses no key that the library reads.
func FuzzKeys(f *testing.F) {
	f.Add("a.'b' = {c = [1, {d = 2}], \"e\\n\" = 1979-05-27 07:32:00}\n[f . g] # h\ni = '''j'''")
	f.Fuzz(func(t *testing.T, text string) {
		root, err := parse([]byte(text))
		if err != nil {
			if !userinput.IsBad(err) {
				t.Fatal(err)
			}
			return
		}
		for nodes := []*node{root}; len(nodes) > 0; nodes = append(nodes[1:], nodes[0].children...) {
			if n := nodes[0]; n.parent != nil && n.defined == n.parent.defined {
				t.Errorf("the scanner missed %s", n.place())
			}
		}
	})
}
