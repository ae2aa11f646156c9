package solver

// The rungs of the ladder that tests name.
const (
	WarmRung   = warmRung
	RefineRung = refineRung
	ColdRung   = coldRung
)

// InjectFault asks after each attempt whether to spoil what it found, as a drift in the factors
// would: every value of the simplex is then wrong, before the check sees it.
func (s *Solver) InjectFault(spoil func(rung int) bool) {
	s.afterAttempt = func(s *Solver, rung int) {
		if spoil(rung) {
			values, _ := s.simplex.Values()
			for j := range values {
				values[j] += 1000
			}
		}
	}
}
