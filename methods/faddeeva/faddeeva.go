// Package faddeeva computes the Faddeeva function w(z) = exp(-z²) erfc(-iz) and
// the error functions of a complex argument that follow from it.
//
// For a finite argument no function here returns NaN: a part that overflows is
// an infinity of the right sign.
package faddeeva

import (
	"github.com/runexp/runexp/internal/errfunc"
	"github.com/runexp/runexp/internal/errfunc/exact"
)

// W returns w(z) = exp(-z²) erfc(-iz).
//
// For Im z >= 0 the error is below 3e-15 |w|, and each part alone is within
// 1e-13 of itself, however small. Below the axis, where w has zeros, the error
// is below 1e-14 max(|w|, |2 exp(-z²)|).
func W(z complex128) complex128 { return errfunc.W(z) }

// WBatch sets dst[i] to w(z[i]) and returns dst, using AVX2 or AVX-512 where the
// processor has them. A nil dst is allocated; any other must be as long as z,
// and may be z itself.
//
// The accuracy is that of [W], though the last bits may differ from it. They
// never depend on a point's position or on the other points.
func WBatch(dst, z []complex128) []complex128 {
	dst = errfunc.Destination(dst, len(z))
	errfunc.WBatch(dst, z)
	return dst
}

// Exact returns w(z) with both parts correctly rounded, or NaN if z is not
// finite. It works in arbitrary precision, and is meant for judging other methods.
func Exact(z complex128) complex128 { return exact.W(z) }

// Erfcx returns the scaled complementary error function exp(z²) erfc(z) = w(iz).
func Erfcx(z complex128) complex128 { return W(timesI(z)) }

// Erfc returns the complementary error function 1 - erf(z).
func Erfc(z complex128) complex128 { return errfunc.Erfc(z) }

// Erf returns the error function, 2/√π times the integral of exp(-t²) from 0 to z.
func Erf(z complex128) complex128 { return errfunc.Erf(z) }

// Dawson returns Dawson's integral, exp(-z²) times the integral of exp(t²) from 0 to z.
func Dawson(z complex128) complex128 { return errfunc.Dawson(z) }

// Voigt returns the Voigt profile at x: the convolution of a normal density of
// standard deviation sigma with a Cauchy density of half width gamma. Either
// width may be 0; a negative one gives NaN.
func Voigt(x, sigma, gamma float64) float64 { return errfunc.Voigt(x, sigma, gamma) }

func timesI(z complex128) complex128 { return complex(-imag(z), real(z)) }
