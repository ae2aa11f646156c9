package html

// mostBases is where the count of distinct bases stops.
const mostBases = 100_000

// survey is what the first pass learns from every scenario.
type survey struct {
	columns   []*column
	histogram *histogram // nil if no scenario has an optimum
	failures  *failures
	bases     map[int64]struct{}
}

func takeSurvey(source *source) (*survey, error) {
	s := &survey{columns: columnsOf(source), histogram: newHistogram(source.record), bases: map[int64]struct{}{}}
	s.failures = newFailures(s.columns[:len(source.record.Parameters)])
	return s, source.scan(s.add, s.failures.add)
}

func (s *survey) add(c *chunk) {
	for _, column := range s.columns {
		column.add(c)
	}
	if s.histogram != nil {
		s.histogram.add(c)
	}
	for row, basis := range c.basis {
		repeated := row > 0 && c.solved[row-1] && basis == c.basis[row-1]
		if c.solved[row] && !repeated && len(s.bases) < mostBases {
			s.bases[basis] = struct{}{}
		}
	}
}
