package parametric

import (
	"context"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/solver"
)

// Piece is a stretch of a parameter's range with one status, on which an optimum is affine.
type Piece struct {
	From, To End
	Status   solver.Status
	Reason   string // without an optimum
	// Enters and Leaves tell how the basis changes at From, if the piece before has one too.
	// The slack of row i is NumVariables+i. A variable that changes bounds is in both.
	Enters, Leaves []int
}

// End is one end of a Piece. Without an optimum only At is set.
type End struct {
	At, Objective, Slope float64
	Outputs              []float64
}

// Path returns the pieces of an axis in order, with the other parameters at theta.
func Path(ctx context.Context, f *model.Family, theta []float64, axis Axis, outputs []scenario.Output, budget *Budget) ([]Piece, error) {
	s, err := newSurveyor(f, theta, []Axis{axis})
	if err != nil {
		return nil, err
	}
	w := walker{surveyor: s, axis: axis, outputs: outputs, wantsRanges: slices.ContainsFunc(outputs, isRange)}
	var pieces []Piece
	var last *cell
	for from := axis.From; from < axis.To; {
		c, to, err := w.cellAfter(ctx, from)
		if err != nil {
			return nil, err
		}
		if err := budget.spend((to - from) / axis.span()); err != nil {
			return nil, err
		}
		piece, err := w.pieceOf(ctx, c, from, to)
		if err != nil {
			return nil, err
		}
		pieces, last, from = w.extend(pieces, last, piece, c), c, to
	}
	return pieces, nil
}

// walker goes along one axis.
type walker struct {
	*surveyor
	axis    Axis
	outputs []scenario.Output

	wantsRanges bool
	ranger      *prober // gives the outputs that are ranges; made when one is needed
}

// resolution is the shortest piece that can be told from a point, near t.
func (w *walker) resolution(t float64) float64 { return 1e-11*math.Abs(t) + 1e-14*w.axis.span() }

// cellAfter finds the cell that begins at t, and its end. It probes a small step ahead. A step is
// too short if the solver's tolerance lets the last cell stretch to it, and too long if it skips a cell.
func (w *walker) cellAfter(ctx context.Context, t float64) (best *cell, bestEnd float64, err error) {
	grain, rest := w.resolution(t), w.axis.To-t
	short, long := 0.0, rest
	for step := min(max(1e-7*w.axis.span(), 16*grain), rest/2); ; {
		c := new(cell)
		if err := w.survey(ctx, point{t + step}, c); err != nil {
			return nil, 0, err
		}
		if w.wantsRanges {
			c.basis = w.solver.Basis()
		}
		start, end := c.reach(t), c.reach(w.axis.To)
		if end = tidy(end, max(math.Abs(w.axis.From), step)); end >= w.axis.To-w.resolution(w.axis.To) {
			end = w.axis.To
		}
		switch {
		case start > t+grain:
			best, bestEnd, long = c, max(end, c.probe[0]), min(step, start-t)
		case end <= c.probe[0]+grain && end < w.axis.To:
			if short = step; long == rest {
				best, bestEnd = c, w.axis.To
			}
		default:
			return c, end, nil
		}
		if long-short <= grain+1e-3*short { // nothing but tolerance lies between t and best
			return best, bestEnd, nil
		}
		if step = (short + long) / 2; short > 0 {
			step = min(step, 16*short)
		}
	}
}

// reach returns how far the cell of a line goes from its probe towards a target.
func (c *cell) reach(target float64) float64 {
	for _, w := range c.walls {
		if w.at(point{target - c.probe[0]}) < -w.tolerance {
			target = c.probe[0] - w.gap/w.rate[0]
		}
	}
	return target
}

func (w *walker) pieceOf(ctx context.Context, c *cell, from, to float64) (piece Piece, err error) {
	piece = Piece{From: End{At: from}, To: End{At: to}, Status: c.status, Reason: c.reason}
	if c.status != solver.Optimal {
		return piece, nil
	}
	ends := [2]quadratic{c.objective.shifted(point{from - c.probe[0]}), c.objective.shifted(point{to - c.probe[0]})}
	for k, end := range []*End{&piece.From, &piece.To} {
		q, other := ends[k], ends[1-k]
		end.Objective, end.Slope = tidy(q.value, other.value), tidy(q.slope[0], other.slope[0])
		if end.Outputs, err = w.outputsAt(ctx, c, end.At); err != nil {
			return piece, err
		}
	}
	return piece, nil
}

// extend appends the piece of cell c, or lengthens the last one if nothing to be seen changes.
func (w *walker) extend(pieces []Piece, last *cell, piece Piece, c *cell) []Piece {
	if last == nil || last.status != c.status {
		return append(pieces, piece)
	}
	before := &pieces[len(pieces)-1]
	if c.status == solver.Optimal && !w.continues(before, last, &piece, c) {
		piece.Enters, piece.Leaves = exchanges(last.places, c.places)
		if len(piece.Enters) > 0 {
			return append(pieces, piece)
		}
	}
	if before.To = piece.To; len(pieces) == 1 {
		before.Reason = piece.Reason // the one nearest to where the status changes
	}
	return pieces
}

// continues reports whether two optimal pieces are one. If only limits or only costs move, the
// optima at the ends of a straight stretch of the objective blend into an optimum anywhere between,
// so a change of basis there is only a choice among ties.
func (w *walker) continues(a *Piece, cellOfA *cell, b *Piece, cellOfB *cell) bool {
	if movesBoth(w.direction(0)) {
		return w.samePlan(cellOfA, cellOfB) && outputsContinue(a, b)
	}
	noise := cancellation * (1 + math.Abs(a.To.Objective)) / w.axis.span()
	return math.Abs(a.From.Slope-b.From.Slope) <= sameTerms*math.Abs(a.From.Slope)+noise
}

// samePlan reports whether two cells give the variables the same affine function.
func (w *walker) samePlan(a, b *cell) bool {
	for j, rate := range a.value.rate[0][:w.n] {
		tolerance, _ := w.solver.Tolerances(j)
		other, carried := b.value.rate[0][j], a.value.at[j]+rate*(b.probe[0]-a.probe[0])
		if math.Abs(rate-other) > 1e-9*math.Abs(rate)+tolerance/w.axis.span() ||
			math.Abs(carried-b.value.at[j]) > 1e-10*math.Abs(carried)+tolerance {
			return false
		}
	}
	return true
}

// outputsContinue reports whether each output runs in one straight line over two pieces.
func outputsContinue(a, b *Piece) bool {
	share := (a.To.At - a.From.At) / (b.To.At - a.From.At)
	for k, first := range a.From.Outputs {
		last, left, right := b.To.Outputs[k], a.To.Outputs[k], b.From.Outputs[k]
		if first == left && left == right && right == last { // even if infinite
			continue
		}
		between, tolerance := first+share*(last-first), 1e-9*(math.Abs(first)+math.Abs(last))+1e-12
		if !(math.Abs(left-between) <= tolerance && math.Abs(right-between) <= tolerance) || math.IsInf(tolerance, 0) {
			return false
		}
	}
	return true
}

func exchanges(before, after []solver.Place) (enters, leaves []int) {
	sides := []solver.Place{solver.AtLower, solver.AtUpper}
	for j, was := range before {
		now := after[j]
		flips := was != now && slices.Contains(sides, was) && slices.Contains(sides, now)
		if flips || now == solver.Basic && was != now {
			enters = append(enters, j)
		}
		if flips || was == solver.Basic && was != now {
			leaves = append(leaves, j)
		}
	}
	return enters, leaves
}
