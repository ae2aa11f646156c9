package solver

import (
	"math"
	"slices"

	"github.com/lpsweep/lpsweep/solver/internal/sparse"
	"github.com/lpsweep/lpsweep/solver/internal/verify"
)

// keptProofs is how many faces of the infeasible ground, and of the unbounded, a Sweeper remembers.
const keptProofs = 16

// proofCache answers scenarios from earlier proofs of infeasibility. A proof's margin is linear
// in the bounds, so it is an inequality in the parameters, and holds wherever that does.
type proofCache struct {
	recent []parametricProof // the last one used comes first
}

type parametricProof struct {
	theta, gradient, growth []float64 // growth bounds the derivative of size
	margin, size            float64
	reason                  string
}

func (c *proofCache) add(proof *verify.Proof, reason string, data *affineData, theta []float64) {
	p := parametricProof{
		theta: slices.Clone(theta), gradient: make([]float64, len(theta)), growth: make([]float64, len(theta)),
		margin: proof.Margin, size: proof.Size, reason: reason,
	}
	for _, term := range proof.Terms {
		side := &data.upper
		if term.Value < 0 {
			side = &data.lower
		}
		for _, e := range side.weights.Line(term.Index) {
			p.gradient[e.Index] -= term.Value * e.Value
			p.growth[e.Index] += math.Abs(term.Value * e.Value)
			p.size += math.Abs(term.Value * e.Value * theta[e.Index]) // a bound near zero has the rounding of its terms
		}
	}
	c.recent = slices.Insert(c.recent[:min(len(c.recent), keptProofs-1)], 0, p)
}

// find returns the reason of a proof that holds at theta with room to spare. A scenario near
// the boundary is left to the solver and its tolerances.
func (c *proofCache) find(theta []float64) (reason string, found bool) {
	for rank := range c.recent {
		p := &c.recent[rank]
		margin, size := p.margin, p.size
		for k, t := range theta {
			if p.growth[k] != 0 { // the others may be infinite
				margin += p.gradient[k] * (t - p.theta[k])
				size += p.growth[k] * math.Abs(t-p.theta[k])
			}
		}
		if margin > 1e-7*size || margin >= p.margin && margin > 1e-12*size {
			if rank > 0 {
				c.recent[0], c.recent[rank] = c.recent[rank], c.recent[0]
			}
			return c.recent[0].reason, true
		}
	}
	return "", false
}

// rayCache keeps checked rays. A ray stays one while the infinite parameters stay so, and the
// objective's slope along it is affine in the others.
type rayCache struct {
	recent []*parametricRay // the newest comes first
}

type parametricRay struct {
	ray              []sparse.Entry
	slope, size      float64   // at θ = 0; size is Σ|term|
	gradient, growth []float64 // of slope, and of a bound on size
	infinite         []int     // the parameters that were so when it was found
	reason           string
}

func (c *rayCache) add(ray []sparse.Entry, reason string, data *affineData, theta []float64) {
	parameters := len(data.directions)
	p := &parametricRay{
		ray: slices.Clone(ray), gradient: make([]float64, parameters), growth: make([]float64, parameters), reason: reason,
	}
	for k, t := range theta {
		if math.IsInf(t, 0) {
			p.infinite = append(p.infinite, k)
		}
	}
	for _, term := range ray {
		p.slope += term.Value * data.cost.origin[term.Index]
		p.size += math.Abs(term.Value * data.cost.origin[term.Index])
		for _, e := range data.cost.weights.Line(term.Index) {
			p.gradient[e.Index] += term.Value * e.Value
			p.growth[e.Index] += math.Abs(term.Value * e.Value)
		}
	}
	c.recent = slices.Insert(c.recent[:min(len(c.recent), keptProofs-1)], 0, p)
}

// find returns a ray along which the objective falls at theta with room to spare, or nil.
func (c *rayCache) find(theta []float64) *parametricRay {
	for _, p := range c.recent {
		slope, size := p.slope, p.size
		for k, t := range theta {
			if p.growth[k] != 0 { // the others may be infinite
				slope += p.gradient[k] * t
				size += p.growth[k] * math.Abs(t)
			}
		}
		if slope < -1e-7*size && !slices.ContainsFunc(p.infinite, func(k int) bool { return !math.IsInf(theta[k], 0) }) {
			return p
		}
	}
	return nil
}
