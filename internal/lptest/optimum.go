package lptest

import (
	"fmt"
	"math"

	"github.com/lpsweep/lpsweep/model"
)

// Solution is a claimed optimum.
type Solution interface {
	Value(j int) float64
	ReducedCost(j int) float64
	Activity(i int) float64
	Slack(i int) float64
	Dual(i int) float64
}

// sign turns the model's objective into one to minimize.
func sign(m *model.Model) float64 {
	if m.Sense == model.Maximize {
		return -1
	}
	return 1
}

// CheckOptimum proves a solution optimal, or says why it is not: the values are feasible, each
// dual and reduced cost has the sign of a limit that exists, and the primal and the dual objective
// both equal the one claimed. Each sum is allowed the tolerance, relative to the size of its terms.
func CheckOptimum(m *model.Model, s Solution, objective, tolerance float64) error {
	j := judge{tolerance: tolerance, sign: sign(m)}
	j.primal.add(m.Constant)
	j.dual.add(m.Constant)
	activities := make([]sum, m.NumRows())
	for k, name := range m.VariableNames {
		var reduced sum
		reduced.add(m.Cost[k])
		index, value := m.A.Column(k)
		for at, i := range index {
			activities[i].add(value[at] * s.Value(k))
			reduced.add(-value[at] * s.Dual(int(i)))
		}
		j.primal.add(m.Cost[k] * s.Value(k))
		j.equal("the reduced cost of ", name, s.ReducedCost(k), reduced)
		j.limits(name, s.Value(k), s.ReducedCost(k), m.Lower[k], m.Upper[k])
	}
	for i, name := range m.RowNames {
		activity, lower, upper := s.Activity(i), m.RowLower[i], m.RowUpper[i]
		j.equal("the activity of ", name, activity, activities[i])
		j.equal("the slack of ", name, s.Slack(i), sum{min(activity-lower, upper-activity), activities[i].size})
		j.limits(name, activity, s.Dual(i), lower, upper)
	}
	j.equal("the objective, set beside the values,", "", objective, j.primal)
	j.equal("the objective, set beside the duals,", "", objective, j.dual)
	return j.fault
}

type sum struct{ total, size float64 }

func (s *sum) add(term float64) { s.total, s.size = s.total+term, s.size+math.Abs(term) }

// judge keeps the first fault that it finds.
type judge struct {
	tolerance, sign float64
	primal, dual    sum
	fault           error
}

func (j *judge) faultf(format string, args ...any) {
	if j.fault == nil {
		j.fault = fmt.Errorf(format, args...)
	}
}

func (j *judge) equal(what, name string, got float64, want sum) {
	if got != want.total && !(math.Abs(got-want.total) <= j.tolerance*(1+want.size)) {
		j.faultf("%s%s is %v, want %v", what, name, got, want.total)
	}
}

// limits checks a value against its limits, and adds the one that its multiplier leans on to the
// dual objective.
func (j *judge) limits(name string, value, multiplier, lower, upper float64) {
	if room := j.tolerance * (1 + math.Abs(value)); !(value >= lower-room && value <= upper+room) {
		j.faultf("%s is %v, outside [%v, %v]", name, value, lower, upper)
	}
	limit := lower
	if j.sign*multiplier < 0 {
		limit = upper
	}
	if !math.IsInf(limit, 0) {
		j.dual.add(multiplier * limit)
		j.dual.size += 1e-6 * math.Abs(limit) // a multiplier of zero has its rounding too
	} else if !(math.Abs(multiplier) <= j.tolerance) {
		j.faultf("%s, in [%v, %v], has the multiplier %v: the wrong sign", name, lower, upper, multiplier)
	}
}
