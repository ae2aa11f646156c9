package batch_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
	"unicode/utf8"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/zeebo/xxh3"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/batch/batchtest"
	"github.com/lpsweep/lpsweep/scenario"
)

// decode reads a payload with the Arrow library.
func decode(t *testing.T, plan *scenario.Plan, payload []byte) arrow.RecordBatch {
	t.Helper()
	var stream bytes.Buffer
	schema := ipc.GetSchemaPayload(batch.Schema(plan), memory.DefaultAllocator)
	if _, err := schema.WritePayload(&stream); err != nil {
		t.Fatal(err)
	}
	stream.Write(payload[batch.HeaderSize:])
	reader, err := ipc.NewReader(&stream)
	if err != nil {
		t.Fatal(err)
	}
	if !reader.Next() {
		t.Fatal(reader.Err())
	}
	record := reader.RecordBatch()
	if err := array.ValidateRecordFull(record); err != nil {
		t.Fatal(err)
	}
	return record
}

// cells returns row i as the file should hold it, with nil for a null.
func cells(b *batch.Batch, i int) []any {
	in := &b.Input
	row := []any{in.First + int64(i), in.Labels[i], in.Values[0][i], in.Values[1][i], in.Weights[i], b.Status[i].String()}
	if b.Status[i] != batch.Optimal {
		return append(row, nil, b.Reasons[b.Reason[i]], b.Iterations[i], nil, nil, nil, nil)
	}
	return append(row, b.Objective[i], nil, b.Iterations[i], b.Basis[i], b.Residual[i], b.Outputs[0][i], b.Outputs[1][i])
}

func cell(column arrow.Array, i int) any {
	if floats, ok := column.(*array.Float64); ok && column.IsValid(i) {
		return floats.Value(i)
	}
	return column.GetOneForMarshal(i)
}

func TestArrowReadsEveryValueBack(t *testing.T) {
	plan := batchtest.Plan(200)
	encoder, checker := batch.NewEncoder(plan), batch.NewChecker(plan)
	var b batch.Batch
	for _, first := range []int64{0, 15, 22, 40} {
		for _, rows := range []int{70, 1, 7, 8, 9, 16, 20} {
			batchtest.Fill(&b, plan, first, rows)
			payload := encoder.Append(nil, &b)
			if _, err := checker.Check(payload, first, rows); err != nil {
				t.Fatalf("%d rows from %d: %v", rows, first, err)
			}
			record := decode(t, plan, payload)
			for i := range rows {
				for c, want := range cells(&b, i) {
					if got := cell(record.Column(c), i); got != want {
						t.Fatalf("scenario %d, %s: got %v, want %v", first+int64(i), record.ColumnName(c), got, want)
					}
				}
			}
		}
	}
}

func TestPayloadDependsOnTheBatchAlone(t *testing.T) {
	plan := batchtest.Plan(200)
	encoder := batch.NewEncoder(plan)
	var b batch.Batch
	for chunk := range int64(15) {
		batchtest.Fill(&b, plan, 13*chunk, 13)
		dirty := bytes.Repeat([]byte{0xA5}, 1<<14)
		got := encoder.Append(dirty[:3], &b)
		if !bytes.Equal(got[3:], batchtest.Payload(plan, 13, chunk)) || got[2] != 0xA5 {
			t.Fatalf("chunk %d differs in a used encoder and buffer", chunk)
		}
		if allocations := testing.AllocsPerRun(3, func() { encoder.Append(dirty[:0], &b) }); allocations > 0 {
			t.Errorf("chunk %d: %v allocations", chunk, allocations)
		}
	}
}

func TestSummary(t *testing.T) {
	plan := batchtest.Plan(60)
	total := batch.EmptySummary()
	for _, chunk := range []int64{5, 3, 1, 4, 0, 2} {
		header, err := batch.ParseHeader(batchtest.Payload(plan, 10, chunk))
		if err != nil {
			t.Fatal(err)
		}
		total.Add(&header.Summary)
	}
	want := batch.Summary{
		Counts: [...]int64{24, 24, 4, 4, 4}, Iterations: 60,
		Low: batch.Extreme{Scenario: 0, Objective: -4.25}, High: batch.Extreme{Scenario: 16, Objective: 11.75},
	}
	if total != want {
		t.Errorf("got %+v, want %+v", total, want)
	}
}

