package terminal

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lpsweep/lpsweep/internal/analysis"
)

func (p *page) dictionary(d *analysis.Dictionary) {
	terms := map[string]string{} // each nonbasic variable's distance from where it rests
	for _, v := range d.Nonbasic {
		if terms[v.Name] = v.Name; v.Value != 0 {
			terms[v.Name] = "(" + v.Name + signed(-v.Value) + ")"
		}
	}
	equations, nameWidth := append(slices.Clone(d.Basic), d.Objective), 0
	for _, e := range equations {
		nameWidth = max(nameWidth, displayWidth(Safe(e.Name)))
	}
	p.gap()
	p.linef(bold, "Final dictionary (a constraint's name stands for its slack)")
	for _, e := range equations {
		line := e.Name + strings.Repeat(" ", nameWidth-displayWidth(Safe(e.Name))) + " = " + fraction(float64(e.Value))
		for _, rate := range e.Rates {
			line += strings.TrimSuffix(signed(rate.Value), " 1") + " " + terms[rate.Name]
		}
		p.linef(plain, "%s", line)
	}
}

func signed(x analysis.Number) string {
	if x < 0 {
		return " - " + fraction(float64(-x))
	}
	return " + " + fraction(float64(x))
}

// fraction writes x as a textbook would, such as 1/6, if it is a simple fraction but no short decimal.
func fraction(x float64) string {
	for denominator := 1.0; denominator < 1000 && math.Abs(x) < 1e5; denominator++ {
		if numerator := math.Round(x * denominator); math.Abs(numerator-x*denominator) <= 1e-13*math.Abs(numerator) {
			if math.Mod(1000, denominator) == 0 {
				break
			}
			return fmt.Sprintf("%.0f/%.0f", numerator, denominator)
		}
	}
	return number(x)
}
