package presolve

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/lpsweep/lpsweep/internal/testenv"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/model/modelfile"
	"github.com/lpsweep/lpsweep/solver/internal/simplex"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
)

// plantedLP is sparse, degenerate, full of parallel lines, and has an optimum by construction.
func plantedLP(t *testing.T, seed uint64) *standard.LP {
	random := rand.New(rand.NewPCG(seed, 0))
	weight := func() float64 { return [...]float64{1, -1, 1, -1, 2, -0.5, 3, 0.1}[random.IntN(8)] }
	// limits returns limits around a value, and a reduced cost that is optimal there.
	limits := func(at float64) (lower, upper, price float64) {
		kinds := [...][3]float64{
			{at, infinity, 1}, {at, infinity, 1}, {-infinity, at, -1}, {at, at, weight()}, {at, at, weight()}, {at, at + 2, 1},
			{at - 1, at, -1}, {at - 1, infinity, 0}, {at - 2, at + 1, 0}, {-infinity, infinity, 0},
		}
		kind := kinds[random.IntN(len(kinds))]
		return kind[0], kind[1], kind[2] * float64(random.IntN(3))
	}
	m, n := 1+random.IntN(25), 1+random.IntN(35)
	a := make([][]float64, m)
	for i := range a {
		a[i] = make([]float64, n)
		for range random.IntN(7) {
			a[i][random.IntN(n)] = weight()
		}
	}
	for range random.IntN(4) {
		from, to, ratio := random.IntN(n), random.IntN(n), weight()
		for _, row := range a {
			row[to] = ratio * row[from]
		}
		from, to = random.IntN(m), random.IntN(m)
		for j := range n {
			a[to][j] = ratio * a[from][j]
		}
	}
	var b model.Builder
	point, cost := make([]float64, n), make([]float64, n)
	for j := range n {
		point[j] = float64(random.IntN(4))
		lower, upper, price := limits(point[j])
		cost[b.AddVariable("", 0, lower, upper)] = price
	}
	for _, row := range a {
		var terms []model.Term
		activity := 0.0
		for j, value := range row {
			terms, activity = append(terms, model.Term{Index: j, Weight: value}), cleanSum(activity, value*point[j])
		}
		lower, upper, price := limits(activity)
		for j, value := range row {
			cost[j] = cleanSum(cost[j], price*value)
		}
		b.AddRow("", lower, upper, terms)
	}
	planted, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	planted.Cost = cost
	return standard.FromModel(planted)
}

// cleanUpPivots solves the reduced problem, and counts the pivots that its basis leaves to the original.
func cleanUpPivots(t *testing.T, lp *standard.LP, r *Reduced) int {
	t.Helper()
	limits := simplex.Limits{Pivots: math.MaxInt32}
	inner := simplex.New(r.LP, simplex.Options{})
	inner.SetBasis(inner.Logicals(), nil)
	if verdict := inner.SolveDual(limits, false); verdict != simplex.Optimal {
		t.Errorf("the reduced problem has verdict %d", verdict)
	}
	whole := simplex.New(lp, simplex.Options{})
	whole.SetBasis(r.Basis(inner), nil)
	if verdict := whole.Resolve(limits); verdict != simplex.Optimal {
		t.Errorf("the whole problem has verdict %d", verdict)
	}
	return whole.Pivots()
}