func TestFailAndInvalidText(t *testing.T) {
	plan := batchtest.Plan(9)
	var b batch.Batch
	batchtest.Fill(&b, plan, 0, 9)
	b.Input.Labels[2] = "caf\xe9"
	b.Fail(plan, "killed \xff workers")
	record := decode(t, plan, batch.NewEncoder(plan).Append(nil, &b))
	for c, want := range map[int]any{1: "caf\uFFFD", 2: 1.0, 5: "error", 6: nil, 7: "killed \uFFFD workers"} {
		if got := cell(record.Column(c), 2); got != want {
			t.Errorf("%s: got %v, want %v", record.ColumnName(c), got, want)
		}
	}
}

func TestRowBytesIsWhatARowAdds(t *testing.T) {
	plan := batchtest.Plan(20)
	size := func(rows int) int {
		var b batch.Batch
		batchtest.Fill(&b, plan, 0, rows)
		clear(b.Input.Labels)
		return len(batch.NewEncoder(plan).Append(nil, &b))
	}
	if got, want := size(16)-size(8), 8*batch.RowBytes(plan); got != want {
		t.Errorf("8 rows add %d bytes, not %d", got, want)
	}
}

func TestCheckRefusesDamage(t *testing.T) {
	plan := batchtest.Plan(60)
	checker, payload := batch.NewChecker(plan), batchtest.Payload(plan, 15, 1)
	refused := func(what string, at int, payload []byte, first int64, rows int) {
		t.Helper()
		if _, err := checker.Check(payload, first, rows); !errors.Is(err, batch.ErrMalformed) {
			t.Fatalf("%s %d: got %v", what, at, err)
		}
	}
	for i := range payload {
		flipped := slices.Clone(payload)
		flipped[i] ^= 0x10
		refused("flip at", i, flipped, 15, 15)
		refused("cut at", i, payload[:i], 15, 15)
	}
	refused("other first", 0, payload, 0, 15)
	refused("other rows", 14, payload, 15, 14)
	narrow := batchtest.Plan(60)
	narrow.Weighted = false
	refused("other columns", 0, batchtest.Payload(narrow, 15, 1), 15, 15)
}

// A faulty worker computes right checksums of wrong bytes. Whatever passes must be sound Arrow.
func TestWhatPassesTheCheckIsSound(t *testing.T) {
	plan := batchtest.Plan(60)
	checker, random := batch.NewChecker(plan), rand.New(rand.NewPCG(1, 2))
	passed := 0
	const trials = 6000
	for trial := range trials {
		chunk := int64(trial % 4)
		payload := batchtest.Payload(plan, 15, chunk)
		payload[random.IntN(len(payload))] ^= byte(1 + random.IntN(255))
		binary.LittleEndian.PutUint64(payload[batch.HeaderSize-16:], xxh3.Hash(payload[batch.HeaderSize:]))
		binary.LittleEndian.PutUint64(payload[batch.HeaderSize-8:], xxh3.Hash(payload[:batch.HeaderSize-8]))
		if _, err := checker.Check(payload, 15*chunk, 15); err != nil {
			continue
		}
		passed++
		record := decode(t, plan, payload)
		for i := range 15 {
			_, known := batch.ParseStatus(record.Column(5).ValueStr(i))
			if !known || !utf8.ValidString(record.Column(1).ValueStr(i)) || cell(record.Column(0), i) != 15*chunk+int64(i) {
				t.Fatalf("trial %d: row %d is unsound", trial, i)
			}
		}
	}
	if passed == 0 || passed == trials {
		t.Errorf("%d of %d passed; changed numbers should, and changed structure should not", passed, trials)
	}
}
