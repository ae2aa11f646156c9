package solver

import "github.com/lpsweep/lpsweep/solver/internal/standard"

// Place says where a variable stands in a basis.
type Place uint8

// The places. All but the first are outside the basis.
const (
	Basic   Place = iota
	AtLower       // on its lower bound
	AtUpper       // on its upper bound
	Fixed         // on both, which are equal
	AtZero        // it has no bound
)

var places = [...]Place{
	standard.Basic: Basic, standard.AtLower: AtLower, standard.AtUpper: AtUpper, standard.Fixed: Fixed, standard.AtZero: AtZero,
}

// Place returns where variable j stands in the basis of the last optimum, or of SetBasis.
// Here and in the methods below, the activity of row i is variable NumVariables+i.
func (s *Solver) Place(j int) Place { return places[s.simplex.States()[j]] }

// Tolerances returns how near a bound variable j's value, and how near zero its reduced cost,
// must be for the solver to see no difference.
func (s *Solver) Tolerances(j int) (value, reducedCost float64) {
	return s.simplex.Tolerances(int32(j))
}

// ValueRates takes the rates at which the nonbasic variables move, and fills in those at which
// the basic ones follow. rates has an entry for every variable and row.
func (s *Solver) ValueRates(rates []float64) { s.simplex.ValueRates(rates) }

// ReducedCostRates takes the rates at which the costs change, and replaces them by those at which
// the reduced costs and duals follow. rates has an entry for every variable and row.
func (s *Solver) ReducedCostRates(rates []float64) { s.simplex.ReducedCostRates(rates) }
