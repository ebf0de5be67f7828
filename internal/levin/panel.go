package levin

import "math"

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
	peak     float64       // the largest |f|

	precise bool
	stalls  uint8 // halvings in a row that have hardly reduced the relative error
	final   bool
}

func (p *panel) value() complex128 { return p.term[1] - p.term[0] }

func (p *panel) centre() float64 { return p.edge[0].x/2 + p.edge[1].x/2 }

func (p *panel) radius() float64 { return p.edge[1].x/2 - p.edge[0].x/2 }

const (
	// gaussTurn is the largest samples.turn for which Gauss's rule is tried, and
	// stationaryTurn the largest where collocation is no alternative.
	gaussTurn      = 6
	stationaryTurn = 10
	// maxSpread is the ratio of slopes past which collocation is not worth a solve.
	maxSpread = 16
)

// evaluate integrates over p, whose integrand, edges and precision are set.
func (s *Solver) evaluate(p *panel) error {
	s.panels++
	v, err := s.sample(p)
	if err != nil {
		return err
	}
	slip := s.reconcile(p, &v)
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
	p.err += p.size * min(slip, 2)
	if !finite(p.err + p.size) {
		return NotFiniteError{p.centre()}
	}
	return nil
}

// reconcile returns by how much θ' fails to add up to the change in θ, which then has a
// step between the nodes. In a precise panel a slight gap is instead the rounding of a
// constant in θ', as of 1/3 for x² - x/3, and the slopes are moved to close it.
func (s *Solver) reconcile(p *panel, v *samples) (slip float64) {
	if p.in.Phase == nil {
		return 0
	}
	a, b := &p.edge[0], &p.edge[1]
	gap := b.theta.Sub(a.theta).Plus(-s.weight.dot(v.w)).Hi
	slip = max(0, math.Abs(gap)-(16*epsilon*v.turn+4*v.wNoise+2*(a.doubt+b.doubt)+2*v.wTail))
	if !p.precise || !(slip > 0 && slip < 1e-7*v.turn) {
		return slip
	}
	for j := range v.w {
		v.w[j] += gap / 2
	}
	v.wEdge[0], v.wEdge[1] = v.wEdge[0]+gap/2, v.wEdge[1]+gap/2
	return 0
}

// quadrature applies Gauss's rule. The phase at the nodes is the integral of its
// slope, which stays accurate when θ itself is too large to.
func (s *Solver) quadrature(p *panel, v *samples) {
	radius := p.radius()
	p.size = p.mass
	p.rounding = epsilon * p.mass * (1 + v.turn)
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
