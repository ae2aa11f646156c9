package engine

import (
	"context"
	"os"
	"strconv"

	"github.com/lpsweep/lpsweep/solver"
)

var poolSize, _ = strconv.Atoi(os.Getenv("POOL"))

type pool struct {
	members []member
}

type member struct {
	mark     solver.Mark
	constant float64
	slopes   []float64
}

func (e *Engine) solveFromPool(ctx context.Context) error {
	p := &e.pool
	if p.members == nil {
		p.members = make([]member, poolSize)
	}
	size := 0
	add := func(objective float64, theta []float64) {
		m := &p.members[size]
		size++
		m.slopes, m.constant = m.slopes[:0], objective
		for k, t := range theta {
			m.slopes = append(m.slopes, e.sweeper.Slope(k))
			m.constant -= m.slopes[k] * t
		}
		e.sweeper.Mark(&m.mark)
	}
	r, _ := e.sweeper.SolveAt(ctx, e.start.centre)
	add(r.Objective, e.start.centre)
	for row := range e.rows.batch.Input.Len {
		e.load(row)
		best, bound := 0, -1e300
		for i := range size {
			v := p.members[i].constant
			for k, t := range e.theta {
				v += p.members[i].slopes[k] * t
			}
			if v > bound {
				best, bound = i, v
			}
		}
		e.sweeper.Return(&p.members[best].mark)
		result, err := e.solveRow(ctx, row)
		if err != nil {
			return err
		}
		if size < len(p.members) && result.Status == solver.Optimal {
			add(result.Objective, e.theta)
		}
	}
	return nil
}
