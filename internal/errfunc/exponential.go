package errfunc

import (
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/errfunc/exact"
)

// An exponent's absolute error is its exponential's relative error, so exponents
// and phases are kept as unevaluated sums hi+lo. The conversions to float64
// stop the compiler from fusing a product whose rounding error is wanted.

func twoSum(a, b float64) (hi, lo float64) {
	hi = a + b
	t := hi - a
	return hi, (a - (hi - t)) + (b - t)
}

func twoProduct(a, b float64) (hi, lo float64) {
	hi = float64(a * b)
	return hi, math.FMA(a, b, -hi)
}

// squaresDifference returns a²-b². If that overflows, lo means nothing.
func squaresDifference(a, b float64) (hi, lo float64) {
	a, b = math.Abs(a), math.Abs(b)
	if a == b {
		return a - b, 0
	}
	d, dLo := twoSum(a, -b)
	s, sLo := twoSum(a, b)
	hi, lo = twoProduct(d, s)
	return hi, lo + (d*sLo + s*dLo)
}

// expRange bounds the exponents that matter: beyond it, the exponential times
// any float64 but 0 is out of range.
const expRange = 1500

// Gauss returns m·exp(-z²). A part overflows only if its true value does.
func Gauss(z, m complex128) complex128 {
	x, y := real(z), imag(z)
	hi, lo := squaresDifference(y, x)
	switch {
	case hi < -expRange:
		return 0
	case x == 0:
		return timesExp(m, hi, lo)
	case !finite(z):
		return cmplx.NaN()
	}
	return timesExp(m*cisProduct(-2, x, y), hi, lo)
}

// timesExp returns m·exp(hi+lo).
func timesExp(m complex128, hi, lo float64) complex128 {
	if math.Abs(hi) < 700 {
		e := math.Exp(hi)
		return scale(m, e+e*lo)
	}
	if math.Abs(hi) > expRange {
		hi, lo = math.Copysign(expRange, hi), 0
	}
	third := math.Round(hi / 3)
	e, last := math.Exp(third), math.Exp(hi-2*third)
	return scale(scale(scale(m, e), e), last+last*lo)
}

// scale multiplies by parts, since a complex product makes NaN of an infinity.
func scale(z complex128, s float64) complex128 { return complex(real(z)*s, imag(z)*s) }

// cis returns exp(i(hi+lo)).
func cis(hi, lo float64) complex128 {
	if math.Abs(hi) > 0x1p45 {
		return cmplx.Rect(1, hi) * cmplx.Rect(1, lo)
	}
	// Unlike math.Sincos this has no branch to mispredict, and takes lo in.
	const rounder = 0x1.8p52
	rounded := float64(hi*(2/math.Pi)) + rounder
	n := rounded - rounder
	r := math.FMA(n, -math.Pi/2, hi) + (lo - n*halfPiLo)
	u := r * r
	uu := u * u
	s, c := &sinPoly, &cosPoly
	sin := r + r*u*(s[1]+u*s[2]+uu*(s[3]+u*s[4]+uu*(s[5]+u*s[6])))
	cos := 1 + u*(c[1]+u*c[2]+uu*(c[3]+u*c[4]+uu*(c[5]+u*c[6]+uu*c[7])))
	return complex(cos, sin) * quarterTurns[math.Float64bits(rounded)&3]
}

var quarterTurns = [4]complex128{1, 1i, -1, -1i}

// halfPiLo is π/2 less its nearest float64.
const halfPiLo = math.Pi/2 - 0x1.921fb54442d18p0

// cisProduct returns exp(ikab) for finite a and b, and k = ±1 or ±2.
func cisProduct(k, a, b float64) complex128 {
	hi, lo := twoProduct(a, b)
	if math.IsInf(k*hi, 0) {
		return cis(exact.Angle(k, a, b), 0)
	}
	return cis(k*hi, k*lo)
}
