package lp

// tally sums up the evidence on the candidates of one shape.
type tally struct {
	names, sums int // how many favour each reading
	uses        int
	usedOnce    int
	repeats     bool
}

// verdict is the whole file's evidence.
type verdict struct {
	*spacing
	origin  origin
	tallies [shapes]tally
	proven  bool // some candidate can only be a name
}

// decideNames settles which candidates of a first reading are names, and returns those for which
// the other reading stands too.
func (r *reader) decideNames() (doubtful []evidence) {
	all := r.gatherEvidence()
	v := verdict{spacing: r.spacing, origin: r.origin}
	for k := range all {
		v.add(&all[k])
	}
	for k := range all {
		e := &all[k]
		e.whole = v.isName(e)
		if e.whole {
			v.accepted++
		}
		if e.whole && v.doubtsName(e) || !e.whole && v.doubtsSum(e) {
			doubtful = append(doubtful, *e)
		}
	}
	v.decided = true
	return doubtful
}

func (v *verdict) add(e *evidence) {
	t := &v.tallies[e.shape]
	if v.favoursName(e) {
		t.names++
	} else {
		t.sums++
	}
	if !e.recurs() {
		t.usedOnce++
	}
	t.uses += int(e.uses)
	t.repeats = t.repeats || e.repeats
	v.proven = v.proven || e.proven
}

func (v *verdict) favoursName(e *evidence) bool {
	return v.origin.keepsAnyName() && !e.allVariables || e.favoursName(v.apart[e.shape] > 0)
}

// isName gives all candidates of a shape one reading, unless the file was written and then edited.
func (v *verdict) isName(e *evidence) bool {
	t := v.tallies[e.shape]
	switch {
	case e.proven:
		return true
	case e.shape == numeric:
		return t.names > 0 && (e.written || e.multiplied || e.declared)
	case v.isTyped() && e.allVariables && !v.favoursName(e):
		return false
	case e.written && (v.proven || v.origin.keepsAnyName() && v.hasNames()):
		return true
	case v.proven && !v.isTyped() && !e.allVariables:
		return true
	}
	return t.names > t.sums+v.touching[e.shape]
}

func (v *verdict) hasNames() bool {
	return v.tallies[hyphenated].names+v.tallies[leadingDigit].names+v.tallies[otherShape].names > 0
}

// doubtsName reports whether a candidate that is read as a name may well be meant as a sum.
func (v *verdict) doubtsName(e *evidence) bool {
	switch {
	case e.proven:
		return false
	case e.allVariables:
		return !v.proven || !e.recurs() || !e.written
	case e.written || v.proven:
		return false
	}
	return e.someVariables || v.tallies[e.shape].sums > 0 || !v.tallies[e.shape].repeats
}

// doubtsSum reports whether a candidate that is split may well be meant as a name.
func (v *verdict) doubtsSum(e *evidence) bool {
	t := v.tallies[e.shape]
	switch {
	case e.uses == 0:
		return false
	case e.shape == numeric:
		return e.written
	case e.written, v.favoursName(e) && !e.allVariables:
		return true
	case v.touching[e.shape] > 0:
		return false
	}
	return v.apart[e.shape] >= t.uses || t.usedOnce == 0 && !e.allVariables
}

func (r *reader) warnOfDoubts(doubtful []evidence) {
	for _, e := range doubtful {
		switch {
		case e.whole && e.shape == numeric:
			r.Warnf(e.at, "%.80q is read as a variable's name, not as a constant; for a constant, write +%.80s or -%.80s", e.name, e.name, e.name)
		case e.shape == numeric:
			r.Warnf(e.at, "%.80q is read as a constant; write +%.80s or -%.80s if that is meant, or, if it is a variable's name, "+
				"put its coefficient before it", e.name, e.name, e.name)
		case e.whole:
			r.Warnf(e.at, "%.80q is read as one name; if it is not, put blanks between its numbers, signs and names", e.name)
		default:
			r.Warnf(e.at, "%.80q is read as %.100q; write it so if that is meant, or, if it is one name, "+
				"respell it as %.80q throughout", e.name, spelledApart(e.name), VariableName(string(e.name)))
		}
	}
}

// spelledApart returns a field with blanks between its tokens.
func spelledApart(field []byte) (text []byte) {
	for t := scan(field, 0); t.kind != endOfFile; t = scan(field, t.to) {
		if len(text) > 0 {
			text = append(text, ' ')
		}
		text = append(text, field[t.from:t.to]...)
	}
	return text
}
