package html

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"testing"

	"github.com/apache/arrow-go/v18/arrow/array"

	"github.com/lpsweep/lpsweep/store"
)

func contentOf(t *testing.T, results *store.Results, cells int) *content {
	t.Helper()
	source, err := newSource(t.Context(), results)
	must(t, err)
	whole, err := takeSurvey(source)
	must(t, err)
	c, err := gather(source, whole, cells)
	must(t, err)
	return c
}

// readColumn returns a whole column, with NaN for null.
func readColumn(t *testing.T, results *store.Results, name string) (values []float64) {
	t.Helper()
	for record, err := range results.Batches() {
		must(t, err)
		column := record.Column(results.Schema.FieldIndices(name)[0]).(*array.Float64)
		for row, x := range column.Values() {
			if column.IsNull(row) {
				x = math.NaN()
			}
			values = append(values, x)
		}
	}
	return values
}

func near(a number, b float64) bool { return math.Abs(float64(a)-b) <= 1e-7*(1+math.Abs(b)) }

func TestFiguresCoverEveryScenarioHoweverSmallTheSubset(t *testing.T) {
	results := solve(t, joinerySweep("design = 'random'\nsamples = 5000\nchunk = 700", "", ""))
	c := contentOf(t, results, 1000)
	if n := len(c.Rows.Gaps); n < 50 || n > 120 {
		t.Errorf("the subset has %d rows", n)
	}
	for _, column := range c.Columns {
		values, sum := slices.DeleteFunc(readColumn(t, results, column.Name), math.IsNaN), 0.0
		for _, x := range values {
			sum += x
		}
		if !near(column.Low, slices.Min(values)) || !near(column.High, slices.Max(values)) || !near(column.Mean, sum/float64(len(values))) {
			t.Errorf("%s: got %+v", column.Name, column)
		}
	}
	objectives := slices.Sorted(slices.Values(slices.DeleteFunc(readColumn(t, results, "objective"), math.IsNaN)))
	for share, got := range map[float64]number{0.05: c.Spread.P5, 0.5: c.Spread.Median, 0.95: c.Spread.P95} {
		if at := int(share * float64(len(objectives))); float64(got) < objectives[at-2] || float64(got) > objectives[at+2] {
			t.Errorf("quantile %v: got %v, want %v", share, got, objectives[at])
		}
	}
	if f := c.Failures; len(f) != 1 || f[0].Count != int64(5000-len(objectives)) || f[0].Where[0].High >= 0 || f[0].Where[0].Low > -10.9 {
		t.Errorf("got the failures %+v", f[0])
	}
}

func TestNoScenarioBeatsAFrontier(t *testing.T) {
	for _, sweep := range []string{joinerySweep("design = 'lhs'\nsamples = 2000", "", ""), joinerySweep("", "step = 2", "step = 0.5")} {
		results := solve(t, sweep)
		objectives := readColumn(t, results, "objective")
		for _, column := range contentOf(t, results, mostCells).Columns {
			if column.Kind == objectiveKind {
				continue
			}
			values := readColumn(t, results, column.Name)
			for sign, points := range map[float64][]candidate{-1: column.Frontier.Less, 1: column.Frontier.More} {
				checkFrontier(t, fmt.Sprint(column.Name, " times ", sign), points, objectives, values, sign)
			}
		}
	}
}

func checkFrontier(t *testing.T, name string, points []candidate, objectives, values []float64, sign float64) {
	const noise = 1e-6
	for n, objective := range objectives {
		if objective > float64(points[0].Objective)+noise || sign*(values[n]-float64(points[len(points)-1].Value)) > noise && !math.IsNaN(objective) {
			t.Fatalf("%s: scenario %d lies past the frontier's ends", name, n)
		}
		for _, p := range points {
			better, more := objective-objectives[p.Scenario], sign*(values[n]-values[p.Scenario])
			if min(better, more) > -1e-12 && max(better, more) > noise || !near(p.Value, values[p.Scenario]) {
				t.Fatalf("%s: scenario %d beats %+v", name, n, p)
			}
		}
	}
}

