package levin

import "github.com/runexp/runexp/internal/linalg"

// collocate solves p' + i w p = f at the nodes, and reports whether it did. The
// integral is then p exp(iθ) between the edges.
func (s *Solver) collocate(p *panel, v *samples) bool {
	// Where θ turns fast, p is close to f/iw, and cannot be resolved if that is not.
	var largest float64
	for j, f := range v.f {
		s.p[j] = complex(imag(f)/v.w[j], -real(f)/v.w[j])
		largest = max(largest, norm(s.p[j]))
	}
	if tail(&s.top, &s.p) > max(1e-7*largest, quiet*(v.fNoise+v.noise+largest*v.wNoise)/v.wMin) {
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
	p.rounding = 6*epsilon*p.size + radius*v.fScatter/max(1, v.wMin)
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
