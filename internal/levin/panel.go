package levin

import (
	"math"

	"github.com/runexp/runexp/internal/dd"
	"github.com/runexp/runexp/internal/linalg"
)

// A panel is a piece of the integral, worth term[1] - term[0].
type panel struct {
	in   *Integrand
	edge [2]edge

	term     [2]complex128 // each turns with the phase at its edge
	err      float64       // what halving the panel would reduce
	rounding float64       // what it would not
	jitter   float64       // what Integrand.Precise would remove
	noise    float64       // from Integrand.Sample
	size     float64       // of the terms summed
	mass     float64       // the integral of |f|
	rough    float64       // the share of f or θ' that the nodes leave unresolved
	peak     float64       // the largest |f|

	precise bool
	stalls  uint8 // halvings in a row that have hardly reduced the relative error
	final   bool
}

func (p *panel) value() complex128 { return p.term[1] - p.term[0] }

func (p *panel) centre() float64 { return p.edge[0].x/2 + p.edge[1].x/2 }

func (p *panel) radius() float64 { return p.edge[1].x/2 - p.edge[0].x/2 }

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

const (
	// gaussTurn is the largest samples.turn for which Gauss's rule is tried, and
	// stationaryTurn the largest where collocation is no alternative.
	gaussTurn      = 6
	stationaryTurn = 10
	// maxSpread is the ratio of slopes past which collocation is not worth a solve.
	maxSpread = 16
	// quiet is the tail, in units of the samples' error, that such errors explain.
	quiet = 6
)

// evaluate integrates over p, whose integrand, edges and precision are set.
func (s *Solver) evaluate(p *panel) error {
	s.panels++
	v, err := s.sample(p)
	if err != nil {
		return err
	}
	radius := p.radius()
	stationary := v.wMin*maxSpread < v.wMax
	var gain float64 // by which an error in f is multiplied, over the radius
	switch {
	case v.turn <= gaussTurn || stationary && v.turn <= stationaryTurn:
		s.quadrature(p, &v)
		gain = 2
	case !stationary && s.collocate(p, &v):
		gain = 2 / max(1, v.wMin)
	default:
		p.term, p.err, p.rounding, p.jitter, p.noise, p.size = [2]complex128{}, p.mass+radius*v.fMiss, 0, 0, 0, 0
		return nil
	}
	p.noise = radius * gain * s.weight.dot((*[order]float64)(s.noise[:])) / 2
	for _, e := range p.edge {
		if e.kind == jump && p.in.Blur > 0 {
			p.noise += p.peak * ulp(e.x) // the jump may not be quite there
		}
	}
	p.jitter = gain * (radius*v.fNoise + p.size*v.wNoise) * 3 / 4

	// If θ' does not add up to the change in θ, then θ has a step between the nodes.
	a, b := &p.edge[0], &p.edge[1]
	if p.in.Phase != nil {
		slip := math.Abs(b.theta.Sub(a.theta).Plus(-s.weight.dot(v.w)).Hi)
		slip -= 16*epsilon*v.turn + 4*v.wNoise + 2*(a.doubt+b.doubt) + 2*v.wTail
		p.err += p.size * min(max(slip, 0), 2)
	}
	if !finite(p.err + p.size) {
		return NotFiniteError{p.centre()}
	}
	return nil
}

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
	}
	// Samples near underflow have lost digits that no halving brings back.
	v.fQuiet = quiet*(epsilon*peak+v.fNoise+v.noise) + 1e-305
	wQuiet := quiet * (epsilon*v.wMax + v.wNoise)
	v.fScatter = tail(&s.top, v.f)
	v.fTail = max(0, v.fScatter-v.fQuiet)
	v.wTail = max(0, realTail(&s.top, v.w)-wQuiet)
	p.rough = max(v.fTail/(peak+v.fQuiet), v.wTail/(v.wMax+1e-300))
	for side, e := range p.edge {
		v.wEdge[side] = s.end[side].dot(v.w)
		if e.kind == continuous || e.kind == jump {
			shift := 2 * math.Abs(s.x[order+side]-e.x) / radius
			miss := norm(s.f[order+side] - s.end[side].apply(v.f))
			v.fScatter += miss
			v.fMiss += max(0, miss-2*v.fQuiet-s.noise[order+side]-shift*fChange)
			v.wMiss += max(0, math.Abs(s.slope[order+side]-v.wEdge[side])-2*wQuiet-shift*wChange)
		}
	}
	return v
}

