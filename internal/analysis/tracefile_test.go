package analysis

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow/ipc"
)

// The parameter "piece" has the name of one of the file's own columns.
const fillTwo = `
[model]
objective = "a + 3 b"
constraints = { need = "a + b >= 1" }
bounds = { a = [0, 2], b = [0, 1] }
[parameters.piece]
values = [1, 4]
unit = "t"
set.rhs = "need"
[parameters.price]
values = [2, 3]
set.cost = "b"
[output]
variables = "b"
slopes = []
`

func TestArrowFilesHoldEachEndAndVertex(t *testing.T) {
	for parameters, rows := range map[string][]string{
		"piece": {
			`{"enters":[],"leaves":[],"objective":1,"piece":1,"piece_":0,"reason":null,"slope":1,"status":"optimal","x_b":0}`,
			`{"enters":["b"],"leaves":["a"],"objective":2,"piece":2,"piece_":1,"reason":null,"slope":3,"status":"optimal","x_b":0}`,
			`{"enters":[],"leaves":[],"objective":5,"piece":3,"piece_":1,"reason":null,"slope":3,"status":"optimal","x_b":1}`,
			`{"enters":null,"leaves":null,"objective":null,"piece":4,"piece_":2,"reason":"rows in conflict: need","slope":null,"status":"infeasible","x_b":null}`,
		},
		"piece price": {
			`{"objective":4,"piece":3,"price":2,"reason":null,"region":1,"slope_piece":2,"slope_price":1,"status":"optimal"}`,
			`{"objective":null,"piece":4,"price":3,"reason":"rows in conflict: need","region":2,"slope_piece":null,"slope_price":null,"status":"infeasible"}`,
		},
	} {
		names := strings.Fields(parameters)
		trace, err := Follow(t.Context(), TraceRequest{Plan: planOf(t, fillTwo), Parameters: names, Limit: 10})
		var file bytes.Buffer
		if err != nil || trace.WriteArrow(&file) != nil {
			t.Fatal(err)
		}
		reader, err := ipc.NewFileReader(bytes.NewReader(file.Bytes()))
		if err != nil {
			t.Fatal(err)
		}
		record, err := reader.RecordBatch(0)
		if err != nil {
			t.Fatal(err)
		}
		text, err := json.Marshal(record)
		if unit, _ := record.Schema().Field(1).Metadata.GetValue("unit"); err != nil || unit != "t" || int(record.NumRows()) != 6*len(names) {
			t.Errorf("%d rows, unit %q, %v", record.NumRows(), unit, err)
		}
		for _, row := range rows {
			if !hasRow(t, text, row) {
				t.Errorf("%s\nlacks %s", text, row)
			}
		}
	}
}

func hasRow(t *testing.T, table []byte, want string) bool {
	var rows []map[string]any
	if err := json.Unmarshal(table, &rows); err != nil {
		t.Fatal(err)
	}
	sorted, err := json.Marshal(rows)
	return err == nil && strings.Contains(string(sorted), want)
}
