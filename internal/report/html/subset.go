package html

import (
	"encoding/binary"
	"math"
	"slices"
	"sort"

	"github.com/zeebo/xxh3"

	"github.com/lpsweep/lpsweep/scenario"
	"github.com/lpsweep/lpsweep/store"
)

// Past these, more rows add nothing that a screen shows.
const (
	mostLatticeRows = 300_000
	mostAxisPoints  = 2500
	mostCloudRows   = 30_000
)

// The shapes of a subset.
const (
	lattice = "lattice" // every combination of some values of each parameter
	spokes  = "spokes"  // some values of each parameter, the others at their base
	cloud   = "cloud"   // scattered scenarios
)

// subset is the scenarios whose rows the page holds.
type subset struct {
	shape string
	has   func(scenario int64) bool
}

func chooseSubset(run *store.Record, columns []*column, cells int) subset {
	width := 1
	for _, c := range columns {
		if c.isCarried() {
			width++
		}
	}
	rows := min(cells/width, mostLatticeRows)
	axes, product, sum := make([]axis, len(run.Parameters)), 1.0, int64(0)
	for k, p := range run.Parameters {
		axes[k] = newAxis(&p)
		product, sum = product*float64(axes[k].points), sum+axes[k].points
	}
	switch {
	case run.Design == scenario.OneAtATime && sum == run.Scenarios:
		return spokesOf(axes, columns, rows)
	case run.Design == scenario.Grid && product == float64(run.Scenarios) && thin(axes, rows, latticeSize):
		return latticeOf(axes)
	}
	return cloudOf(run, min(rows, mostCloudRows))
}

// axis keeps every so many of a parameter's values, the last, and the one at its base.
type axis struct{ points, stride, base int64 }

func newAxis(p *store.ParameterRecord) axis {
	a := axis{points: max(p.Points, 1), stride: 1 + p.Points/mostAxisPoints}
	if share := (p.Base - p.Low) / (p.High - p.Low); share > 0 && share < 1 {
		a.base = int64(math.Round(share * float64(a.points-1))) // if the values ascend evenly
	}
	return a
}

func (a axis) has(i int64) bool { return i%a.stride == 0 || i == a.points-1 || i == a.base }

func (a axis) kept() int64 {
	kept := (a.points+a.stride-2)/a.stride + 1
	if a.base%a.stride != 0 && a.base != a.points-1 {
		kept++
	}
	return kept
}

// thin coarsens the finest axis until the size is within rows. It fails rather than leave an axis
// with only its ends.
func thin(axes []axis, rows int, size func([]axis) float64) bool {
	for size(axes) > float64(rows) {
		finest := &axes[0]
		for k := range axes {
			if axes[k].kept() > finest.kept() {
				finest = &axes[k]
			}
		}
		if finest.kept() <= 3 {
			return false
		}
		finest.stride += max(1, finest.stride/8)
	}
	return true
}

func latticeSize(axes []axis) float64 {
	size := 1.0
	for _, a := range axes {
		size *= float64(a.kept())
	}
	return size
}

func latticeOf(axes []axis) subset {
	return subset{lattice, func(n int64) bool {
		for _, a := range slices.Backward(axes) {
			if !a.has(n % a.points) {
				return false
			}
			n /= a.points
		}
		return true
	}}
}

func spokesOf(all []axis, columns []*column, rows int) subset {
	firsts := make([]int64, len(all)+1)
	for k, a := range all {
		firsts[k+1] = firsts[k] + a.points
	}
	var axes []axis
	var starts []int64 // the first scenario of each of axes
	for _, c := range columns {
		if c.isParameter() {
			axes, starts = append(axes, all[c.parameter]), append(starts, firsts[c.parameter])
		}
	}
	thin(axes, rows, func(axes []axis) (size float64) {
		for _, a := range axes {
			size += float64(a.kept())
		}
		return size
	})
	return subset{spokes, func(n int64) bool {
		k := sort.Search(len(starts), func(k int) bool { return starts[k] > n }) - 1
		return k >= 0 && n-starts[k] < axes[k].points && axes[k].has(n-starts[k])
	}}
}

// cloudOf draws by a hash, since a stride would fall in step with a grid or a Sobol sequence.
func cloudOf(run *store.Record, rows int) subset {
	share := float64(rows) / float64(run.Scenarios)
	return subset{cloud, func(n int64) bool {
		var word [8]byte
		binary.LittleEndian.PutUint64(word[:], uint64(n))
		return float64(xxh3.Hash(word[:])) <= share*math.MaxUint64
	}}
}
