package errfunc

import (
	"math"
	"math/cmplx"
)

// The relatives of w are documented in methods/faddeeva and methods/fresnel. They
// are here so that expressions, which those packages' tests use, can call them.

// Erfc returns 1 - erf(z).
func Erfc(z complex128) complex128 {
	r, c := Split(complex(-imag(z), real(z)))
	return complex(c, 0) + Gauss(z, r)
}

// Erf returns the error function.
func Erf(z complex128) complex128 {
	if inUnitDisc(z) {
		return z * (2 / math.SqrtPi * Taylor(z*z))
	}
	r, c := Split(complex(-imag(z), real(z)))
	return complex(1-c, 0) - Gauss(z, r)
}

// Dawson returns Dawson's integral.
func Dawson(z complex128) complex128 {
	if inUnitDisc(z) {
		return Gauss(z, z*Taylor(-z*z))
	}
	const k = -0.5i * math.SqrtPi
	r, c := Split(z)
	if c == 1 {
		return k * r
	}
	return k*r + Gauss(z, k*complex(c-1, 0))
}

// Voigt returns the Voigt profile.
func Voigt(x, sigma, gamma float64) float64 {
	distance := math.Hypot(x, gamma)
	switch {
	case !(sigma >= 0 && gamma >= 0):
		return math.NaN()
	case distance == 0 && sigma == 0:
		return math.Inf(1)
	case math.IsInf(distance, 0):
		return 0
	case distance > 1e9*sigma: // the normal density is a point to rounding
		return gamma / distance / math.Pi / distance
	}
	z := complex(x/sigma/math.Sqrt2, gamma/sigma/math.Sqrt2)
	return real(W(z)) / (math.Sqrt2 * math.SqrtPi) / sigma
}

// FresnelC returns the integral of cos(πt²/2) from 0 to x.
func FresnelC(x complex128) complex128 {
	minus, plus := halves(x)
	return plus + minus
}

// FresnelS returns the integral of sin(πt²/2) from 0 to x.
func FresnelS(x complex128) complex128 {
	if cmplx.Abs(x) < 0.75 { // the halves would cancel
		u := math.Pi / 2 * x * x
		sum, term := complex(0, 0), x*u
		for n := 1.0; n < 20; n += 2 {
			sum += term * complex(1/(2*n+1), 0)
			term *= u * u * complex(-1/((n+1)*(n+2)), 0)
		}
		return sum
	}
	minus, plus := halves(x)
	d := plus - minus
	return complex(imag(d), -real(d))
}

// halves returns (C - iS)/2 and (C + iS)/2. At most one of them is large.
func halves(x complex128) (minus, plus complex128) {
	minus = Normalized.Integral(x, 0.5)
	if imag(x) == 0 {
		return minus, cmplx.Conj(minus)
	}
	return minus, cmplx.Conj(Normalized.Integral(cmplx.Conj(x), 0.5))
}

func inUnitDisc(z complex128) bool { return real(z)*real(z)+imag(z)*imag(z) < 1 }
