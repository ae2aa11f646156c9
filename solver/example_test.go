package solver_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/modelfile"
	"github.com/lpsweep/lpsweep/solver"
)

// Read a model, solve it, change it, and solve it again from where the first solve stopped.
func Example() {
	m, _, err := modelfile.Read("testdata/joinery.lp", modelfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	s, err := solver.New(m, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := s.Solve(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.4g\n", result.Status, result.Objective)
	for j, name := range m.VariableNames {
		fmt.Printf("%s = %.4g\n", name, s.Value(j))
	}
	labour := slices.Index(m.RowNames, "labour")
	low, high := s.RHSRange(labour)
	fmt.Printf("an hour is worth %.4f from %.4g to %.4g hours\n", s.Dual(labour), low, high)

	s.SetRHS(labour, 12)
	if result, err = s.Solve(context.Background()); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("with 12 hours: %.4g, after %d pivot\n", result.Objective, result.Iterations)
	// Output:
	// optimal: 28
	// chairs = 8
	// stools = 4
	// tables = 0
	// an hour is worth 0.1667 from 18 to 60 hours
	// with 12 hours: 18, after 1 pivot
}

// A model without an optimum is a result with a reason, and the Solver stays usable.
func ExampleSolver_Solve_infeasible() {
	var b model.Builder
	coal := b.AddVariable("coal", 30, 0, math.Inf(1))
	gas := b.AddVariable("gas", 50, 0, math.Inf(1))
	b.AddRow("demand", 100, math.Inf(1), []model.Term{{Index: coal, Weight: 1}, {Index: gas, Weight: 1}})
	emissions := b.AddRow("emissions", math.Inf(-1), 30, []model.Term{{Index: coal, Weight: 0.9}, {Index: gas, Weight: 0.4}})
	m, err := b.Model()
	if err != nil {
		log.Fatal(err)
	}
	s, err := solver.New(m, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, limit := range []float64{30, 65} {
		s.SetRHS(emissions, limit)
		switch result, err := s.Solve(context.Background()); {
		case err != nil:
			log.Fatal(err)
		case result.Status == solver.Optimal:
			fmt.Printf("cap %v: cost %.0f\n", limit, result.Objective)
		default:
			fmt.Printf("cap %v: %v; %s\n", limit, result.Status, result.Reason)
		}
	}
	// Output:
	// cap 30: infeasible; rows in conflict: demand, emissions
	// cap 65: cost 4000
}

// A solve ends with its context. The next one goes on from the basis that it had reached.
func ExampleSolver_Solve_cancelled() {
	m, _, err := modelfile.Read("testdata/joinery.lp", modelfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	s, err := solver.New(m, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	ctx, cancel := context.WithCancel(context.Background()) // or WithTimeout
	cancel()
	_, err = s.Solve(ctx)
	fmt.Println(err)

	result, err := s.Solve(context.Background())
	fmt.Println(result.Status, err)
	// Output:
	// context canceled
	// optimal <nil>
}
