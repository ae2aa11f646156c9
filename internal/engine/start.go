package engine

import (
	"bytes"
	"encoding/binary"
	"errors"
)

// Start is what every chunk of a run begins from: a central basis, and what a few trial solves
// showed about the cost of moving each parameter.
type Start struct {
	ChunkSize int
	Crashes   []Crash // of Prepare; not encoded

	centre     []float64
	basis      []byte
	costs      costModel
	fromCentre bool // scattered scenarios each start from the basis, not from each other
}

// costModel holds estimates of work, in the solver's operations.
type costModel struct {
	// step is, by parameter, the pivoting for one step along a grid, or else for a unit of its value.
	step       []float64
	pivotShare []float64 // by parameter: the share of a grid's steps that change the basis
	solve      float64   // a scenario that needs no pivot, with its check
	fill       float64   // a scenario inside a run on one basis
	scenario   float64   // a whole scenario of a scattered design
}

type startHeader struct {
	ChunkSize, Parameters, BasisBytes int64
	Solve, Fill, Scenario             float64
	FromCentre                        bool
}

// MarshalBinary encodes s for an engine of the same Version.
func (s *Start) MarshalBinary() ([]byte, error) {
	header := startHeader{
		int64(s.ChunkSize), int64(len(s.centre)), int64(len(s.basis)),
		s.costs.solve, s.costs.fill, s.costs.scenario, s.fromCentre,
	}
	var data bytes.Buffer
	for _, part := range []any{header, s.centre, s.costs.step, s.costs.pivotShare, s.basis} {
		if err := binary.Write(&data, binary.LittleEndian, part); err != nil {
			return nil, err
		}
	}
	return data.Bytes(), nil
}

// UnmarshalBinary decodes what MarshalBinary wrote.
func (s *Start) UnmarshalBinary(data []byte) error {
	var h startHeader
	used, err := binary.Decode(data, binary.LittleEndian, &h)
	rest := int64(len(data) - used)
	if err != nil || h.ChunkSize < 1 || h.Parameters < 0 || h.Parameters > rest/24 || h.BasisBytes != rest-24*h.Parameters {
		return errors.New("the starting basis is damaged")
	}
	vector := func() []float64 { return make([]float64, h.Parameters) }
	*s = Start{
		ChunkSize: int(h.ChunkSize), centre: vector(), basis: make([]byte, h.BasisBytes), fromCentre: h.FromCentre,
		costs: costModel{step: vector(), pivotShare: vector(), solve: h.Solve, fill: h.Fill, scenario: h.Scenario},
	}
	reader := bytes.NewReader(data[used:])
	for _, part := range []any{s.centre, s.costs.step, s.costs.pivotShare, s.basis} {
		if err := binary.Read(reader, binary.LittleEndian, part); err != nil {
			return err
		}
	}
	return nil
}
