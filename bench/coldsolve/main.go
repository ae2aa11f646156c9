// Command coldsolve solves a sample of a sweep's scenarios, each from nothing, and prints the mean
// seconds and pivots. Reading the model is not timed.
package main

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"time"

	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/solver"
)

const (
	leastSolves = 10
	leastTime   = time.Second
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: coldsolve SWEEP")
	}
	if err := measure(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func measure(path string) error {
	plan, err := scenario.Load(path)
	if err != nil {
		return err
	}
	defer func() { _ = plan.Close() }()
	random := rand.New(rand.NewPCG(1, 0))
	var spent time.Duration
	solves, pivots := 0, 0
	for ; solves < leastSolves || spent < leastTime; solves++ {
		theta, err := plan.Scenario(random.Int64N(plan.Count))
		if err != nil {
			return err
		}
		m := plan.Family.At(theta)
		begin := time.Now()
		s, err := solver.New(m, solver.Options{})
		if err != nil {
			return err
		}
		result, err := s.Solve(context.Background())
		if err != nil {
			return err
		}
		spent += time.Since(begin)
		pivots += result.Iterations
	}
	fmt.Println(spent.Seconds()/float64(solves), float64(pivots)/float64(solves))
	return nil
}
