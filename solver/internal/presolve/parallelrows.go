package presolve

// subtractParallelRows finds rows that are parallel but for a slack each, and subtracts one from
// the other. What is left has at most two terms, and goes as such a row does.
func (p *problem) subtractParallelRows() {
	listed, scratch := newDirectory(left(p.rowGone)), make([]float64, len(p.columns))
	var body, earlierBody []cell
	for k := range int32(len(p.rows)) {
		if body = p.withoutSingletons(body, k); len(body) < max(2, len(p.rows[k])-1) {
			continue
		}
		d := directionOf(body)
		earlier, found := listed.lookUp(d, k)
		if !found {
			continue
		}
		i, ratio := earlier.line, d.scale/earlier.scale
		earlierBody = p.withoutSingletons(earlierBody, i)
		switch {
		case !isMultiple(body, ratio, earlierBody, scratch):
		case len(p.rows[k]) < len(p.rows[i]): // the equation stays
			p.subtract(i, 1/ratio, k)
			*earlier = d.listing(k)
		default:
			p.subtract(k, ratio, i)
		}
	}
}

func (p *problem) withoutSingletons(buffer []cell, i int32) []cell {
	buffer = buffer[:0]
	for _, c := range p.rows[i] {
		if len(p.columns[c.index]) > 1 {
			buffer = append(buffer, c)
		}
	}
	p.work += len(p.rows[i])
	return buffer
}

// subtract takes ratio times row i from row k, and reduces what is left.
func (p *problem) subtract(k int32, ratio float64, i int32) {
	p.addEquation(k, -ratio, p.rows[i], p.rhs[i])
	p.undo = append(p.undo, func(s *solution) { s.y[i] -= ratio * s.y[k] })
	if len(p.rows[k]) == 2 {
		p.reduceDoubleton(k)
	}
}
