package analysis

import (
	"math"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// optimalFace is the cone of directions from an optimum to other optima: the ways in which each
// variable, and then each row's activity, may move.
//
// A solver cannot be trusted with it alone. A move that halves from row to row sinks below any
// tolerance before it meets the row that forbids it.
type optimalFace struct {
	columns          *model.Matrix
	rows             model.Matrix
	n                int
	mayRise, mayFall []bool
}

func newOptimalFace(o *optimum) *optimalFace {
	m, size := o.model, len(o.places)
	f := &optimalFace{
		columns: &m.A, rows: m.A.Transpose(m.NumRows()), n: o.n, mayRise: make([]bool, size), mayFall: make([]bool, size),
	}
	for j, place := range o.places {
		if place == solver.Basic || !o.priced[j] {
			f.mayRise[j], f.mayFall[j] = !o.onUpper[j], !o.onLower[j]
		}
	}
	f.visitRows(f.tighten)
	return f
}

// visitRows calls visit for every row, and again for the rows of each variable that it returns.
func (f *optimalFace) visitRows(visit func(i int) (changed []int)) {
	queue, queued := make([]int, len(f.mayRise)-f.n), make([]bool, len(f.mayRise)-f.n)
	for i := range queue {
		queue[i], queued[i] = i, true
	}
	for ; len(queue) > 0; queue = queue[1:] {
		queued[queue[0]] = false
		for _, j := range visit(queue[0]) {
			rows, _ := f.columns.Column(j)
			for _, i := range rows {
				if !queued[i] {
					queue, queued[i] = append(queue, int(i)), true
				}
			}
		}
	}
}

// tighten reasons from signs alone, and so is exact. Row i's terms and its negated activity add
// up to zero, so a term can go one way only if another can go the other.
func (f *optimalFace) tighten(i int) (changed []int) {
	variables, weights := f.rows.Column(i)
	eachTerm := func(do func(j int, up, down *bool)) {
		do(f.n+i, &f.mayFall[f.n+i], &f.mayRise[f.n+i])
		for k, j := range variables {
			if weights[k] > 0 {
				do(int(j), &f.mayRise[j], &f.mayFall[j])
			} else if weights[k] < 0 {
				do(int(j), &f.mayFall[j], &f.mayRise[j])
			}
		}
	}
	ups, downs := 0, 0
	eachTerm(func(_ int, up, down *bool) {
		if *up {
			ups++
		}
		if *down {
			downs++
		}
	})
	eachTerm(func(j int, up, down *bool) {
		keepsUp, keepsDown := *up && (downs > 1 || downs == 1 && !*down), *down && (ups > 1 || ups == 1 && !*up)
		if (keepsUp != *up || keepsDown != *down) && j < f.n {
			changed = append(changed, j)
		}
		*up, *down = keepsUp, keepsDown
	})
	return changed
}

func (f *optimalFace) allows(j int, rate float64) bool {
	return rate == 0 || rate > 0 && f.mayRise[j] || rate < 0 && f.mayFall[j]
}

// cancellation is the share of its own terms by which a row may miss. What is left where a move was
// rounded away misses by nearly all of them.
const cancellation = 1e-6

// contains reports whether some part of a direction, by variable, lies in the face. It sets to zero
// the entries of every row that fails: that takes away noise, and all of a move that only seemed free.
func (f *optimalFace) contains(direction []float64) bool {
	for j, rate := range direction {
		if !f.allows(j, rate) {
			direction[j] = 0
		}
	}
	f.visitRows(func(i int) (dropped []int) {
		variables, weights := f.rows.Column(i)
		total, size := 0.0, 0.0
		for k, j := range variables {
			total, size = total+weights[k]*direction[j], size+math.Abs(weights[k]*direction[j])
		}
		if f.allows(f.n+i, total) || math.Abs(total) <= cancellation*size {
			return nil
		}
		for _, j := range variables {
			if direction[j] != 0 {
				direction[j], dropped = 0, append(dropped, int(j))
			}
		}
		return dropped
	})
	for _, rate := range direction {
		if rate != 0 {
			return true
		}
	}
	return false
}
