package parametric

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/solver"
)

// formula is a cell's status and its objective on the unit square, comparable with those of other cells.
type formula struct {
	status solver.Status
	terms  [6]float64 // the constant first
}

// sameTerms is the relative difference within which two formulas are one.
const sameTerms = 1e-10

func (t *tiler) formulaOf(status solver.Status, probe point, objective quadratic) formula {
	q := objective.shifted(point{t.axes[0].From - probe[0], t.axes[1].From - probe[1]})
	w, h := t.axes[0].span(), t.axes[1].span()
	return formula{status, [6]float64{q.value, q.slope[0] * w, q.slope[1] * h, q.curve[0][0] * w * w, q.curve[0][1] * w * h, q.curve[1][1] * h * h}}
}

// tolerances allow the constant more, for it may be far larger than all that varies.
func (f *formula) tolerances() (constant, other float64) {
	for _, term := range f.terms[1:] {
		other += sameTerms * math.Abs(term)
	}
	return other + sameTerms*math.Abs(f.terms[0]) + 1e-13, other + cancellation*math.Abs(f.terms[0]) + 1e-13
}

func (f *formula) matches(g *formula) bool {
	constant, other := f.tolerances()
	return f.status == g.status && math.Abs(f.terms[0]-g.terms[0]) <= constant &&
		slices.EqualFunc(f.terms[1:], g.terms[1:], func(a, b float64) bool { return math.Abs(a-b) <= other })
}

// formulaIndex numbers the formulas that differ.
type formulaIndex struct {
	known  []formula
	sorted []blendedFormula
}

// blendedFormula orders formulas by a blend of their terms, so that like ones are neighbours.
type blendedFormula struct {
	blend  float64
	number int
}

func (x *formulaIndex) find(f formula) (number int, isNew bool) {
	blend := 0.0
	for k, term := range f.terms {
		blend += term / math.Sqrt(float64(k+2))
	}
	search := func(blend float64) int {
		k, _ := slices.BinarySearchFunc(x.sorted, blend, func(e blendedFormula, b float64) int { return cmp.Compare(e.blend, b) })
		return k
	}
	window, _ := f.tolerances()
	for _, e := range x.sorted[search(blend-4*window):search(blend+4*window)] {
		if f.matches(&x.known[e.number]) {
			return e.number, false
		}
	}
	x.sorted = slices.Insert(x.sorted, search(blend), blendedFormula{blend, len(x.known)})
	x.known = append(x.known, f)
	return len(x.known) - 1, true
}
