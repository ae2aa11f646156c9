package parametric

import (
	"context"
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/lpsweep/lpsweep/internal/polygon"
	"github.com/lpsweep/lpsweep/model"
	"github.com/lpsweep/lpsweep/solver"
)

// Region is a convex polygon with one status, on which the objective is one linear or quadratic function.
type Region struct {
	Status   solver.Status
	Reason   string       // without an optimum: the reason in its largest part
	Vertices [][2]float64 // anticlockwise
	// With an optimum, at each vertex: the objective, and its slopes from inside the region.
	Objectives []float64
	Slopes     [][2]float64
	Share      float64 // of the rectangle's area
}

// Plane returns regions that cover the rectangle of two axes with no gap or overlap, with the
// other parameters at theta. The result does not depend on the number of cores.
func Plane(ctx context.Context, f *model.Family, theta []float64, axes [2]Axis, budget *Budget) ([]Region, error) {
	s, err := newSurveyor(f, theta, axes[:])
	if err != nil {
		return nil, err
	}
	t := newTiler(s, budget, polygon.Square())
	if err := t.cover(ctx, tilesAlone); err != nil {
		return nil, err
	}
	if len(t.open) > 0 {
		if err := t.coverInBlocks(ctx); err != nil {
			return nil, err
		}
	}
	return t.regions(), nil
}

const (
	tilesAlone    = 300 // a plane that needs more is cut into blocks, which share the cores
	blocksPerSide = 4
)

func (t *tiler) coverInBlocks(ctx context.Context) error {
	basis, found := t.solver.Basis(), make([][]tile, blocksPerSide*blocksPerSide)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for k := range found {
		group.Go(func() error {
			s, err := newSurveyor(t.family, t.theta, t.axes)
			if err != nil {
				return err
			}
			block := newTiler(s, t.budget, t.openInBlock(k/blocksPerSide, k%blocksPerSide)...)
			block.rife, block.tangents, block.fences = t.rife, slices.Clone(t.tangents), slices.Clone(t.fences)
			if err = s.solver.SetBasis(basis); err == nil {
				err = block.cover(ctx, math.MaxInt)
			}
			found[k] = block.tiles
			return err
		})
	}
	err := group.Wait()
	t.tiles = append(t.tiles, slices.Concat(found...)...)
	return err
}

func (t *tiler) openInBlock(column, row int) (shapes []polygon.Polygon) {
	const side = 1.0 / blocksPerSide
	x, y := float64(column)*side, float64(row)*side
	sides := []polygon.HalfPlane{
		{Offset: -x, Normal: point{1, 0}}, {Offset: x + side, Normal: point{-1, 0}},
		{Offset: -y, Normal: point{0, 1}}, {Offset: y + side, Normal: point{0, -1}},
	}
	for _, g := range t.open {
		for _, h := range sides {
			g.shape = g.shape.Clip(h)
		}
		shapes = append(shapes, g.shape)
	}
	return shapes
}
