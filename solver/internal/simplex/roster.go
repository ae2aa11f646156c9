package simplex

import (
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/solver/internal/kernel"
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// roster lists the variables that are awake: those whose reduced costs and entries in the pivot
// row are kept. One that is asleep has d = 0 and never enters.
//
// As a rule only basic and fixed variables sleep. While sifting, so does every variable that has
// not yet been wanted: over a stretch of a sweep that is most of them.
type roster struct {
	variables []int32 // by slot
	slot      []int32 // by variable; -1 if asleep
	sifting   bool
	// trustedStride is the longest step of the duals that is taken without a look at the sleepers.
	trustedStride float64

	// The columns of the awake variables, numbered by slot: by row, and as a flat list.
	start, end []int32
	entries    []sparse.Entry `restart:"keep"` // only from start to end
	flat       []sparse.Triplet
}

// newRoster has room in each row for all of that row.
func newRoster(rows *sparse.Matrix, size int) roster {
	r := roster{
		slot: make([]int32, size), start: rows.Start[:rows.Lines()], end: make([]int32, rows.Lines()),
		entries: make([]sparse.Entry, len(rows.Entries)),
	}
	r.clear()
	return r
}

func (r *roster) clear() {
	for j := range r.slot {
		r.slot[j] = -1
	}
	copy(r.end, r.start)
	r.variables, r.flat, r.trustedStride = r.variables[:0], r.flat[:0], 0
}

func (r *roster) has(j int32) bool { return r.slot[j] >= 0 }

func (r *roster) add(j int32, column []sparse.Entry) {
	slot := int32(len(r.variables))
	r.slot[j], r.variables = slot, append(r.variables, j)
	for _, e := range column {
		r.entries[r.end[e.Index]] = sparse.Entry{Index: slot, Value: e.Value}
		r.end[e.Index]++
		r.flat = append(r.flat, sparse.Triplet{To: slot, From: e.Index, Value: e.Value})
	}
}

func canEnter(state standard.State) bool { return state != standard.Basic && state != standard.Fixed }

// enrollAll ends sifting, and leaves the reduced costs to be computed.
func (s *Simplex) enrollAll() {
	s.roster.clear()
	s.roster.sifting = false
	for j, state := range s.state {
		if canEnter(state) {
			s.roster.add(int32(j), s.columns.Line(int32(j)))
		}
	}
}

// reducedCost computes j's from the duals, whether it is awake or not.
func (s *Simplex) reducedCost(j int32) float64 {
	return s.now.cost[j] - sparse.Dot(s.y, s.columns.Line(j))
}

// forgetReducedCost is for a variable that leaves the basis fixed, and so stays asleep. No pivot
// would update its reduced cost, and a Restore could make it basic again with that one.
func (s *Simplex) forgetReducedCost(j int32) {
	s.d[j] = 0
	if s.line.dualKnown {
		s.line.dd[j] = 0
	}
}

// wake puts nonbasic j on the roster, unless it is there.
func (s *Simplex) wake(j int32) {
	if s.roster.has(j) {
		return
	}
	column := s.columns.Line(j)
	s.roster.add(j, column)
	s.d[j] = s.reducedCost(j)
	if l := &s.line; l.dualKnown {
		l.dd[j] = l.rate.cost[j] - sparse.Dot(l.dy, column)
	}
	s.devex.weight[j] = 1
	s.dualFeasible = false
}

// Sift leaves awake one variable in keptAwake, and those that tie with it.
const keptAwake = 16

// Sift puts to sleep all but the variables nearest to entering. From here on an Optimal verdict
// holds only for those awake, and the caller must follow it with WakeAttractive.
func (s *Simplex) Sift() {
	r := &s.roster
	if r.sifting || len(r.variables) == 0 {
		return
	}
	var sample [128]float64
	for k := range sample {
		sample[k] = math.Abs(s.d[r.variables[k*len(r.variables)/len(sample)]])
	}
	slices.Sort(sample[:])
	cutoff := sample[len(sample)/keptAwake] + looseTolerance
	all := append(s.found[:0], r.variables...)
	r.clear()
	for _, j := range all {
		if math.Abs(s.d[j]) <= cutoff && s.state[j] != standard.Basic {
			r.add(j, s.columns.Line(j))
		} else {
			s.d[j] = 0
		}
	}
	r.sifting, s.line.dualKnown = true, false
	s.work += int64(4 * len(all))
}

// Sifting reports whether a variable that could enter may be asleep.
func (s *Simplex) Sifting() bool { return s.roster.sifting }

// WakeAttractive takes every variable's reduced cost in the model's units, wakes those whose sign
// is wrong, and reports whether there were any. Resume then goes on with them.
func (s *Simplex) WakeAttractive(reduced []float64) (woke bool) {
	for _, j := range kernel.Attractive(s.found, reduced, s.state, 0) {
		if !s.roster.has(j) && s.state[j] != standard.Basic && math.Abs(reduced[j]) > s.run.dualTolerance*s.dualUnit[j] {
			s.wake(j)
			woke = true
		}
	}
	s.work += int64(len(s.d) / 3)
	return woke
}

// wakeForStride looks at the sleepers before an unusually long step of the duals, which may be so
// only for want of them. It reports whether it woke any, and then the pivot is to be chosen again.
func (s *Simplex) wakeForStride(leaving int32, toUpper bool, entering sparse.Entry) bool {
	step := math.Abs(s.d[entering.Index] / entering.Value)
	stride := step * math.Sqrt(s.edgeWeight[leaving])
	if stride <= s.roster.trustedStride {
		return false
	}
	if s.wakeForRow(leavingSign(toUpper), step/2) {
		return true
	}
	s.roster.trustedStride = 2 * stride
	s.price(s.rho.Entries)
	return false
}

// wokenForRow is the most variables that are woken for one row.
const wokenForRow = 16

// wakeForRow leaves the whole pivot row in s.row, wakes the first sleepers in it that block before
// the given step, and reports whether there were any.
func (s *Simplex) wakeForRow(sign, step float64) bool {
	s.priceAll(s.rho.Entries)
	list := s.candidates[:0]
	for _, e := range s.row {
		if j, a := e.Index, sign*e.Value; !s.roster.has(j) && s.state[j]&wayFor(a) != 0 {
			if ratio := s.reducedCost(j) / a; ratio < step {
				list = append(list, candidate{j, math.Abs(a), ratio})
			}
		}
	}
	s.work += int64(10*len(s.row) + 40*len(list))
	if len(list) == 0 {
		return false
	}
	sortByRatio(list)
	for _, c := range list[:min(len(list), wokenForRow)] {
		s.wake(c.index)
	}
	s.forceDualFeasible()
	s.rankInfeasible()
	return true
}
