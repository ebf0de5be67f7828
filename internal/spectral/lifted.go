package spectral

import (
	"context"
	"math"

	"github.com/runexp/runexp/internal/quick"
)

// The tail is summed over this many half-periods, and the last partial sums are
// averaged this many times.
const tailTerms, tailOrder = 29, 23

// Lifted integrates along a path just above the real axis, past every
// singularity near it, and extrapolates the tail. Its cost grows with distance.
func Lifted(ctx context.Context, problem *Problem) (Result, error) {
	p := newPath(problem)
	end, died := p.lift(p.reach() + 10/p.Rho)
	if died {
		return p.integrate(ctx)
	}
	// Successive half-periods are nearly in the ratio -exp(-πZ/ρ).
	period := math.Pi / p.Rho
	ratio := math.Exp(-period * p.Z)
	weights, rougher := eulerWeights(ratio, tailOrder), eulerWeights(ratio, tailOrder-3)
	tail := p.along(line{from: end, dir: 1})
	for k, w := range weights {
		p.part++
		p.add(tail, float64(k)*period, float64(k+1)*period)
		p.panels[len(p.panels)-1].weight = w
	}
	res, err := p.integrate(ctx)
	if err != nil {
		return res, err
	}
	var change Vector
	for k, sum := range p.parts()[1:] {
		change.AddScaled(weights[k]-rougher[k], &sum)
	}
	// The half-periods cancel one another, but their rounding errors partly add up.
	c := 4 + math.Sqrt(float64(len(p.panels)))/8
	res.Err = [2]float64{c * res.Err[0], c * res.Err[1]}
	res.Blame(2, &change)
	res.Blame(2*eps*real(end)*p.Rho, &res.Value)
	return res, nil
}

// reach returns a λ beyond the singularities that lie close enough to the real
// axis to upset the extrapolation.
func (p *path) reach() float64 {
	reach := 1.0
	pass := func(lambda complex128, margin float64) {
		if math.Abs(imag(lambda))*p.Rho < depth {
			reach = max(reach, margin*real(lambda))
		}
	}
	for _, u := range p.Poles {
		pass(quick.Sqrt(1+u*u), 1)
	}
	for _, n := range p.Indices {
		pass(n, 1.5)
	}
	return reach
}

// eulerWeights returns the weight of each term in Euler's transformation of an
// alternating series whose terms shrink by about the given ratio.
func eulerWeights(ratio float64, order int) (w [tailTerms]float64) {
	// First the binomial weights of the partial sums, then their running total.
	w[tailTerms-1] = 1
	for range order {
		for k := range tailTerms - 1 {
			w[k] = (w[k] + ratio*w[k+1]) / (1 + ratio)
		}
		w[tailTerms-1] /= 1 + ratio
	}
	for k := tailTerms - 2; k >= 0; k-- {
		w[k] += w[k+1]
	}
	for k := tailTerms - 1; k >= 0; k-- {
		w[k] /= w[0]
	}
	return w
}
