package levin

import (
	"math"

	"github.com/runexp/runexp/internal/dd"
)

// samples describes f, and w = θ' times the panel's radius, at the nodes.
type samples struct {
	f *[order]complex128
	w *[order]float64

	fTail, wTail float64 // unresolved parts, rounding aside
	fMiss, wMiss float64 // how far the edges are from the interpolants, likewise
	fScatter     float64 // the tail and the misses, rounding included
	fQuiet       float64 // the tail that rounding and noise explain
	noise        float64 // the largest that Integrand.Sample reported
	fNoise       float64 // of each sample, beyond its own rounding
	wNoise       float64
	wEdge        [2]float64
	wMin, wMax   float64 // of |w|; wMin is 0 if w changes sign
	turn         float64 // half the angle that θ turns through
}

// quiet is the tail, in units of the samples' error, that such errors explain.
const quiet = 6

// sample evaluates the integrand at p's nodes and edges.
func (s *Solver) sample(p *panel) (v samples, err error) {
	centre, radius := p.centre(), p.radius()
	for j, t := range s.node {
		s.x[j] = centre + radius*t
	}
	for side, e := range p.edge {
		switch e.kind {
		case continuous:
			s.x[order+side] = e.x
		case jump:
			s.x[order+side] = e.x + e.step
		default:
			s.x[order+side] = s.x[side*(order-1)]
		}
	}
	s.evals += len(s.x)
	if p.precise {
		clear(s.noise[:])
		for j := range order {
			s.f[j], s.slope[j] = p.in.Precise(p.exactly(s.node[j]))
		}
		for j := order; j < len(s.x); j++ {
			s.f[j], s.slope[j] = p.in.Precise(dd.Of(s.x[j]))
		}
	} else if err = s.fill(p.in, len(s.x)); err != nil {
		return v, err
	}
	holes, hole := 0, 0.0
	for j := range s.f {
		if s.slope[j] *= radius; !finite(norm(s.f[j]) + s.slope[j]) {
			holes, hole = holes+1, s.x[j]
		}
	}
	switch {
	case holes == 0:
		return s.describe(p), nil
	case !p.precise && p.in.Precise != nil:
		p.precise = true
		return s.sample(p)
	case holes > 2:
		return v, NotFiniteError{hole}
	}
	return v, holeError{p.in, hole}
}

// exactly returns the point of p that t stands for in [-1, 1].
func (p *panel) exactly(t float64) dd.Float {
	a, b := p.edge[0].x/2, p.edge[1].x/2
	return dd.Sum(a, b).Add(dd.Sum(b, -a).Times(t))
}

// describe measures the samples just taken.
func (s *Solver) describe(p *panel) samples {
	v := samples{f: (*[order]complex128)(s.f[:]), w: (*[order]float64)(s.slope[:])}
	var mass, peak, fChange, wChange float64
	low, high := v.w[0], v.w[0]
	for j, f := range v.f {
		size := norm(f)
		mass += s.weight[j] * size
		v.turn += s.weight[j] / 2 * math.Abs(v.w[j])
		if s.noise[j] > v.noise {
			v.noise = s.noise[j]
		}
		if size > peak {
			peak = size
		}
		if w := v.w[j]; w < low {
			low = w
		} else if w > high {
			high = w
		}
		if j > 0 {
			fChange += norm(f - v.f[j-1])
			wChange += math.Abs(v.w[j] - v.w[j-1])
		}
	}
	radius := p.radius()
	p.mass, p.peak = radius*mass, peak
	v.wMin, v.wMax = max(0, low, -high), max(-low, high)
	if !p.precise {
		// Rounding moves each node by up to this part of the radius.
		shift := min(epsilon/2*(math.Abs(p.centre())/radius+1), 1e-3)
		v.fNoise, v.wNoise = shift*fChange/2, shift*wChange/2
		if p.in.Precise != nil {
			s.audit(p, &v)
		}
	}
	// Samples near underflow have lost digits that no halving brings back.
	v.fQuiet = quiet*(epsilon*peak+v.fNoise+v.noise) + 1e-305
	wQuiet := quiet * (epsilon*v.wMax + v.wNoise)
	v.fScatter = tail(&s.top, v.f)
	v.fTail = max(0, v.fScatter-v.fQuiet)
	v.wTail = max(0, realTail(&s.top, v.w)-wQuiet)
	for side, e := range p.edge {
		v.wEdge[side] = s.end[side].dot(v.w)
		if e.kind == continuous || e.kind == jump {
			shift := 2 * math.Abs(s.x[order+side]-e.x) / radius
			miss := max(0, norm(s.f[order+side]-s.end[side].apply(v.f))-s.noise[order+side]-shift*fChange)
			v.fScatter += miss
			v.fMiss += max(0, miss-2*v.fQuiet)
			v.wMiss += max(0, math.Abs(s.slope[order+side]-v.wEdge[side])-2*wQuiet-shift*wChange)
		}
	}
	return v
}

// audit compares the outermost samples with precise ones. A formula that cancels
// can be far off and yet look smooth, as a staircase does between its steps.
func (s *Solver) audit(p *panel, v *samples) {
	for _, j := range [...]int{0, order - 1} {
		s.evals++
		f, slope := p.in.Precise(dd.Of(s.x[j]))
		if off := norm(f-v.f[j]) - 2*epsilon*p.peak; off > v.fNoise && finite(off) {
			v.fNoise = off
		}
		if off := math.Abs(slope*p.radius()-v.w[j]) - 2*epsilon*v.wMax; off > v.wNoise && finite(off) {
			v.wNoise = off
		}
	}
}
