package scenario

import (
	"fmt"
	"math"

	"github.com/lpsweep/lpsweep/model"
)

// infiniteValue is a parameter, by position, at inf or -inf.
type infiniteValue struct {
	parameter int
	value     float64
}

// checkNoLimit demands that an infinite value does nothing but lift bounds and sides.
func checkNoLimit(family *model.Family, v infiniteValue) error {
	obstacle := obstacleTo(family, v)
	if obstacle == "" {
		return nil
	}
	cure := "write a number under 1e20 in size"
	if obstacleTo(family, infiniteValue{v.parameter, -v.value}) == "" {
		cure = "for no limit write " + spellInfinity(-v.value)
	}
	return fmt.Errorf("the value counts as %s, which %s; %s", spellInfinity(v.value), obstacle, cure)
}

// obstacleTo names an entry that an infinite value does not lift, or returns "".
func obstacleTo(family *model.Family, v infiniteValue) string {
	m, d := family.Origin, &family.Directions[v.parameter]
	if len(d.Cost) > 0 {
		return fmt.Sprintf("has no meaning for the cost of %q", m.VariableNames[d.Cost[0].Index])
	}
	for _, t := range d.RHS {
		lower, upper, name := m.RowLower[t.Index], m.RowUpper[t.Index], m.RowNames[t.Index]
		switch side := v.value * t.Weight; {
		case lower == upper:
			return fmt.Sprintf("has no meaning for the equality %q", name)
		case allFinite(lower, upper):
			return fmt.Sprintf("has no meaning for %q, whose two sides move together", name)
		case side > 0 && allFinite(lower):
			return fmt.Sprintf("asks for %q >= inf", name)
		case side < 0 && allFinite(upper):
			return fmt.Sprintf("asks for %q <= -inf", name)
		}
	}
	for _, t := range d.Lower {
		if v.value*t.Weight > 0 {
			return fmt.Sprintf("asks for %q >= inf", m.VariableNames[t.Index])
		}
	}
	for _, t := range d.Upper {
		if v.value*t.Weight < 0 {
			return fmt.Sprintf("asks for %q <= -inf", m.VariableNames[t.Index])
		}
	}
	return ""
}

func spellInfinity(x float64) string {
	if x < 0 {
		return "-inf"
	}
	return "inf"
}

// finishRange fills in what only the table can tell of a parameter, from its finite values.
func (p *Plan) finishRange(q *Parameter) {
	if q.Low > q.High { // it has none
		if math.IsNaN(q.Base) {
			q.Base = 0
			p.notef("parameter %q has no finite value, in the table or in the model, so its base is taken as 0", q.Name)
		}
		q.Low, q.High = q.Base, q.Base
	}
	if math.IsNaN(q.From) {
		q.From, q.To = q.Low, q.High
	}
	if math.IsNaN(q.Base) {
		q.Base = (q.From + q.To) / 2
	}
}
