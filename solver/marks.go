package solver

import (
	"slices"

	"github.com/lpsweep/lpsweep/solver/internal/simplex"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
	"github.com/lpsweep/lpsweep/solver/internal/verify"
)

// Mark is a place that a Sweeper can return to: a basis with its factors.
type Mark struct {
	snapshot *simplex.Snapshot
	theta    []float64
}

// Mark records the current basis in m. There must have been a solve or a SetBasis.
func (w *Sweeper) Mark(m *Mark) { *m = Mark{w.simplex.Save(), slices.Clone(w.theta)} }

// Return makes the next solve start from a Mark of this Sweeper.
func (w *Sweeper) Return(m *Mark) {
	w.simplex.Restore(m.snapshot)
	w.arrive(m)
}

// Restart is Return, and forgets all else: no bit of what follows depends on what came before.
func (w *Sweeper) Restart(m *Mark) {
	w.simplex.Restart(m.snapshot)
	w.arrive(m)
	w.moveTo(m.theta)
	w.simplex.Adopt()
	w.pruneCrossing()
	w.checker.Forget()
	w.along, w.checked, w.proofs, w.rays = -1, checked{}, proofCache{}, rayCache{}
	w.proof, w.ray = verify.Proof{}, nil
}

func (w *Sweeper) arrive(m *Mark) {
	w.hasBasis, w.restored, w.status = true, true, Error
	copy(w.theta, m.theta)
	w.markHaven()
}

// haven is the last optimal basis. The way to a proof that there is no optimum may lead so far
// from it that the way back would cost as much as a cold solve.
type haven struct {
	states  []standard.State
	epoch   uint64 `restart:"keep"`
	theta   []float64
	strayed int // pivots since
}

// mostStrayed is about as many pivots as a factorization costs.
const mostStrayed = 10

func (w *Sweeper) markHaven() {
	h := &w.haven
	if epoch := w.simplex.Epoch(); epoch != h.epoch {
		h.states, h.epoch = append(h.states[:0], w.simplex.States()...), epoch
	}
	h.theta, h.strayed = append(h.theta[:0], w.theta...), 0
}

func (w *Sweeper) leaveStray() {
	if h := &w.haven; h.strayed > mostStrayed && h.states != nil {
		w.restored = true // no step along the line: its derivatives are of the wrong basis
		w.moveTo(h.theta)
		w.simplex.SetBasis(h.states, nil)
		h.strayed = 0
	}
}

// withHavenCosts returns theta with the parameters that move only costs set back to the haven's.
func (w *Sweeper) withHavenCosts(theta []float64) []float64 {
	w.target = append(w.target[:0], theta...)
	for k, t := range w.haven.theta {
		if len(w.data.bounded[k]) == 0 {
			w.target[k] = t
		}
	}
	return w.target
}
