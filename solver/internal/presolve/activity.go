package presolve

// activity is the range of a sum whose terms each lie in an interval.
type activity struct{ least, greatest extreme }

// extreme is one end of an activity. Infinite terms are counted apart, so that they can be taken out again.
type extreme struct {
	finite   float64
	infinite int
}

// add puts in a term for a sign of 1, and takes it out for -1.
func (e *extreme) add(term float64, sign int) {
	if isFinite(term) {
		e.finite += float64(sign) * term
	} else {
		e.infinite += sign
	}
}

// or returns the end's value, or unlimited if it is infinite.
func (e extreme) or(unlimited float64) float64 {
	if e.infinite > 0 {
		return unlimited
	}
	return e.finite
}

func (a *activity) add(weight, lower, upper float64, sign int) {
	least, greatest := scaled(weight, lower, upper)
	a.least.add(least, sign)
	a.greatest.add(greatest, sign)
}

// solveFor returns the range that "sum = total" and the other terms leave to the variable of one term.
func (a activity) solveFor(weight, lower, upper, total float64) (least, greatest float64) {
	a.add(weight, lower, upper, -1)
	return scaled(1/weight, total-a.greatest.or(infinity), total-a.least.or(-infinity))
}

// measure computes row i's activity afresh, free of the rounding that updates leave.
func (p *problem) measure(i int32) {
	var a activity
	for _, c := range p.rows[i] {
		a.add(c.value, p.lower[c.index], p.upper[c.index], 1)
	}
	p.activity[i] = a
	p.work += len(p.rows[i])
}

// isImpliedFree reports whether variable j's rows keep it within its bounds.
func (p *problem) isImpliedFree(j int32) bool {
	lower, upper := p.lower[j], p.upper[j]
	needsLower, needsUpper := isFinite(lower), isFinite(upper)
	for _, c := range p.columns[j] {
		if !needsLower && !needsUpper {
			break
		}
		p.work++
		a := &p.activity[c.index]
		if a.least.infinite > 1 && a.greatest.infinite > 1 {
			continue
		}
		least, greatest := a.solveFor(c.value, lower, upper, p.rhs[c.index])
		needsLower = needsLower && least < lower-margin(lower)
		needsUpper = needsUpper && greatest > upper+margin(upper)
	}
	return !needsLower && !needsUpper
}

// The methods below are the only ones that change the matrix or the bounds. They keep the
// activities in step, and mark what has changed.

func (p *problem) setBounds(j int32, lower, upper float64) {
	for _, c := range p.columns[j] {
		p.activity[c.index].add(c.value, p.lower[j], p.upper[j], -1)
		p.activity[c.index].add(c.value, lower, upper, 1)
		p.dirtyRows.Add(c.index)
	}
	p.work += len(p.columns[j])
	p.lower[j], p.upper[j] = lower, upper
	p.dirtyColumns.Add(j)
}

func (p *problem) removeColumn(j int32) []cell {
	column := detach(p.columns, p.rows, j)
	for _, c := range column {
		p.activity[c.index].add(c.value, p.lower[j], p.upper[j], -1)
		p.dirtyRows.Add(c.index)
	}
	p.columnGone[j] = true
	return column
}

func (p *problem) removeRow(i int32) []cell {
	row := detach(p.rows, p.columns, i)
	for _, c := range row {
		p.dirtyColumns.Add(c.index)
	}
	p.rowGone[i] = true
	return row
}

// addEquation adds factor times "terms = rhs" to row i.
func (p *problem) addEquation(i int32, factor float64, terms []cell, rhs float64) {
	for _, c := range terms {
		j, value := c.index, factor*c.value
		if at := p.find(i, j); at < 0 {
			p.insert(i, j, value)
		} else {
			old := p.rows[i][at].value
			p.activity[i].add(old, p.lower[j], p.upper[j], -1)
			value = cleanSum(old, value)
			p.set(i, at, value)
		}
		if value != 0 {
			p.activity[i].add(value, p.lower[j], p.upper[j], 1)
		}
		p.dirtyColumns.Add(j)
	}
	p.rhs[i] = cleanSum(p.rhs[i], factor*rhs)
	p.dirtyRows.Add(i)
}
