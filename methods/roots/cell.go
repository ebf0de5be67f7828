package roots

import (
	"math"
	"math/cmplx"
	"slices"
)

// The sides of a cell. Each runs towards growing real or imaginary part.
const (
	bottom = iota
	right
	top
	left
)

const moments = 12

// A cell is a rectangle with log f traced along its sides.
type cell struct {
	Box
	sides [4][]*panel

	// sums[k] is the integral of w^k f'/f over 2πi: the sum of w^k over the
	// zeros less that over the poles, with w = (z - centre)/radius.
	sums   [moments]complex128
	count  int     // sums[0]
	noise  float64 // sums[k] is right to about k times this
	travel float64 // how far the phase of f turns along the sides, either way
}

func (b Box) side(k int) (from, to complex128) {
	lowerRight, upperLeft := complex(real(b.Upper), imag(b.Lower)), complex(real(b.Lower), imag(b.Upper))
	return [...]complex128{b.Lower, lowerRight, upperLeft, b.Lower}[k], [...]complex128{lowerRight, b.Upper, b.Upper, upperLeft}[k]
}

// outline traces the sides of b. It returns the cell, or what blocks each side.
func (s *solver) outline(b Box) (*cell, [4]*obstacle) {
	c := &cell{Box: b}
	var blocked [4]*obstacle
	for k := range c.sides {
		c.sides[k], blocked[k] = s.trace(b.side(k))
	}
	if blocked != [4]*obstacle{} {
		return nil, blocked
	}
	c.integrate()
	return c, blocked
}

// integrate finds the moments by parts, so that f' is not needed.
func (c *cell) integrate() {
	r := rule()
	centre, shrink := c.centre(), 1/c.radius()
	for side, panels := range c.sides {
		sign := 1.0
		if side == top || side == left {
			sign = -1
		}
		for _, p := range panels {
			a, b := scale(shrink, p.a-centre), scale(shrink, p.b-centre)
			mid, half := (a+b)/2, (b-a)/2
			var inner [moments]complex128
			for j := 1; j < nodes; j++ {
				w, term := mid+scale(r.x[j], half), scale(r.w[j], p.log[j])
				for k := 1; k < moments; k++ {
					inner[k] += term
					term *= w
				}
			}
			end := p.log[nodes-1]
			c.travel += math.Abs(imag(end))
			c.noise += p.noise*abs(half) + eps*abs(end)
			for k := range c.sums {
				c.sums[k] += scale(sign, end-scale(float64(k), inner[k]*half))
				end *= b
			}
		}
	}
	for k := range c.sums {
		c.sums[k] *= -0.5i / math.Pi
	}
	c.count = int(math.Round(real(c.sums[0])))
	c.sums[0] = complex(float64(c.count), 0)
	c.noise += 1e-14
}

// misfit compares the moments of the points with the cell's, in units of the
// difference that the errors of both allow.
func (c *cell) misfit(points []point) float64 {
	rest, allowed := c.sums, c.noise
	centre, shrink := c.centre(), 1/c.radius()
	for _, p := range points {
		w, term := scale(shrink, p.z-centre), complex(float64(p.order), 0)
		allowed += math.Abs(real(term)) * (2*p.err*shrink + 4*eps)
		for k := range rest {
			rest[k] -= term
			term *= w
		}
	}
	if rest[0] != 0 {
		return math.Inf(1)
	}
	worst := 0.0
	for k := 1; k < moments; k++ {
		worst = max(worst, abs(rest[k])/float64(k))
	}
	return worst / allowed
}

// split cuts c in two at a fraction of its width, or else of its height.
func (s *solver) split(c *cell, acrossWidth bool, fraction float64) (low, high *cell, blocked *obstacle) {
	low, high = &cell{Box: c.Box}, &cell{Box: c.Box}
	first, last, cut := left, right, [2]int{bottom, top}
	if at := c.Lower + scale(fraction, c.Upper-c.Lower); acrossWidth {
		low.Upper, high.Lower = complex(real(at), imag(c.Upper)), complex(real(at), imag(c.Lower))
	} else {
		low.Upper, high.Lower = complex(real(c.Upper), imag(at)), complex(real(c.Lower), imag(at))
		first, last, cut = bottom, top, [2]int{left, right}
	}
	line, blocked := s.trace(high.Lower, low.Upper)
	if blocked != nil {
		return nil, nil, blocked
	}
	low.sides[first], low.sides[last] = c.sides[first], line
	high.sides[first], high.sides[last] = line, c.sides[last]
	for k, at := range [2]complex128{high.Lower, low.Upper} {
		if low.sides[cut[k]], high.sides[cut[k]], blocked = s.divide(c.sides[cut[k]], at); blocked != nil {
			return nil, nil, blocked
		}
	}
	low.integrate()
	high.integrate()
	return low, high, nil
}

// divide cuts a side at a point, tracing anew only the panel that holds it.
func (s *solver) divide(side []*panel, at complex128) (before, after []*panel, blocked *obstacle) {
	i := slices.IndexFunc(side, func(p *panel) bool { return real(p.b) >= real(at) && imag(p.b) >= imag(at) })
	p := side[i]
	if p.b == at {
		return side[:i+1], side[i+1:], nil
	}
	if before, blocked = s.trace(p.a, at); blocked != nil {
		return nil, nil, blocked
	}
	if after, blocked = s.trace(at, p.b); blocked != nil {
		return nil, nil, blocked
	}
	return slices.Concat(side[:i], before), slices.Concat(after, side[i+1:]), nil
}

// room returns the distance from points[i] to the nearest other, or the cell's radius.
func (c *cell) room(points []point, i int) float64 {
	room := c.radius()
	for j, q := range points {
		if j != i {
			room = min(room, cmplx.Abs(q.z-points[i].z))
		}
	}
	return room
}
