package analysis

import (
	"context"
	"errors"
	"slices"

	"github.com/lpsweep/lpsweep/internal/names"
	"github.com/lpsweep/lpsweep/internal/parametric"
	"github.com/lpsweep/lpsweep/internal/sweepfile"
	"github.com/lpsweep/lpsweep/internal/userinput"
	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/solver"
)

// DefaultLimit is how many bases a trace may visit unless it is told otherwise.
const DefaultLimit = 200_000

// TraceRequest says which line or plane of a sweep to follow.
type TraceRequest struct {
	Plan       *scenario.Plan
	Parameters []string // one or two
	At         Values   // for other parameters, in place of their base values
	Limit      int      // on the bases visited
	// OnProgress, if set, hears often what share is done.
	OnProgress func(share float64)
}

// Trace is the exact optimum along one parameter, in Pieces, or over two, in Regions.
type Trace struct {
	Sense      string   `json:"sense"`
	Parameters []Axis   `json:"parameters"`
	At         Values   `json:"at"` // every other parameter
	Pieces     []Piece  `json:"pieces,omitzero"`
	Regions    []Region `json:"regions,omitzero"`

	Outputs []string `json:"-"` // the names of a piece's outputs
}

// Axis is a parameter that a trace follows.
type Axis struct {
	Name string  `json:"name"`
	Unit string  `json:"unit,omitempty"`
	From float64 `json:"from"`
	To   float64 `json:"to"`
}

// Piece is a stretch of a parameter's range.
type Piece struct {
	From     float64 `json:"from"`
	To       float64 `json:"to"`
	Status   string  `json:"status"`
	Reason   string  `json:"reason,omitempty"`
	*Stretch         // nil without an optimum
}

// Stretch is the optimum on a Piece. The slope changes evenly from one end to the other.
type Stretch struct {
	ObjectiveFrom float64  `json:"objective_from"`
	ObjectiveTo   float64  `json:"objective_to"`
	SlopeFrom     float64  `json:"slope_from"`
	SlopeTo       float64  `json:"slope_to"`
	Enters        []string `json:"enters"` // the basis, at the piece's start
	Leaves        []string `json:"leaves"`
	OutputsFrom   Values   `json:"outputs_from"`
	OutputsTo     Values   `json:"outputs_to"`
}

// Region is a convex polygon of the plane of two parameters.
type Region struct {
	Status     string       `json:"status"`
	Reason     string       `json:"reason,omitempty"`
	Share      float64      `json:"share"` // of the rectangle's area
	Vertices   [][2]float64 `json:"vertices"`
	Objectives []*float64   `json:"objectives"` // nil entries without an optimum
	Slopes     [][2]float64 `json:"slopes,omitzero"`
}

// Follow traces a line or plane of a sweep.
func Follow(ctx context.Context, request TraceRequest) (*Trace, error) {
	plan := request.Plan
	t := &Trace{Sense: plan.Family.Origin.Sense.String()}
	axes, err := t.chooseAxes(plan, request.Parameters)
	if err != nil {
		return nil, err
	}
	theta, err := t.holdOthers(plan, request.Parameters, request.At)
	if err != nil {
		return nil, err
	}
	budget := &parametric.Budget{Cells: request.Limit, OnCell: request.OnProgress}
	if len(axes) == 1 {
		var pieces []parametric.Piece
		pieces, err = parametric.Path(ctx, &plan.Family, theta, axes[0], plan.Outputs, budget)
		t.addPieces(plan, pieces)
	} else {
		var regions []parametric.Region
		regions, err = parametric.Plane(ctx, &plan.Family, theta, [2]parametric.Axis(axes), budget)
		t.addRegions(regions)
	}
	if errors.Is(err, parametric.ErrLimit) {
		return nil, userinput.Errorf("the trace needs more than its limit of %d bases; narrow the range of a parameter, or raise --limit", request.Limit)
	}
	return t, err
}

