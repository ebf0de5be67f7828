package roots

import "math/cmplx"

// byIteration is Muller's method with deflation, on f while zeros are missing
// from the count and on 1/f while poles are. It returns nil once several starts
// have led to nothing new.
func (s *solver) byIteration(c *cell) []point {
	starts := [...]complex128{0.47 + 0.52i, 0.21 + 0.27i, 0.77 + 0.81i, 0.83 + 0.23i, 0.17 + 0.73i}
	const maxPoints = 32 // each evaluation divides by all of them
	var found []point
	missing := c.count
	for failures := 0; failures < len(starts) && len(found) < maxPoints; {
		order := 1
		if missing < 0 || missing == 0 && failures%2 == 1 {
			order = -1
		}
		at := starts[failures]
		z, step, ok := s.muller(c, c.Lower+complex(real(at)*c.width(), imag(at)*c.height()), order, found)
		before := len(found)
		if ok && !isNear(found, z, step) {
			for _, p := range s.claim(c, z, order, max(8*step, 1e-4*c.radius())) {
				if c.Contains(p.z) && !isNear(found, p.z, p.err) {
					found, missing = append(found, p), missing-p.order
				}
			}
		}
		if len(found) == before {
			failures++
		} else if s.accounts(c, found) {
			return found
		}
	}
	return nil
}

// muller iterates on f^order with the known points divided out. It returns where
// it ended and its last step, which prove nothing, or false if it left the cell.
func (s *solver) muller(c *cell, start complex128, order int, known []point) (complex128, float64, bool) {
	deflated := func(z complex128) complex128 {
		log := s.at(z)
		for _, p := range known {
			log -= scale(float64(p.order), cmplx.Log(z-p.z))
		}
		return scale(float64(order), log)
	}
	radius := c.radius()
	// Three starts far apart would see only the growth of f, not its zeros.
	h := scale(1/(8+c.travel), c.Upper-c.Lower)
	z := [3]complex128{start - h, start + h, start}
	log := [3]complex128{deflated(z[0]), deflated(z[1]), deflated(z[2])}
	size := radius
	for range 50 {
		if !finite(log[2]) || size < 1e-6*radius {
			break
		}
		// The parabola through the three values, with the newest scaled to 1.
		f0, f1 := cmplx.Exp(log[0]-log[2]), cmplx.Exp(log[1]-log[2])
		q := (z[2] - z[1]) / (z[1] - z[0])
		a := q * (1 - (1+q)*f1 + q*f0)
		b := 2*q + 1 - (1+q)*(1+q)*f1 + q*q*f0
		root := cmplx.Sqrt(b*b - 4*a*(1+q))
		if abs(b-root) > abs(b+root) {
			root = -root
		}
		step := -2 * (1 + q) * (z[2] - z[1]) / (b + root)
		if !finite(step) {
			break
		}
		if size = cmplx.Abs(step); size > radius/2 {
			step, size = scale(radius/2/size, step), radius/2
		}
		next := z[2] + step
		if !c.padded(radius / 2).Contains(next) {
			return 0, 0, false
		}
		z, log = [3]complex128{z[1], z[2], next}, [3]complex128{log[1], log[2], deflated(next)}
	}
	return z[2], min(size, radius/16), c.padded(size).Contains(z[2])
}
