package simplex

import (
	"github.com/lpsweep/lpsweep/solver/internal/kernel"
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// lineWork is the cost of reaching a row, in multiply-adds.
const lineWork = 6

// price sets s.row to the nonzeros of rhoᵀ[A -I] for the variables that are awake and nonbasic,
// in order of slot.
func (s *Simplex) price(rho []sparse.Entry) {
	r := &s.roster
	lines, touched := s.linesWithEntries(rho)
	dense, rowWork := s.dense[:len(r.variables)], touched+lineWork*len(lines)
	var slots []int32
	switch flatWork := len(r.flat) + len(lines); {
	case flatWork < rowWork:
		s.multiplyFlat(dense, lines)
		slots, rowWork = kernel.Nonzero(s.found, dense), flatWork+len(dense)/5
	case len(dense) < 5*touched:
		for _, e := range lines {
			sparse.Axpy(dense, e.Value, r.entries[r.start[e.Index]:r.end[e.Index]])
		}
		slots, rowWork = kernel.Nonzero(s.found, dense), rowWork+len(dense)/5
	default:
		for _, e := range lines {
			sparse.AxpyMark(dense, s.marks, e.Value, r.entries[r.start[e.Index]:r.end[e.Index]])
		}
		slots, rowWork = kernel.Drain(s.found, s.marks[:sparse.Words(len(dense))]), rowWork+len(dense)/32
	}
	s.collectRow(slots)
	s.work += int64(rowWork + len(rho) + len(slots))
}

// linesWithEntries returns the part of rho whose rows hold an awake variable, and the entries in those rows.
func (s *Simplex) linesWithEntries(rho []sparse.Entry) (lines []sparse.Entry, touched int) {
	start, end, lines, count := s.roster.start, s.roster.end, s.row[:cap(s.row)], int32(0)
	for _, e := range rho {
		length := *sparse.At(end, e.Index) - *sparse.At(start, e.Index)
		*sparse.At(lines, count) = e
		count += int32(sparse.Count(length != 0))
		touched += int(length)
	}
	return lines[:count], touched
}

func (s *Simplex) multiplyFlat(row []float64, rho []sparse.Entry) {
	byRow := s.denseRho
	sparse.Assign(byRow, rho)
	sparse.Multiply(row, s.roster.flat, byRow)
	clear(byRow)
}

// collectRow moves the given slots of s.dense into s.row.
func (s *Simplex) collectRow(slots []int32) {
	dense, variables, state, row, count := s.dense, s.roster.variables, s.state, s.row[:cap(s.row)], int32(0)
	for _, slot := range slots {
		at, j := sparse.At(dense, slot), *sparse.At(variables, slot)
		v := *at
		*at = 0
		*sparse.At(row, count) = sparse.Entry{Index: j, Value: v}
		count += int32(sparse.Count(sparse.Significant(v)) & sparse.Count(*sparse.At(state, j) != standard.Basic))
	}
	s.row = row[:count]
}

// priceAll is price for every nonbasic variable, awake or not, in order of index.
func (s *Simplex) priceAll(rho []sparse.Entry) {
	for _, e := range rho {
		line := s.rows.Line(e.Index)
		sparse.AxpyMark(s.dense, s.marks, e.Value, line)
		s.work += int64(8 + 2*len(line))
	}
	s.row = s.row[:0]
	for _, j := range kernel.Drain(s.found, s.marks) {
		if sparse.Significant(s.dense[j]) && s.state[j] != standard.Basic {
			s.row = append(s.row, sparse.Entry{Index: j, Value: s.dense[j]})
		}
		s.dense[j] = 0
	}
}

// computeRow sets s.rho to basic j's row of B⁻¹ and s.row to its row of the tableau, so that
// x[j] = -Σ row[k]·x[k].
func (s *Simplex) computeRow(j int32) {
	s.factor.BtranLeaving(j, &s.rho)
	s.price(s.rho.Entries)
}

// rowEntry returns variable j's entry in the s.row that price made.
func (s *Simplex) rowEntry(j int32) float64 {
	row, slot := s.row, s.roster.slot
	for len(row) > 8 {
		half := len(row) / 2
		from := half * sparse.Count(slot[row[half].Index] <= slot[j])
		row = row[from : from+len(row)-half]
	}
	return sparse.Find(row, j)
}