func findParameter(plan *scenario.Plan, flag, name string) (int, error) {
	all := make([]string, len(plan.Parameters))
	for k, p := range plan.Parameters {
		if all[k] = p.Name; p.Name == name {
			return k, nil
		}
	}
	if hint := names.Suggest(name, all); hint != "" {
		return 0, userinput.Errorf("%s %q: the sweep has no such parameter%s", flag, name, hint)
	}
	return 0, userinput.Errorf("%s %q: the sweep has no such parameter; use one such as %q", flag, name, all[:min(len(all), 5)])
}

func (t *Trace) chooseAxes(plan *scenario.Plan, chosen []string) (axes []parametric.Axis, err error) {
	if len(chosen) != 1 && (len(chosen) != 2 || chosen[0] == chosen[1]) {
		return nil, userinput.Errorf("give --parameter once for a curve, or twice, with different names, for a plane")
	}
	for _, name := range chosen {
		k, err := findParameter(plan, "--parameter", name)
		if err != nil {
			return nil, err
		}
		p := plan.Parameters[k]
		from, to := min(p.From, p.To), max(p.From, p.To)
		if !(to-from > 1e-9*max(-from, to)) {
			if plan.Design == scenario.Table { // whose ranges leave out "no limit"
				return nil, userinput.Errorf("--parameter %q: its finite values do not vary, so there is nothing to follow; "+
					"give it a range and its effect under [%s]", name, (&sweepfile.Parameter{Name: name}).Place())
			}
			return nil, userinput.Errorf("--parameter %q: it stays at %g, so there is nothing to follow; give it a range", name, from)
		}
		axes, t.Parameters = append(axes, parametric.Axis{Parameter: k, From: from, To: to}), append(t.Parameters, Axis{name, p.Unit, from, to})
	}
	return axes, nil
}

func (t *Trace) holdOthers(plan *scenario.Plan, followed []string, at Values) ([]float64, error) {
	theta, given := make([]float64, len(plan.Parameters)), map[int]bool{}
	for _, entry := range at {
		k, err := findParameter(plan, "--at", entry.Name)
		switch {
		case err != nil:
			return nil, err
		case slices.Contains(followed, entry.Name):
			return nil, userinput.Errorf("--at %q: the trace follows this parameter, so it cannot be held; leave one of the two flags out", entry.Name)
		case given[k]:
			return nil, userinput.Errorf("--at %q is given twice; keep one", entry.Name)
		}
		theta[k], given[k] = float64(entry.Value), true
	}
	for k, p := range plan.Parameters {
		if !given[k] {
			theta[k] = p.Base
		}
		if !slices.Contains(followed, p.Name) {
			t.At = append(t.At, Named{p.Name, Number(theta[k])})
		}
	}
	return theta, nil
}

func (t *Trace) addPieces(plan *scenario.Plan, pieces []parametric.Piece) {
	for _, output := range plan.Outputs {
		t.Outputs = append(t.Outputs, output.Column)
	}
	all := labels(plan.Family.Origin)
	named := func(variables []int) []string {
		list := make([]string, len(variables))
		for k, j := range variables {
			list[k] = all[j]
		}
		return list
	}
	for _, p := range pieces {
		piece := Piece{From: p.From.At, To: p.To.At, Status: p.Status.String(), Reason: p.Reason}
		if p.Status == solver.Optimal {
			piece.Stretch = &Stretch{
				p.From.Objective, p.To.Objective, p.From.Slope, p.To.Slope,
				named(p.Enters), named(p.Leaves), t.outputs(p.From.Outputs), t.outputs(p.To.Outputs),
			}
		}
		t.Pieces = append(t.Pieces, piece)
	}
}

func (t *Trace) outputs(numbers []float64) Values {
	values := make(Values, len(numbers))
	for k, x := range numbers {
		values[k] = Named{t.Outputs[k], Number(x)}
	}
	return values
}

func (t *Trace) addRegions(regions []parametric.Region) {
	for _, r := range regions {
		objectives := make([]*float64, len(r.Vertices))
		for k := range r.Objectives {
			objectives[k] = &r.Objectives[k]
		}
		t.Regions = append(t.Regions, Region{r.Status.String(), r.Reason, r.Share, r.Vertices, objectives, r.Slopes})
	}
}