// quadrature applies Gauss's rule. The phase at the nodes is the integral of its
// slope, which stays accurate when θ itself is too large to.
func (s *Solver) quadrature(p *panel, v *samples) {
	radius := p.radius()
	p.size = p.mass
	p.rounding = epsilon * p.mass * (1 + v.turn/4)
	// An edge speaks only for the gap between it and the first node.
	const gap = 0.05
	p.err = 2*radius*(v.fTail+gap*v.fMiss) + p.mass*min(2, v.wTail+gap*v.wMiss)
	values := v.f
	if v.wMax > 0 {
		values = &s.p
		for j, f := range v.f {
			sin, cos := math.Sincos(s.primitive[j].dot(v.w))
			values[j] = f * complex(cos, sin)
		}
		// The rule is exact to twice the degree at which this tail stands.
		if rest := tail(&s.top, values) - v.fQuiet; rest > 0 {
			p.err += 8 * radius * rest * min(1, rest/p.peak)
		}
	}
	sum := times(radius, s.weight.apply(values))
	side := 0
	if p.edge[1].doubt < p.edge[0].doubt {
		side = 1
	}
	p.term = [2]complex128{}
	p.term[side] = times(float64(2*side-1), sum*p.edge[side].theta.Plus(-s.half[side].dot(v.w)).Cis())
}

// collocate solves p' + i w p = f at the nodes, and reports whether it did. The
// integral is then p exp(iθ) between the edges.
func (s *Solver) collocate(p *panel, v *samples) bool {
	// Where θ turns fast, p is close to f/iw, and cannot be resolved if that is not.
	var largest float64
	for j, f := range v.f {
		s.p[j] = complex(imag(f)/v.w[j], -real(f)/v.w[j])
		largest = max(largest, norm(s.p[j]))
	}
	if tail(&s.top, &s.p) > max(1e-7*largest, quiet*(v.fNoise+v.noise)/v.wMin) {
		return false
	}
	if !s.iterate(v, largest) && !s.eliminate(v) {
		return false
	}

	// The error is the integral of the residual times exp(iθ). The residual
	// vanishes at the nodes, and its size is that of its values at the edges.
	var wp [order]complex128
	largest = 0
	for j, w := range v.w {
		wp[j] = times(w, s.p[j])
		largest = max(largest, norm(s.p[j]))
	}
	radius := p.radius()
	residual := v.fTail + v.fMiss + largest*(v.wTail+v.wMiss)
	p.size = 0
	for side, e := range p.edge {
		end := s.end[side].apply(&s.p)
		miss := norm(times(v.wEdge[side], end) - s.end[side].apply(&wp))
		residual += max(0, miss-2*quiet*(largest*(epsilon*v.wMax+v.wNoise)+v.fNoise+v.noise))
		p.term[side] = times(radius, end*e.theta.Cis())
		p.size += radius * norm(end)
	}
	p.size = max(p.size, radius*largest)
	p.err = 2 * radius * residual / max(1, v.wMin)
	// A tail that does not fall may be a ripple in step with θ, which would add up.
	if v.fTail > 1e-12*p.peak && v.fTail > 0.02*tail(&s.middle, v.f) {
		p.err += 2 * radius * v.fTail
	}
	p.rounding = 3*epsilon*p.size + radius*v.fScatter/max(1, v.wMin)
	return true
}

// iterate improves s.p by p = (f - p')/iw, which converges in a few steps when w
// is well above the norm of the differentiation matrix.
func (s *Solver) iterate(v *samples, size float64) bool {
	const leastSlope, maxSteps = order * order / 4, 12
	if v.wMin < leastSlope {
		return false
	}
	for range maxSteps {
		previous := s.p
		var change float64
		for j, f := range v.f {
			f -= s.diff[j].apply(&previous)
			s.p[j] = complex(imag(f)/v.w[j], -real(f)/v.w[j])
			change += norm(s.p[j] - previous[j])
		}
		if change <= 8*epsilon*size {
			return true
		}
	}
	return false
}

// eliminate sets s.p by Gaussian elimination.
func (s *Solver) eliminate(v *samples) bool {
	if s.system.Data == nil {
		s.system = linalg.NewMatrix(order, order)
	}
	for i := range order {
		row := s.system.Row(i)
		for j, d := range s.diff[i] {
			row[j] = complex(d, 0)
		}
		row[i] += complex(0, v.w[i])
	}
	if s.lu.Factorize(s.system) != nil {
		return false
	}
	s.lu.Solve(s.p[:0], v.f[:])
	return true
}
