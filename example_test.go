package lpsweep_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/lpsweep/lpsweep"
	"github.com/lpsweep/lpsweep/store"
)

func ExampleRun() {
	out, err := os.MkdirTemp("", "factory")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(out) }()

	record, err := lpsweep.Run(context.Background(), "configs/factory.toml", lpsweep.Options{Out: out})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d of %d are optimal; the best earns %.0f\n", record.Counts["optimal"], record.Scenarios, record.Best.Objective)

	results, err := store.OpenResults(out)
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = results.Close() }()
	fmt.Println("the second column is", results.Schema.Field(1).Name)
	// Output:
	// 7979 of 8181 are optimal; the best earns 100
	// the second column is labour_hours
}
