// Package spherical expands the integrals of package sommerfeld in spherical
// waves about the image of the source.
package spherical

import (
	"errors"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/quick"
)

const (
	// Citation names the source of the method.
	Citation = "Jiang Binhao and Liu Yongtan, A new technique for computing Sommerfeld type integrals: expansion of spherical wave functions"
	// MaxTerms is the most terms that may be asked for.
	MaxTerms = 100_000
	// EulerGamma is Euler's constant.
	EulerGamma = 0.5772156649015329

	// maxRadius bounds the series, which need more than r terms.
	maxRadius = 2e5
	eps       = 0x1p-53
)

// ErrCutShort explains a Sum that is CutShort.
var ErrCutShort = errors.New("the series was cut short: the distance times |eta + sqrt(eta^2-1)| is far too large for it")

// Sum is a partial sum, with estimates of its absolute errors.
type Sum struct {
	Value                complex128
	Rounding, Truncation float64
	Terms                int
	CutShort             bool // more terms were wanted, but would overflow

	limit      int        // the terms to take
	rest       complex128 // those past the limit
	mass, last float64
}

// begin returns an empty sum and the number of terms to offer it, for
// coefficients that grow by the factor s.
func begin(r, s float64, terms int, tol float64) (Sum, int) {
	if r > maxRadius {
		return Sum{CutShort: true, Truncation: 1}, 0
	}
	if terms > 0 {
		tol = 0
	}
	count, complete := extent(r, s, tol)
	sum := Sum{limit: count, CutShort: !complete && (terms == 0 || terms > count)}
	if terms > 0 {
		sum.limit = terms
	}
	return sum, count
}

// add offers the term n, made of parts whose sizes add up to size.
func (s *Sum) add(n int, term complex128, size float64) {
	s.last = size
	if n >= s.limit {
		s.rest += term
		return
	}
	s.Value += term
	s.Terms++
	s.mass += size
}

func (s *Sum) finish() Sum {
	// The recurrences lose a little at each step.
	s.Rounding = eps * s.mass * (6 + float64(s.Terms)/2)
	s.Truncation = cmplx.Abs(s.rest) + s.last
	return *s
}

// extent returns the number of terms after which (rs)ⁿ/(2n+1)!!, which bounds
// them, is negligible. It stops short, with false, where they would overflow.
func extent(r, s, tol float64) (n int, complete bool) {
	x := r * s
	if x > 300 {
		// Past the turning point jₙ falls faster than the bound.
		if s < 1+30/r {
			return int(r*(s+1/s)/2 + 16*math.Cbrt(r)), true
		}
		return max(3, int(min(1.4*x+50, 230/math.Log(s), 2*maxRadius))), false
	}
	floor := max(1e-20, tol*1e-8) * min(1, x)
	for bound := 1.0; bound > floor || float64(n) < x || n < 3; n++ {
		bound *= x / float64(2*n+3)
	}
	return n + 1, true
}

// growth is the factor by which Pₙ(η) grows, and Qₙ(η) shrinks, at each degree.
func growth(eta complex128) float64 {
	root := quick.Sqrt((eta - 1) * (eta + 1))
	return max(1, quick.Abs(eta+root), quick.Abs(eta-root))
}

// Completed sums the series for I₀ or I₁, as order is 0 or 1, to the given number
// of terms or, if that is 0, to the relative tolerance tol. It is analytic in η
// but for a cut along η <= -1.
func Completed(rho, z float64, eta complex128, order, terms int, tol float64) Sum {
	r, s := math.Hypot(rho, z), growth(eta)
	sum, count := begin(r, s, terms, tol)
	if count == 0 {
		return sum
	}
	s = math.Ldexp(1, math.Ilogb(s))
	ground, angle := newLegendre(eta, order, s), newLegendre(complex(z/r, 0), order, 1)
	phase := complex(-1, 0) // with iⁿ
	if order == 1 {
		phase = complex(0, rho/r)
	}
	size := cmplx.Abs(phase)
	var buffer [32]radial
	for n, j := range sphericalBessel(buffer[:0], r, s, count) {
		nu := float64(n)
		f := ground.now.mul(angle.now).linear(2*nu+1, 2)
		if order == 1 {
			f = f.linear(nu*(nu+1), 2*nu+1)
		}
		a, b := quick.Scale(j.v, f.d), f.v*complex(j.d, math.Pi/2*j.v)
		if n == 0 && order == 1 {
			a = leading(rho, z, r) * f.d
		}
		sum.add(n, phase*(a+b), size*(quick.Abs(a)+quick.Abs(b)))
		phase *= 1i
		ground.next()
		angle.next()
	}
	return sum.finish()
}

// leading is j₀(r) - Gm (r+Z)/ρ: the first term of I₁ with the closed part that
// cancels it near the image.
func leading(rho, z, r float64) complex128 {
	sinc := quick.Sincm1(rho * rho / (r + z) / 2)
	return complex(quick.Sincm1(r)-sinc, 0) - quick.Scale(1+sinc, quick.Expm1(complex(0, -(r+z)/2)))
}
