package roots

import (
	"math"
	"math/cmplx"
)

// polish turns a guess, which has no neighbour within room, into what is there:
// one point, or the members of a cluster. It returns nil if the guess is wrong.
func (s *solver) polish(c *cell, guess point, room float64) []point {
	if guess.order == 1 || guess.order == -1 {
		p, ok := s.polishSimple(guess, room)
		if ok && p.err < 1e-11*max(cmplx.Abs(p.z), min(1, room)) {
			return []point{p}
		}
		if ok { // f is noisy here, and a wider circle may do better
			if better := s.examine(c, p, room); len(better) == 1 && better[0].err < p.err {
				return better
			}
			return []point{p}
		}
	}
	return s.examine(c, guess, room)
}

// polishSimple runs the secant method on f, or on 1/f for a pole.
func (s *solver) polishSimple(guess point, room float64) (point, bool) {
	sign := float64(guess.order)
	z, step := guess.z, complex(max(1e-7*room, s.grain(guess.z)/16), 0)
	last := s.at(z - step)
	for i := range 20 {
		value := s.at(z)
		if !finite(value) { // exactly at the point, or at a removable singularity
			step = 0
			break
		}
		next := step / (cmplx.Exp(scale(sign, last-value)) - 1)
		if !finite(next) || i > 2 && cmplx.Abs(next) > cmplx.Abs(step) {
			break
		}
		z, step, last = z+next, next, value
		if cmplx.Abs(z-guess.z) > room {
			return point{}, false
		}
		if cmplx.Abs(step) <= eps*max(cmplx.Abs(z), eps*room) {
			break
		}
	}
	return s.certify(point{z: z, order: guess.order}, max(1e-5*room, 16*cmplx.Abs(step), s.grain(z)/4))
}

// certify samples a small circle round p. If f is nearly linear on it, Rouché's
// theorem puts one zero inside, however the iteration ended. The harmonics that
// an analytic function lacks measure its rounding errors.
func (s *solver) certify(p point, radius float64) (point, bool) {
	const n = 8
	const h = math.Sqrt2 / 2
	unit := [n]complex128{1, h + h*1i, 1i, -h + h*1i, -1, -h - h*1i, -1i, h - h*1i}
	samples := make([]complex128, 2*n)
	z, value := samples[:n], samples[n:]
	for j, u := range unit {
		z[j] = p.z + scale(radius, u)
	}
	s.eval(value, z)
	var c [n]complex128
	for j := range value {
		v := cmplx.Exp(scale(float64(p.order), value[j]-value[0]))
		for k := range c {
			c[k] += v * unit[(n-j)*k%n]
		}
	}
	slope := abs(c[1])
	offset, bend := abs(c[0])/slope, (abs(c[2])+abs(c[3]))/slope
	noise := (abs(c[4]) + abs(c[5]) + abs(c[6]) + abs(c[7])) / slope
	if !(offset+bend+noise < 0.1) {
		return point{}, false
	}
	if smaller := radius * 1e-5 / bend; bend > 1e-4 && bend > 30*noise && smaller > s.grain(p.z) {
		// The high harmonics may be curvature, not noise.
		if q, ok := s.certify(p, smaller); ok {
			return q, true
		}
	}
	p.err = radius*(offset+4*noise) + eps*cmplx.Abs(p.z)
	return p, true
}

// claim polishes whatever zero or pole lies near z, where a search that knows no
// multiplicities has ended to within about radius.
func (s *solver) claim(c *cell, z complex128, order int, radius float64) []point {
	if p, ok := s.polishSimple(point{z: z, order: order}, max(4*radius, c.radius()/100)); ok {
		return s.polish(c, p, c.radius()/100)
	}
	for r := max(radius, s.grain(z)); r < 2*c.radius() && s.stop == nil; r *= 3 {
		if g := s.ring(z, r, 0, 48+4*min(max(c.count, -c.count), maxOrder)); g.winding != 0 && g.noise < maxNoise {
			return s.examine(c, point{z: z + scale(r, g.offset()), order: g.winding}, 3*r)
		}
	}
	return nil
}

// isNear reports whether z is within radius of one of the points.
func isNear(points []point, z complex128, radius float64) bool {
	for _, p := range points {
		if cmplx.Abs(p.z-z) <= radius+p.err+p.spread {
			return true
		}
	}
	return false
}
