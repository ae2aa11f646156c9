package words

import "testing"

func TestSpellings(t *testing.T) {
	for _, c := range [][2]string{
		{Grouped(999), "999"}, {Grouped(1_002_030), "1,002,030"}, {Counted(1, "row"), "1 row"}, {Counted(0, "row"), "0 rows"},
		{Bytes(999), "999 bytes"}, {Bytes(999_999), "1 MB"}, {Bytes(4.16e18), "4.16 EB"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}
