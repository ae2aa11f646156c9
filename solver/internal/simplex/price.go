package simplex

import (
	"math/bits"

	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// price sets s.row to the nonzeros of rhoᵀ[A -I] for the nonbasic variables, in order of index.
func (s *Simplex) price(rho []sparse.Entry) {
	start, touched := s.rows.Start, 0
	for _, e := range rho {
		touched += int(start[e.Index+1] - start[e.Index])
	}
	s.work += int64(touched + 4*len(rho))
	if touched < len(s.dense)/2 {
		s.priceSparse(rho)
	} else {
		s.priceDense(rho)
	}
}

func (s *Simplex) priceSparse(rho []sparse.Entry) {
	dense, marks, state := s.dense, s.marks, s.state
	for _, e := range rho {
		sparse.AxpyMark(dense, marks, e.Value, s.rows.Line(e.Index))
	}
	row, count := s.row[:cap(s.row)], int32(0)
	for w, word := range marks {
		if word == 0 {
			continue
		}
		marks[w] = 0
		for ; word != 0; word &= word - 1 {
			j := int32(w<<6 + bits.TrailingZeros64(word))
			at := sparse.At(dense, j)
			v := *at
			*at = 0
			*sparse.At(row, count) = sparse.Entry{Index: j, Value: v}
			count += int32(sparse.Count(sparse.Significant(v)) & sparse.Count(*sparse.At(state, j) != standard.Basic))
		}
	}
	s.row = row[:count]
	s.work += int64(len(marks))
}

func (s *Simplex) priceDense(rho []sparse.Entry) {
	dense, state := s.dense, s.state[:len(s.dense)]
	for _, e := range rho {
		sparse.Axpy(dense, e.Value, s.rows.Line(e.Index))
	}
	row, count := s.row[:cap(s.row)], int32(0)
	for j, v := range dense {
		*sparse.At(row, count) = sparse.Entry{Index: int32(j), Value: v}
		count += int32(sparse.Count(sparse.Significant(v)) & sparse.Count(state[j] != standard.Basic))
	}
	clear(dense)
	s.row = row[:count]
	s.work += int64(len(dense))
}

// computeRow sets s.rho to basic j's row of B⁻¹ and s.row to its row of the tableau, so that
// x[j] = -Σ row[k]·x[k].
func (s *Simplex) computeRow(j int32) {
	s.factor.BtranLeaving(j, &s.rho)
	s.price(s.rho.Entries)
}

// rowEntry returns variable j's entry in s.row.
func (s *Simplex) rowEntry(j int32) float64 {
	row := s.row
	for len(row) > 8 {
		if half := len(row) / 2; row[half].Index <= j {
			row = row[half:]
		} else {
			row = row[:half]
		}
	}
	return sparse.Find(row, j)
}
