package bessel

import (
	"math"
	"math/cmplx"
)

// hankelPQ holds, for orders 0 and 1, the series P and zQ in powers of 1/z² of Hankel's expansion
// H⁽¹⁾ₙ(z) ~ √(2/πz) (P + iQ) exp(i(z - nπ/2 - π/4)) (DLMF 10.17.5).
var hankelPQ = func() (pq [2]polynomials) {
	const terms = 13
	for n := range pq {
		pq[n] = make(polynomials, terms)
		a := 1.0
		for k := range 2 * terms {
			pq[n][k/2][k%2] = a
			a *= float64(4*n*n-(2*k+1)*(2*k+1)) / float64(8*(k+1))
			if k%2 == 1 {
				a = -a
			}
		}
	}
	return pq
}()

// amplitudes holds P and Q of both orders, and 1/√(πz).
type amplitudes struct{ p0, q0, p1, q1, root complex128 }

// expand evaluates the expansion at x + iy, for x >= 0.
func (a *amplitudes) expand(x, y float64) {
	r2 := x*x + y*y
	if r2 > 1e300 {
		*a = amplitudes{p0: 1, p1: 1, root: (0.5 / math.SqrtPi) / cmplx.Sqrt(complex(x/4, y/4))}
		return
	}
	var terms int // the first term left out is below 5e-17
	switch {
	case r2 > 1e8:
		terms = 2
	case r2 > 500*500:
		terms = 3
	case r2 > 120*120:
		terms = 4
	case r2 > 45*45:
		terms = 6
	case r2 > 28*28:
		terms = 8
	default:
		terms = len(hankelPQ[0])
	}
	r, inverse := math.Sqrt(r2), complex(x/r2, -y/r2)
	a.root = scale(1/(r*math.Sqrt(2*math.Pi*(r+x))), complex(r+x, -y))
	t := inverse * inverse
	a.p0, a.q0 = hankelPQ[0][:terms].at(t)
	a.p1, a.q1 = hankelPQ[1][:terms].at(t)
	a.q0 *= inverse
	a.q1 *= inverse
}

// negligible is the |Im z| past which exp(-2|Im z|) is lost in rounding.
const negligible = 20

// asymptoticJ is for the first quadrant.
func asymptoticJ(x, y float64, scaled bool) (j0, j1 complex128) {
	var a amplitudes
	a.expand(x, y)
	cosh, sinh := 0.5, 0.5 // times exp(-y)
	switch {
	case y == 0:
		cosh, sinh = 1, 0
	case y < 0.25: // keeps the relative accuracy of a small imaginary part
		sinh = -0.5 * math.Expm1(-2*y)
		cosh = 1 - sinh
	case y < negligible:
		e := 0.5 * math.Exp(-2*y)
		cosh, sinh = 0.5+e, 0.5-e
	}
	// √2 cos(z - π/4) and √2 sin(z - π/4), without rounding x - π/4.
	s, c := math.Sincos(x)
	cos, sin := complex((c+s)*cosh, (c-s)*sinh), complex((s-c)*cosh, (c+s)*sinh)
	j0, j1 = a.root*(a.p0*cos-a.q0*sin), a.root*(a.p1*sin+a.q1*cos)
	if x == 0 {
		j0, j1 = complex(real(j0), 0), complex(0, imag(j1))
	}
	if scaled || y == 0 {
		return j0, j1
	}
	return grow(j0, j1, y)
}

// asymptoticH is for the whole plane.
func asymptoticH(z complex128, scaled bool) (h0, h1 complex128) {
	x, y := math.Abs(real(z)), imag(z)
	var a amplitudes
	a.expand(x, y)
	w := a.root * (1 - 1i)
	h0, h1 = w*(a.p0+timesI(a.q0)), w*(a.q1-timesI(a.p1))
	if real(z) < 0 {
		if below(z) && y > -negligible {
			// The third quadrant lies past a Stokes line, where twice the other wave joins in.
			e := cis(x)
			w = scale(2*math.Exp(2*y), cmplx.Conj(e*e)) * timesI(w)
			h0, h1 = h0+w*(a.p0-timesI(a.q0)), h1+w*(a.q1+timesI(a.p1))
		}
		h0, h1 = -cmplx.Conj(h0), cmplx.Conj(h1)
		if below(z) {
			h0, h1 = -h0, -h1
		}
	}
	if scaled {
		return h0, h1
	}
	e := cis(real(z))
	return grow(h0*e, h1*e, -y)
}

// grow multiplies a and b by exp(y), which may itself be out of range.
func grow(a, b complex128, y float64) (complex128, complex128) {
	if math.Abs(y) < 700 {
		e := math.Exp(y)
		return scale(e, a), scale(e, b)
	}
	e := Exp(complex(y, 0))
	return Widen(a).Mul(e).Complex(), Widen(b).Mul(e).Complex()
}
