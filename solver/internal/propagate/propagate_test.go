package propagate

import (
	"testing"

	"github.com/lpsweep/lpsweep/internal/lptest"
	"github.com/lpsweep/lpsweep/solver/internal/standard"
	"github.com/lpsweep/lpsweep/solver/internal/verify"
)

func TestAChainOfRowsIsFollowed(t *testing.T) {
	const chain = "min; a; st; c - 2 b >= 1; b - a - d = 0; 3 c + e <= 100; a + e <= 90; bounds; b free; c free; "
	for last, rows := range map[string]int{"a >= 17": 3, "a >= 16": 0} {
		lp := standard.FromModel(lptest.Parse(t, chain+last))
		if y := Farkas(lp); len(y) != rows || verify.New(lp).Infeasible(y, new(verify.Proof)) != (rows > 0) {
			t.Errorf("%s: got %v, want a proof of %d rows", last, y, rows)
		}
	}
}

func TestEveryProofPassesTheCheck(t *testing.T) {
	chains := 0
	for seed := range lptest.Seeds(3000) {
		shape := lptest.Shape{Rows: 12, Variables: 12, Density: 0.25, Solvable: seed%4 == 0}
		lp := standard.FromModel(lptest.Random(lptest.Rand(seed), shape))
		y := Farkas(lp)
		if y != nil && (shape.Solvable || !verify.New(lp).Infeasible(y, new(verify.Proof))) {
			t.Errorf("seed %d: %v proves nothing", seed, y)
		}
		if len(y) > 2 {
			chains++
		}
	}
	if chains < 20 {
		t.Errorf("only %d proofs have more than two rows", chains)
	}
}
