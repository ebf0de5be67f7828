package roots

import (
	"math"
	"math/cmplx"
	"slices"
)

// byTriangles is Kuhn's search. It labels each vertex of a mesh by the third of
// the plane that holds f. A triangle with all three labels lies near a zero, or
// near a pole if they run clockwise. It returns nil if the mesh is too coarse.
func (s *solver) byTriangles(c *cell) []point {
	const maxSteps = 48
	// The mesh must follow the phase, or labels would fall at random.
	h := (c.width() + c.height()) / max(16, 1.5*c.travel)
	across, up := int(math.Ceil(c.width()/h)), int(math.Ceil(c.height()/h))
	if across+up > 2*maxSteps {
		return nil
	}
	var found []point
	for _, t := range s.completeTriangles(c.Box, across, up) {
		if isNear(found, t.z, h/2) {
			continue
		}
		t = s.refineTriangle(t, h, h/64)
		if isNear(found, t.z, 2*t.err) {
			continue
		}
		for _, p := range s.claim(c, t.z, t.order, 2*t.err) {
			if c.Contains(p.z) && !isNear(found, p.z, p.err) {
				found = append(found, p)
			}
		}
		if s.accounts(c, found) {
			return found
		}
	}
	return nil
}

// refineTriangle halves the mesh round t until its step is below finest. The err
// of the result is the last step that still gave a complete triangle.
func (s *solver) refineTriangle(t point, h, finest float64) point {
	for ; h > finest; h /= 2 {
		finer := slices.DeleteFunc(s.completeTriangles(square(t.z, 1.5*h), 6, 6), func(p point) bool { return p.order != t.order })
		if len(finer) == 0 {
			break
		}
		t = slices.MinFunc(finer, func(a, b point) int {
			return int(math.Copysign(1, cmplx.Abs(a.z-t.z)-cmplx.Abs(b.z-t.z)))
		})
	}
	t.err = h
	return t
}

// completeTriangles returns the centres of the fully labelled triangles of a mesh on b.
func (s *solver) completeTriangles(b Box, across, up int) []point {
	row := across + 1
	z := make([]complex128, row*(up+1))
	for k := range z {
		z[k] = b.Lower + complex(b.width()*float64(k%row)/float64(across), b.height()*float64(k/row)/float64(up))
	}
	log := make([]complex128, len(z))
	s.eval(log, z)
	label := make([]int, len(z))
	for k, v := range log {
		if finite(v) {
			label[k] = int(1.5*imag(wrap(v, 0))/math.Pi+1.5) % 3
		}
	}
	var complete []point
	for k := range row * up {
		if k%row == across {
			continue
		}
		for _, t := range [2][3]int{{k, k + 1, k + row + 1}, {k, k + row + 1, k + row}} {
			p, q, r := label[t[0]], label[t[1]], label[t[2]]
			if p == q || q == r || r == p {
				continue
			}
			order := -1
			if q == (p+1)%3 {
				order = 1
			}
			complete = append(complete, point{z: (z[t[0]] + z[t[1]] + z[t[2]]) / 3, order: order})
		}
	}
	return complete
}
