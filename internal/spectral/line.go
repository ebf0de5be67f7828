package spectral

import (
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/bessel"
	"github.com/runexp/runexp/internal/quick"
)

// uphill is the steepest direction in which a line stays well clear of arg λ = π/4.
const uphill = 0.8 + 0.6i

// line is a straight path in the first quadrant of λ.
type line struct {
	from, dir complex128 // |dir| = 1
	hankel    bool       // ½H⁽¹⁾ stands in for J
}

// at returns λ, u and the logarithm of the integrand's exponential factor,
// but for exp(-iZ).
func (l line) at(p *Problem, t float64) (lambda, u, exponent complex128) {
	lambda = l.from + quick.Scale(t, l.dir)
	x, y := real(lambda), imag(lambda)
	u = quick.Sqrt(complex((x-1)*(x+1)-y*y, 2*x*y))
	exponent = quick.Scale(-p.Z, lambda*lambda*quick.Inv(u+1i)) // u - i, without cancellation
	if l.hankel {
		return lambda, u, exponent + complex(-y*p.Rho, x*p.Rho)
	}
	return lambda, u, exponent + complex(y*p.Rho, 0)
}

func (p *path) along(l line) curve {
	factor := quick.Cis(p.gap) * l.dir
	return func(n *Node, t float64) {
		lambda, u, exponent := l.at(p.Problem, t)
		*n = Node{Lambda: lambda, U: u}
		weight := factor * cmplx.Exp(exponent) * lambda * quick.Inv(u)
		x := quick.Scale(p.Rho, lambda)
		switch {
		case l.hankel:
			h0, h1 := bessel.H101Scaled(x)
			n.set(quick.Scale(0.5, weight), h0, h1, x)
		case quick.Abs2(x) < 1e-34:
			n.J0, n.J1, n.Jq = weight, weight*quick.Scale(0.5, x), quick.Scale(0.5, weight)
		default:
			j0, j1 := bessel.J01Scaled(x)
			n.set(weight, j0, j1, x)
		}
	}
}

func (n *Node) set(weight, c0, c1, x complex128) {
	n.J0, n.J1 = weight*c0, weight*c1
	n.Jq = n.J1 * quick.Inv(x)
}

// march lays panels along l for the given length, which may be infinite. It
// stops early, and reports true, once the integrand has died away.
func (p *path) march(l line, length float64) (died bool) {
	c := p.along(l)
	for t := 0.0; t < length && !p.full(); {
		lambda, u, exponent := l.at(p.Problem, t)
		if real(exponent) < -depth {
			return true
		}
		size := cmplx.Abs(lambda)
		step := min(span/(p.Rho+p.Z*size/cmplx.Abs(u)), max(2*size, p.Detail/2))
		if size == 0 {
			step = min(step, 3/math.Sqrt(p.Z))
		}
		next := t + step
		if next+step/4 > length {
			next = length
		}
		p.add(c, t, next)
		t = next
	}
	return false
}

// lift goes uphill from λ = 0 to the height 1/ρ, where J has grown by e at most,
// and then level as far as Re λ = reach. It returns the end.
func (p *path) lift(reach float64) (end complex128, died bool) {
	length := 1 / (p.Rho * imag(uphill))
	if p.march(line{dir: uphill}, length) {
		return 0, true
	}
	end = quick.Scale(length, uphill)
	length = max(0, reach-real(end))
	return end + complex(length, 0), p.march(line{from: end, dir: 1}, length)
}
