package solver

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// basisFormat is the first byte of a saved basis. Each variable's state follows, and then the
// edge weight of each basic variable as a float32.
const basisFormat = 1

// Basis returns the current basis in a form that SetBasis takes, in this or another Solver for
// a model of the same size. Before the first solve it is the basis of slacks.
func (s *Solver) Basis() []byte {
	states, weights := s.simplex.States(), s.simplex.Weights()
	if !s.hasBasis {
		states, weights = s.simplex.Logicals(), slices.Repeat([]float64{1}, len(states))
	}
	data := slices.Concat([]byte{basisFormat}, states)
	for j, state := range states {
		if state == standard.Basic {
			data = binary.LittleEndian.AppendUint32(data, math.Float32bits(float32(weights[j])))
		}
	}
	return data
}

// SetBasis makes the next solve start from a basis that Basis returned. The matrix need not be
// the same: if the basis is singular for this one, it is repaired.
func (s *Solver) SetBasis(data []byte) error {
	size := s.lp.N + s.lp.M
	if len(data) != 1+size+4*s.lp.M || data[0] != basisFormat {
		return errors.New("solver: the basis is not one for a model of this size")
	}
	states, packed := data[1:1+size], data[1+size:]
	weights := slices.Repeat([]float64{1}, size)
	for j, state := range states {
		if state == standard.Basic && len(packed) > 0 {
			if w := math.Float32frombits(binary.LittleEndian.Uint32(packed)); w > 0 && w <= math.MaxFloat32 {
				weights[j] = float64(w)
			}
			packed = packed[4:]
		}
	}
	s.simplex.SetBasis(states, weights)
	s.hasBasis, s.status = true, Error
	return nil
}
