package batch

import "math"

// Extreme is an objective value and the first scenario that has it.
type Extreme struct {
	Scenario  int64 // -1 if no scenario has an optimum
	Objective float64
}

// Summary describes some rows without holding them.
type Summary struct {
	Counts     [Statuses]int64 // by Status
	Iterations int64
	Low, High  Extreme // the least and the greatest objective
}

// EmptySummary returns the summary of no rows.
func EmptySummary() Summary {
	return Summary{Low: Extreme{-1, math.Inf(1)}, High: Extreme{-1, math.Inf(-1)}}
}

// Rows returns the number of rows summarized.
func (s *Summary) Rows() (rows int64) {
	for _, count := range s.Counts {
		rows += count
	}
	return rows
}

// Add takes in more rows. Ties go to the lower scenario, so the order of calls does not matter.
func (s *Summary) Add(more *Summary) {
	for status, count := range more.Counts {
		s.Counts[status] += count
	}
	s.Iterations += more.Iterations
	if e := more.Low; e.Objective < s.Low.Objective || e.Objective == s.Low.Objective && e.Scenario < s.Low.Scenario {
		s.Low = e
	}
	if e := more.High; e.Objective > s.High.Objective || e.Objective == s.High.Objective && e.Scenario < s.High.Scenario {
		s.High = e
	}
}

func summarize(b *Batch) Summary {
	s := EmptySummary()
	objective, iterations := b.Objective[:len(b.Status)], b.Iterations[:len(b.Status)]
	low, high, pivots := s.Low, s.High, int64(0)
	for i, status := range b.Status {
		pivots += int64(iterations[i])
		if status != Optimal {
			s.Counts[status]++
			continue
		}
		// An objective that overflowed is no extreme: run.json could not hold it.
		value := objective[i]
		if value < low.Objective && value >= -math.MaxFloat64 {
			low = Extreme{b.Input.First + int64(i), value}
		}
		if value > high.Objective && value <= math.MaxFloat64 {
			high = Extreme{b.Input.First + int64(i), value}
		}
	}
	s.Counts[Optimal] = int64(len(b.Status)) - s.Rows()
	s.Low, s.High, s.Iterations = low, high, pivots
	return s
}
