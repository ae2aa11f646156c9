package names

import "strconv"

// Uniquer hands out names that are not yet in Taken, and adds them to it.
type Uniquer struct {
	Taken *Table
	last  map[string]int // the last number tried for a stem, so that n clashes cost n tries
}

// Take returns stem if it is free, else the first free one of stem_2, stem_3, ...
func (u *Uniquer) Take(stem string) string {
	for name := stem; ; {
		if _, added := u.Taken.Add([]byte(name)); added {
			return name
		}
		if u.last == nil {
			u.last = map[string]int{}
		}
		u.last[stem] = max(u.last[stem], 1) + 1
		name = stem + "_" + strconv.Itoa(u.last[stem])
	}
}
