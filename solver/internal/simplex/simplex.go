// Package simplex is the bounded revised simplex method, dual and primal, on a scaled copy of
// a standard.LP. It is built to be re-solved: factors, edge weights, values and reduced costs
// live from one solve to the next, and a change costs only what it touches.
//
// Every vector is indexed by variable, basic or not. The methods work on bounds and costs of
// their own, which may differ from the wanted ones: by a shift, a perturbation, a phase 1, or a
// change that the caller has just made. Solve takes those differences away in turn, the bounds
// under the dual method and the costs under the primal.
//
// References: Koberstein, The dual simplex method, techniques for a fast and stable
// implementation (2005); Forrest and Goldfarb, Steepest-edge simplex algorithms (1992);
// Harris, Pivot selection methods of the Devex LP code (1973).
package simplex

import (
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/solver/internal/kernel"
	"github.com/lpsweep/lpsweep/solver/internal/lu"
	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// Pricing is the rule that picks among the variables that violate optimality.
type Pricing int8

// The rules.
const (
	Steepest Pricing = iota // dual steepest edge and primal Devex
	Dantzig                 // the largest violation, in the model's own units
	Bland                   // the lowest index
)

// Options fix how a Simplex works.
type Options struct {
	Pricing Pricing
	// OnPivot, if set, hears of each pivot. For a move between bounds, entering equals leaving.
	OnPivot func(phase int, entering, leaving int32)
}

// Simplex is a basis of a linear program, with all that is needed to go on from it.
//
// After Restart every field is as it would be in a new Simplex. The exceptions, here and in the
// packages around, are tagged restart:"keep": each is written before it is read, or only counts.
type Simplex struct {
	n, m          int
	columns, rows sparse.Matrix // of the scaled [A -I]
	scaling
	options Options
	mayOpen []bool // the variable's bounds can part even if they are equal now, so it is never Fixed

	position
	factor *lu.Factor
	roster roster

	run     run
	ranking ranking
	solutions
	scratch
	work  int64  `restart:"keep"`
	epoch uint64 `restart:"keep"` // counts changes of state

	peakSize float64 `restart:"keep"` // of any vector since age was 0; only a checked build keeps it
}

// position is the part of a Simplex that pivots and changes of data alter.
type position struct {
	want, now             data
	movedBound, movedCost sparse.Set // where now may differ from want

	state []standard.State
	hash  uint64    // of state
	x     []float64 // satisfies [A -I] x = 0
	y     []float64 // duals of now.cost, by row
	d     []float64 // reduced costs of the variables that are awake and nonbasic

	primalFeasible, dualFeasible bool // known to be so, for now's data
	age                          int  // changes to x and d since they were computed afresh
	random                       uint64

	edgeWeight []float64 // of a basic variable: the squared norm of its row of B⁻¹
	devex      devex
	line       line
}

type data struct{ lower, upper, cost []float64 }

// solutions receive the solves, each kind its own.
type solutions struct {
	column, rho, tau lu.Vector // of a pivot
	change, fresh    lu.Vector // for some changed data, and for all of it
}

// scratch holds buffers whose content matters only inside a pivot.
type scratch struct {
	row        []sparse.Entry `restart:"keep"` // of the tableau, nonbasic variables only
	candidates []candidate    `restart:"keep"`
	flips      []int32        `restart:"keep"`
	found      []int32        `restart:"keep"`
	dense      []float64      // zero at rest
	denseRho   []float64      // zero at rest
	marks      sparse.Marks   // clear at rest
}

// New returns a Simplex with no basis: SetBasis or a cold solve comes next.
func New(lp *standard.LP, options Options) *Simplex {
	size := lp.N + lp.M
	s := &Simplex{n: lp.N, m: lp.M, options: options, mayOpen: make([]bool, size)}
	s.scaling = newScaling(lp)
	s.columns = s.scaledColumns(lp)
	s.rows = s.columns.Transpose(lp.M)
	s.factor = lu.New(&s.columns, lp.M)
	s.position = newPosition(size, lp.M)
	s.roster = newRoster(&s.rows, size)
	s.ranking = newRanking(size)
	s.scratch = scratch{
		row: make([]sparse.Entry, 0, size+1), candidates: make([]candidate, 0, size+1),
		found: make([]int32, kernel.DrainRoom(sparse.Words(size))),
		dense: make([]float64, size), denseRho: make([]float64, lp.M), marks: sparse.NewMarks(size),
	}
	for j := range int32(size) {
		s.SetBounds(j, lp.Lower[j], lp.Upper[j])
		s.want.cost[j] = lp.Cost[j] * s.perDualUnit[j]
	}
	s.run.primalTolerance, s.run.dualTolerance = warmTolerance, warmTolerance
	return s
}

func newPosition(size, rows int) position {
	vector := func() []float64 { return make([]float64, size) }
	return position{
		want: data{vector(), vector(), vector()}, now: data{vector(), vector(), vector()},
		movedBound: sparse.NewSet(size), movedCost: sparse.NewSet(size),
		state: make([]standard.State, size), x: vector(), d: vector(), y: make([]float64, rows),
		edgeWeight: vector(), devex: devex{weight: vector(), reference: make([]bool, size)},
	}
}

// SetBounds changes variable j's bounds, from the next solve on. lower must not exceed upper.
func (s *Simplex) SetBounds(j int32, lower, upper float64) {
	perUnit := s.perUnit[j]
	s.want.lower[j], s.want.upper[j] = lower*perUnit, upper*perUnit
	s.movedBound.Add(j)
}

// SetCosts changes costs, by variable, from the next solve on.
func (s *Simplex) SetCosts(costs []sparse.Entry) {
	for _, e := range costs {
		s.want.cost[e.Index] = e.Value * s.perDualUnit[e.Index]
		s.movedCost.Add(e.Index)
	}
}

// MayOpen says that variable j's bounds will move apart, should they be equal.
func (s *Simplex) MayOpen(j int32) { s.mayOpen[j] = true }

// Values returns each variable's value as scaled[j]·unit[j]. The slices are not copies.
func (s *Simplex) Values() (scaled, unit []float64) { return s.x, s.unit }

// Duals returns each row's dual as scaled[i]·unit[i]. The slices are not copies.
func (s *Simplex) Duals() (scaled, unit []float64) { return s.y, s.dualUnit[s.n:] }

// States returns each variable's state. The slice is not a copy.
func (s *Simplex) States() []standard.State { return s.state }

// Hash identifies the basis, and the bound that each nonbasic variable is on.
func (s *Simplex) Hash() uint64 { return s.hash }

// Epoch changes whenever any variable's state does.
func (s *Simplex) Epoch() uint64 { return s.epoch }

// Work counts the operations done so far: a clock that reads the same on every run.
func (s *Simplex) Work() int64 { return s.work + s.factor.Work }

// Weights returns a copy of the dual edge weights, which SetBasis can take back.
func (s *Simplex) Weights() []float64 { return slices.Clone(s.edgeWeight) }

func (s *Simplex) setState(j int32, state standard.State) {
	s.hash += stateHash(j, state) - stateHash(j, s.state[j])
	s.state[j] = state
	s.epoch++
}

func stateHash(j int32, state standard.State) uint64 {
	if state != standard.Basic && state != standard.AtUpper {
		return 0
	}
	return mix(uint64(j)<<3 | uint64(state))
}

// mix is the output function of the SplitMix64 generator.
func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xBF58476D1CE4E5B9
	z = (z ^ z>>27) * 0x94D049BB133111EB
	return z ^ z>>31
}

