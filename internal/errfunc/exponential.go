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
	s, c := math.Sincos(hi)
	if math.Abs(lo) < 1e-8 {
		return complex(c-s*lo, s+c*lo)
	}
	sLo, cLo := math.Sincos(lo)
	return complex(c, s) * complex(cLo, sLo)
}

// cisProduct returns exp(ikab) for finite a and b, and k = ±1 or ±2.
func cisProduct(k, a, b float64) complex128 {
	hi, lo := twoProduct(a, b)
	if math.IsInf(k*hi, 0) {
		return cis(exact.Angle(k, a, b), 0)
	}
	return cis(k*hi, k*lo)
}