func TestWeightsAreProbabilities(t *testing.T) {
	results := solve(t, joinery+"[parameters.hours]\nvalues = [-1, 12, 24]\nweights = [4, 1, 3]\nset.rhs = 'labour'")
	c := contentOf(t, results, mostCells)
	if want := (18 + 3*28) / 4.0; !c.Weighted || !near(c.Columns[1].Mean, want) || !near(c.Spread.Median, 28) || !near(c.Spread.Shares[0], 0.25) {
		t.Errorf("got the mean %v and %+v", c.Columns[1].Mean, c.Spread)
	}
}

func TestACoarserGridKeepsTheEndsAndTheBase(t *testing.T) {
	results := solve(t, joinerySweep("", "step = 1", "step = 0.1"))
	c, hours := contentOf(t, results, 3000), readColumn(t, results, "hours")
	rowsAt, n := map[float64]int{}, int64(0)
	for _, gap := range c.Rows.Gaps {
		n += gap
		rowsAt[hours[n]]++
	}
	each := rowsAt[24]
	if c.Rows.Shape != lattice || rowsAt[-11] != each || rowsAt[80] != each || each*len(rowsAt) != len(c.Rows.Gaps) || len(c.Rows.Gaps) > 300 {
		t.Errorf("got a %s with %v", c.Rows.Shape, rowsAt)
	}
}

func TestAGridOfManyAxesIsSampled(t *testing.T) {
	if rows := contentOf(t, solve(t, boxSweep(12, "", "points = 2")), 20_000).Rows; rows.Shape != cloud || len(rows.Gaps) > 900 {
		t.Errorf("got a %s of %d rows", rows.Shape, len(rows.Gaps))
	}
}

func TestTheParametersOfLeastEffectAreLeftOut(t *testing.T) {
	c := contentOf(t, solve(t, boxSweep(mostOutputs+5, "design = 'one-at-a-time'", "points = 2")), mostCells)
	left := mostOutputs + 5 - mostParameters
	if c.Omitted != (omitted{left, 5}) || c.Columns[0].Name != fmt.Sprint("p", left+1) || len(c.Rows.Gaps) != 2*mostParameters {
		t.Errorf("left out %+v, starting from %s, with %d rows", c.Omitted, c.Columns[0].Name, len(c.Rows.Gaps))
	}
}

func TestRareReasonsAreStillCounted(t *testing.T) {
	const reasons = mostReasons + 50
	f := newFailures(nil)
	for n := range int64(reasons) {
		f.group(cause{"infeasible", fmt.Sprint(n)}, n).Count++
	}
	f.group(cause{"infeasible", "4000"}, reasons).Count++
	got := f.commonest()
	if others := got[len(got)-1]; len(got) != listedReasons+1 || got[0].Reason != "4000" || !others.Others || others.Count != reasons-listedReasons {
		t.Errorf("got %d groups, from %+v to %+v", len(got), got[0], others)
	}
}

func TestAPageStaysUnder5MB(t *testing.T) {
	for name, sweep := range map[string]string{
		"a million scenarios": joinerySweep("", "points = 1000", "points = 1000"),
		"random digits":       boxSweep(300, "design = 'random'\nsamples = 2500", ""),
	} {
		if size := len(pageOf(t, solve(t, sweep))); size >= 5_000_000 {
			t.Errorf("%s: %d bytes", name, size)
		}
	}
}

func TestThePageIsReproducibleAndCarriesTheLicence(t *testing.T) {
	results := solve(t, joinerySweep("", "step = 7", "step = 1"))
	page := pageOf(t, results)
	if !bytes.Equal(page, pageOf(t, results)) {
		t.Error("two pages of one run differ")
	}
	if !bytes.Contains(page, []byte("The Apache Software Foundation")) || !bytes.Contains(page, []byte("Version 2.0, January 2004")) {
		t.Error("the chart library's notice or licence is missing")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Write(ctx, io.Discard, results); !errors.Is(err, context.Canceled) {
		t.Errorf("once cancelled, got %v", err)
	}
}

func BenchmarkMillionScenarios(b *testing.B) {
	results := solve(b, joinerySweep("", "points = 1000", "points = 1000"))
	for b.Loop() {
		must(b, Write(b.Context(), io.Discard, results))
	}
}
