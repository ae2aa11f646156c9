package store_test

import (
	"fmt"
	"log"

	"github.com/apache/arrow-go/v18/arrow/array"

	"github.com/lpsweep/lpsweep/store"
)

func ExampleResults_Batches() {
	results, err := store.OpenResults("testdata/format1/finished")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = results.Close() }()

	column, profitable := results.Schema.FieldIndices("objective")[0], 0
	for batch, err := range results.Batches() {
		if err != nil {
			log.Fatal(err)
		}
		objectives := batch.Column(column).(*array.Float64)
		for row := range objectives.Len() {
			if objectives.IsValid(row) && objectives.Value(row) > 0 {
				profitable++
			}
		}
	}
	fmt.Println(profitable, "of", results.Record.Counts["optimal"], "optima are above zero")
	// Output: 19 of 29 optima are above zero
}