// uniform returns the next number in [0, 1) of a fixed sequence.
func (s *Simplex) uniform() float64 {
	s.random += 0x9E3779B97F4A7C15
	return float64(mix(s.random)>>11) / (1 << 53)
}

// seat returns the nonbasic state that j's bounds allow, on the preferred side if there is a choice.
func (s *Simplex) seat(j int32, preferUpper bool) standard.State {
	lower, upper := s.now.lower[j], s.now.upper[j]
	hasLower, hasUpper := lower >= -math.MaxFloat64, upper <= math.MaxFloat64
	switch {
	case lower == upper && !s.mayOpen[j]:
		return standard.Fixed
	case hasUpper && (preferUpper || !hasLower):
		return standard.AtUpper
	case hasLower:
		return standard.AtLower
	}
	return standard.AtZero
}

// bound returns what lower or upper holds for the side that a nonbasic state stands on.
func bound(state standard.State, j int32, lower, upper []float64) float64 {
	switch state {
	case standard.AtUpper:
		return upper[j]
	case standard.AtZero:
		return 0
	}
	return lower[j]
}

// restingValue returns the value that nonbasic j's state gives it.
func (s *Simplex) restingValue(j int32) float64 {
	return bound(s.state[j], j, s.now.lower, s.now.upper)
}

// length returns the number of entries in j's column, kept between 1 and 16 so that it only breaks
// near ties. They go in favour of a sparse basis: its solves are short, and it lasts longer as
// the data moves.
func (s *Simplex) length(j int32) float64 {
	return float64(max(1, min(*sparse.At(s.columns.Start, j+1)-*sparse.At(s.columns.Start, j), 16)))
}
