package html

import (
	"cmp"
	"maps"
	"slices"
)

const (
	mostReasons     = 5000 // counted apart
	listedReasons   = 100
	placeParameters = 8 // a sweep of more has no short way to say where a scenario lies
)

// failure is the scenarios without an optimum that share a status and a reason.
type failure struct {
	Status string `json:"status"`
	Reason string `json:"reason"`
	Others bool   `json:"others,omitempty"` // stands for all the status's reasons that are not listed
	Count  int64  `json:"count"`
	First  int64  `json:"first"`           // scenario
	Where  []span `json:"where,omitempty"` // by parameter
}

// span is the least and the greatest of a parameter's values.
type span struct {
	Low  limit `json:"low"`
	High limit `json:"high"`
}

type cause struct{ status, reason string }

func causeOf(c *chunk, row int) cause {
	reason := c.reason.Value(row)
	if len(reason) > longestReason {
		reason = clip(reason, longestReason)
	}
	return cause{c.status.Value(row), reason}
}

type failures struct {
	parameters []*column
	byCause    map[cause]*failure
	overflow   map[string]*failure // by status
}

func newFailures(parameters []*column) *failures {
	if len(parameters) > placeParameters {
		parameters = nil
	}
	return &failures{parameters, map[cause]*failure{}, map[string]*failure{}}
}

func (f *failures) add(c *chunk) {
	for row, solved := range c.solved {
		if solved {
			continue
		}
		group := f.group(causeOf(c, row), c.first+int64(row))
		group.Count++
		for k, s := range group.Where {
			x := limit(c.values(f.parameters[k].position)[row])
			group.Where[k] = span{min(s.Low, x), max(s.High, x)}
		}
	}
}

func (f *failures) group(why cause, scenario int64) *failure {
	if group := f.byCause[why]; group != nil {
		return group
	}
	if len(f.byCause) == mostReasons {
		return othersOf(f.overflow, why.status, scenario)
	}
	group := &failure{
		Status: clip(why.status, longestName), Reason: clip(why.reason, len(why.reason)), // the chunk's memory is reused
		First: scenario, Where: slices.Repeat([]span{{limit(noExtent.Low), limit(noExtent.High)}}, len(f.parameters)),
	}
	f.byCause[cause{group.Status, group.Reason}] = group
	return group
}

func othersOf(byStatus map[string]*failure, status string, scenario int64) *failure {
	others := byStatus[status]
	if others == nil {
		others = &failure{Status: clip(status, longestName), Others: true, First: scenario}
		byStatus[others.Status] = others
	}
	others.First = min(others.First, scenario)
	return others
}

// commonest returns the commonest failures, and then the others by status.
func (f *failures) commonest() []*failure {
	byCount := func(a, b *failure) int { return cmp.Or(cmp.Compare(b.Count, a.Count), cmp.Compare(a.First, b.First)) }
	all := slices.SortedFunc(maps.Values(f.byCause), byCount)
	listed, others := min(len(all), listedReasons), map[string]*failure{}
	for _, rare := range slices.AppendSeq(all[listed:], maps.Values(f.overflow)) {
		othersOf(others, rare.Status, rare.First).Count += rare.Count
	}
	return append(all[:listed], slices.SortedFunc(maps.Values(others), byCount)...)
}
