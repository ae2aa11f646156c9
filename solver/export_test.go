package solver

import "github.com/lpsweep/lpsweep/solver/internal/simplex"

// The rungs of the ladder that tests name.
const (
	WarmRung   = warmRung
	RefineRung = refineRung
	WidenRung  = widenRung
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

// LoseProofs throws away the simplex after each attempt, and with it any proof that it found.
func (s *Solver) LoseProofs() {
	s.afterAttempt = func(s *Solver, _ int) {
		s.simplex = simplex.New(s.lp, simplex.Options{})
		s.simplex.SetBasis(s.simplex.Logicals(), nil)
	}
}
