package dipole

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/quick"
	"github.com/runexp/runexp/internal/spectral"
)

// Fitted is the impedance plane of order 1 to 8 that imitates a half-space of
// index n. It replaces √(n² - λ²) by its Padé approximant in λ², so its reflection
// coefficients err by O((λ/2n)^(2 Order)). Order 1 is the Leontovich condition.
type Fitted struct {
	HalfSpace HalfSpace
	Order     int
}

func (g Fitted) surface(k float64) (surface, error) {
	if g.Order < 1 || g.Order > maxOrder {
		return nil, fmt.Errorf("order = %d, but must be from 1 to %d", g.Order, maxOrder)
	}
	n2, err := g.HalfSpace.permittivity(k)
	if err != nil {
		return nil, err
	}
	// With u = i n x, the root over n is g = √(1 - 1/n² + x²), and (1+g)^N = P + Qg
	// gives g ≈ P/Q. The denominators of Γ are then P + n²xQ and P + xQ.
	p, q := make([]complex128, g.Order+1), make([]complex128, g.Order+1)
	p[0] = 1
	for range g.Order {
		for j := g.Order; j >= 0; j-- {
			next := p[j] + (n2-1)/n2*q[j]
			if j >= 2 {
				next += q[j-2]
			}
			p[j], q[j] = next, q[j]+p[j]
		}
	}
	var fit plane
	for i, weight := range [...]complex128{tm: n2, te: 1} {
		denominator := append([]complex128(nil), p...)
		for j := range g.Order {
			denominator[j+1] += weight * q[j]
		}
		for _, x := range roots(denominator) {
			eta := -x * quick.Sqrt(n2)
			if real(eta) < -1e-9*quick.Abs(eta) && imag(eta) > 0 && real(eta*eta) < 1 || cmplx.IsNaN(eta) {
				return nil, fmt.Errorf("the condition of order %d for this ground is an active surface; use another order, or the half-space", g.Order)
			}
			fit[i] = append(fit[i], eta)
		}
	}
	return &pade{fit, quick.Sqrt(n2), g.Order}, nil
}

// pade is a fitted plane. It takes Γ from the approximant and not from the values
// of η, which for a good conductor are huge and cancel.
type pade struct {
	plane
	n     complex128
	order int
}

// approximant returns p and q, with u₁ ≈ i n p/q, and p - q.
func (f *pade) approximant(lambda2 complex128) (p, q, excess complex128) {
	x := lambda2 * quick.Inv(f.n*f.n)
	p, q = 1, 1
	for range f.order - 1 {
		c := 1 / (1 + math.Sqrt(taxicab(x)))
		p, q, excess = quick.Scale(c, p+(1-x)*q), quick.Scale(c, p+q), quick.Scale(c, -x*q)
	}
	return p, q, excess
}

func (f *pade) reflect(n *spectral.Node) [2]reflection {
	p, q, _ := f.approximant(n.Lambda * n.Lambda)
	e, m := n.U*q, 1i*p
	return [2]reflection{tm: newReflection(e*f.n, m, e*f.n+m), te: newReflection(e, m*f.n, e+m*f.n)}
}

func (f *pade) normal() (w [2]complex128, ok bool) {
	return [2]complex128{tm: 1i * quick.Inv(f.n), te: 1i * f.n}, true
}

func (f *pade) drift(n *spectral.Node) [2]complex128 {
	_, q, excess := f.approximant(n.Lambda * n.Lambda)
	d := 1i * excess * quick.Inv(q)
	return [2]complex128{tm: d * quick.Inv(f.n), te: d * f.n}
}

// roots returns the zeros of Σ c[j] xʲ by Laguerre's method, and overwrites c.
// Dividing them out, the small ones first, keeps their product true to the
// polynomial even where they cluster. A zero that is not found is NaN.
func roots(c []complex128) (zeros []complex128) {
	for ; len(c) > 1; c = c[1:] {
		x := laguerre(c)
		zeros = append(zeros, x)
		for j := len(c) - 2; j > 0; j-- {
			c[j] += x * c[j+1]
		}
	}
	return zeros
}

func laguerre(c []complex128) (x complex128) {
	n := complex(float64(len(c)-1), 0)
	for iteration := range 200 {
		var p, d1, d2 complex128
		noise := 0.0
		for j := len(c) - 1; j >= 0; j-- {
			p, d1, d2 = p*x+c[j], d1*x+p, d2*x+2*d1
			noise = noise*cmplx.Abs(x) + cmplx.Abs(p)
		}
		if cmplx.Abs(p) <= (4+float64(iteration)/2)*eps*noise {
			return x
		}
		g := d1 / p
		root := cmplx.Sqrt((n - 1) * ((n-1)*g*g - n*d2/p))
		if real(root*cmplx.Conj(g)) < 0 {
			root = -root
		}
		step := n / (g + root)
		// Some zero is this close. The limit matters in the middle of a cluster.
		reach := math.Pow(cmplx.Abs(p/c[len(c)-1]), 1/real(n))
		if !(cmplx.Abs(step) < 2*reach) {
			step = cmplx.Rect(reach, float64(iteration))
		}
		if iteration%10 == 9 {
			step *= 0.6 + 0.2i // breaks a cycle
		}
		x -= step
	}
	return cmplx.NaN()
}
