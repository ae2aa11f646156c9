package terminal

import (
	"math"

	"github.com/lpsweep/lpsweep/internal/analysis"
	"github.com/lpsweep/lpsweep/internal/words"
)

func (p *page) conflict(c *analysis.Conflict) {
	p.gap()
	if c.Irreducible {
		p.linef(plain, "No point meets the %s below. Without any one of them, the rest can be met.", words.Counted(len(c.Limits), "limit"))
	} else {
		p.linef(plain, "No point meets the %s below, but they miss by too little to show that each is needed.", words.Counted(len(c.Limits), "limit"))
	}
	rows := make([][]string, len(c.Limits))
	for k, limit := range c.Limits {
		rows[k] = []string{limit.Kind, limit.Name, limit.Relation, digits(float64(limit.Value), 10)}
	}
	p.table("lllr", []string{"Kind", "Name", "", "Limit"}, rows)
}

func (p *page) repair(r *analysis.Repair) {
	p.gap()
	if len(r.Alone) == 0 {
		p.linef(plain, "No parameter moves any of these, so every scenario is infeasible.")
		return
	}
	p.linef(plain, "To be feasible, with the other parameters held still:")
	p.moves(r.Alone)
	if len(r.Together) > 0 {
		p.gap()
		p.linef(plain, "No parameter is enough alone. The least move of several at once:")
		p.moves(r.Together)
	}
	if r.Undecided {
		p.gap()
		p.linef(plain, "A search came to no answer, so a move that is not shown may still exist.")
	}
}

func (p *page) moves(moves []analysis.Move) {
	rows, headings := make([][]string, len(moves)), []string{"Parameter", "Value", "Feasible at", "Change", ""}
	for k, m := range moves {
		if rows[k] = append(numbers(m.Parameter, m.Value, m.FeasibleAt, m.Change), m.Unit); math.IsNaN(float64(m.Change)) {
			rows[k][2] = "no value"
		} else if m.Change > 0 {
			rows[k][3] = "+" + rows[k][3]
		}
	}
	p.table("lrrrl", headings, rows)
}

func (p *page) ray(r *analysis.Report) {
	p.gap()
	p.linef(plain, "No row or bound stops this move, and each step of it changes the objective by %s.", number(r.RayGain))
	rows := make([][]string, len(r.Ray))
	for k, entry := range r.Ray {
		rows[k] = numbers(entry.Name, entry.Value)
	}
	p.table("lr", []string{"Variable", "Step"}, rows)
}
