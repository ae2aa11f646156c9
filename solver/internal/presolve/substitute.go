package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

const (
	// maxFill is how many more nonzeros a substitution may make than it removes.
	maxFill = 10
	// maxProducts passes over substitutions whose fill is not worth counting.
	maxProducts = 400
	// pivotShare is the least size of a pivot, relative to its row or its column.
	pivotShare = 0.01
)

// substitute solves row i for variable j, whose bounds must be implied, and removes both.
// The variable is basic, and no other reduced cost changes.
func (p *problem) substitute(i, j int32) {
	at := p.find(i, j)
	pivot, rhs, cost := p.rows[i][at].value, p.rhs[i], p.cost[j]
	p.set(i, at, 0)
	row, column := p.removeRow(i), p.removeColumn(j)
	for _, c := range column {
		p.addEquation(c.index, -c.value/pivot, row, rhs)
	}
	if cost != 0 {
		for _, c := range row {
			p.cost[c.index] = cleanSum(p.cost[c.index], -cost/pivot*c.value)
		}
	}
	p.undo = append(p.undo, func(s *solution) {
		s.x[j], s.state[j] = (rhs-dot(row, s.x))/pivot, standard.Basic
		s.y[i] = (cost - dot(column, s.y)) / pivot
	})
}

// aggregate substitutes the implied free variables that cause little fill, the cheapest first.
func (p *problem) aggregate() {
	type candidate struct{ column, products int32 }
	var candidates []candidate
	for j, column := range p.columns {
		if len(column) < 2 || !p.isImpliedFree(int32(j)) {
			continue
		}
		shortest := math.MaxInt
		for _, c := range column {
			shortest = min(shortest, len(p.rows[c.index]))
		}
		if products := (shortest - 1) * (len(column) - 1); products <= maxProducts {
			candidates = append(candidates, candidate{int32(j), int32(products)})
		}
	}
	slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Or(int(a.products-b.products), int(a.column-b.column)) })
	for _, c := range candidates {
		if p.work < p.workLimit && p.isImpliedFree(c.column) {
			if i, ok := p.pivotRow(c.column); ok {
				p.substitute(i, c.column)
			}
		}
	}
}

// pivotRow picks the shortest row that gives a sound pivot in column j, if its fill is small.
func (p *problem) pivotRow(j int32) (best int32, ok bool) {
	column := p.columns[j]
	columnSize := largest(column)
	for _, c := range column {
		row := p.rows[c.index]
		if (len(row)-1)*(len(column)-1) > maxProducts || ok && len(row) >= len(p.rows[best]) {
			continue
		}
		if size := math.Abs(c.value); size >= pivotShare*columnSize || size >= pivotShare*largest(row) {
			best, ok = c.index, true
		}
	}
	return best, ok && p.fillsLittle(best, j)
}

func (p *problem) fillsLittle(i, j int32) bool {
	row, column := p.rows[i], p.columns[j]
	room := maxFill + len(row) + len(column) - 1
	if (len(row)-1)*(len(column)-1) <= room {
		return true
	}
	for _, inColumn := range column {
		for _, inRow := range row {
			if p.find(inColumn.index, inRow.index) < 0 {
				room--
			}
		}
		if room < 0 {
			return false
		}
	}
	return true
}