func TestBasisIsOptimal(t *testing.T) {
	const models = 3000
	var rows, rowsLeft, needingPivots int
	for seed := range uint64(models) {
		lp := plantedLP(t, seed)
		r := Reduce(lp, nil)
		if r == nil {
			t.Fatalf("seed %d: gave up", seed)
		}
		rows, rowsLeft = rows+lp.M, rowsLeft+r.LP.M
		needingPivots += min(cleanUpPivots(t, lp, r), 1)
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
	t.Logf("%d of %d rows were left; %d of %d models needed pivots", rowsLeft, rows, needingPivots, models)
	if needingPivots > models/200 || rowsLeft > rows/3 || rowsLeft < rows/50 {
		t.Fail()
	}
}

func TestIsRepeatableAndAltersNothing(t *testing.T) {
	for seed := range uint64(50) {
		lp, twin := plantedLP(t, seed), plantedLP(t, seed)
		if first := Reduce(lp, nil); !reflect.DeepEqual(lp, twin) || !reflect.DeepEqual(first.LP, Reduce(twin, nil).LP) {
			t.Errorf("seed %d", seed)
		}
	}
}

// A chain that unravels one link at a time, beside a row that holds every variable, is the worst
// case: each step changes the long row.
func TestWorkIsLinear(t *testing.T) {
	const links = 3000
	var b model.Builder
	var all []model.Term
	for j := range links {
		all = append(all, model.Term{Index: b.AddVariable("", -1, 0, 1), Weight: float64(1 + j%7)})
	}
	b.AddRow("", 0, 0, all[links-1:])
	for j := 1; j < links; j++ {
		b.AddRow("", -infinity, 0, []model.Term{{Index: j - 1, Weight: 1}, {Index: j, Weight: -2}})
	}
	b.AddRow("", -infinity, 2, all)
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	lp := standard.FromModel(m)
	r := Reduce(lp, nil)
	if p := r.problem; p.work > p.workLimit+10*links || r.LP.M == 0 {
		t.Errorf("work %d with a limit of %d, and %d rows left", p.work, p.workLimit, r.LP.M)
	}
	if pivots := cleanUpPivots(t, lp, r); pivots > 0 {
		t.Errorf("%d pivots to clean up after presolve was cut short", pivots)
	}
}

func TestCancellation(t *testing.T) {
	done := make(chan struct{})
	close(done)
	if Reduce(plantedLP(t, 1), done) != nil {
		t.Error("presolve went on")
	}
}

// Each case adds to a core that presolve cannot reduce, and must shrink to the given size.
func TestReductions(t *testing.T) {
	const gaveUp = -1
	for _, c := range []struct {
		name, costs, inFirstRow, rows, bounds string
		m, n                                  int
	}{
		{name: "nothing", m: 2, n: 3},
		{name: "fixed and empty columns", costs: "+ e", inFirstRow: "+ f", bounds: "f = 1", m: 2, n: 3},
		{name: "empty, singleton and redundant rows", rows: "0 a <= 1\n2 a <= 7\na + b + c <= 99", m: 2, n: 3},
		{name: "forcing row", costs: "- u - v", inFirstRow: "- u + 5 v", rows: "u + v + c <= 0", m: 2, n: 2},
		{name: "doubleton", inFirstRow: "+ u", rows: "u - 2 a = 1", bounds: "u <= 4", m: 2, n: 3},
		{name: "free singleton", costs: "+ 0.1 u", rows: "u - a - b - c = 0", m: 2, n: 3},
		{name: "slack", rows: "a + b - c + u = 2", m: 3, n: 3},
		{name: "aggregation", inFirstRow: "+ u", rows: "u - a - b - c = 0", m: 2, n: 3},
		{name: "dominated column", costs: "+ u", inFirstRow: "- u", rows: "u + a - b + c <= 3", m: 3, n: 3},
		{name: "parallel columns", costs: "+ u + 2 v", inFirstRow: "+ u + 2 v", bounds: "u <= 1\nv <= 1", m: 2, n: 4},
		{name: "parallel rows", rows: "2 a + 4 b + 6 c <= 30", m: 2, n: 3},
		{name: "infeasible", rows: "a + b >= 19", m: gaveUp},
		{name: "unbounded", costs: "- u", m: gaveUp},
	} {
		t.Run(c.name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "case.lp")
			text := fmt.Sprintf("min 3 a + 4 b + 5 c %s\nst\na + 2 b + 3 c %s >= 6\n3 a + b + 2 c >= 7\n%s\nbounds\na <= 9\nb <= 9\nc <= 9\n%s\nend",
				c.costs, c.inFirstRow, c.rows, c.bounds)
			if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
			m, _, err := modelfile.Read(path, modelfile.Options{})
			if err != nil {
				t.Fatal(err)
			}
			lp := standard.FromModel(m)
			r := Reduce(lp, nil)
			if (r == nil) != (c.m == gaveUp) {
				t.Fatalf("reduced to %v", r)
			}
			if r != nil && (r.LP.M != c.m || r.LP.N != c.n || cleanUpPivots(t, lp, r) > 0) {
				t.Errorf("%d rows and %d columns, and %d pivots to clean up", r.LP.M, r.LP.N, cleanUpPivots(t, lp, r))
			}
		})
	}
}

func BenchmarkReduce(b *testing.B) {
	for _, name := range []string{"kennington/pds-06", "applied/dcopf-1354", "applied/antares-week", "netlib/80bau3b"} {
		m, _, err := modelfile.Read(filepath.Join(testenv.Corpus(b), name+".mps.gz"), modelfile.Options{})
		if err != nil {
			b.Fatal(err)
		}
		lp := standard.FromModel(m)
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				b.ReportMetric(float64(Reduce(lp, nil).LP.M), "rows-left")
			}
		})
	}
}
