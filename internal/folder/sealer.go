package folder

import (
	"fmt"

	"github.com/zeebo/xxh3"

	"github.com/lpsweep/lpsweep/internal/stored"
	"github.com/lpsweep/lpsweep/store"
)

// A sealer checksums what an unfinished run stores. It is seeded with all that the stored bytes
// depend on, so the work of other inputs, another chunk size or a solver that run.json does not
// name reads as damage. It seals with its first seed, and opens with any.
type sealer []uint64

const sealSize = 8

func newChunkSealer(record *store.Record) (s sealer) {
	for _, version := range append([]int{record.SolverVersion}, record.EarlierSolverVersions...) {
		s = append(s, seed(record.Fingerprint, version, record.ChunkSize))
	}
	return s
}

// newStartSealer opens nothing of an earlier solver, whose start may have another form.
func newStartSealer(record *store.Record) sealer {
	return sealer{seed(record.Fingerprint, record.SolverVersion, 0)}
}

func seed(fingerprint string, solverVersion, chunkSize int) uint64 {
	return xxh3.Hash(fmt.Appendf(nil, "%d %s %d %d", stored.Format, fingerprint, solverVersion, chunkSize))
}

func (s sealer) seal(data []byte) []byte {
	return littleEndian.AppendUint64(nil, xxh3.HashSeed(data, s[0]))
}

// open returns data without the seal at its end, or nil if the seal is wrong.
func (s sealer) open(sealed []byte) []byte {
	end := len(sealed) - sealSize
	for _, seed := range s {
		if end >= 0 && littleEndian.Uint64(sealed[end:]) == xxh3.HashSeed(sealed[:end], seed) {
			return sealed[:end]
		}
	}
	return nil
}
