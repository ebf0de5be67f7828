// Package fresnel computes the Fresnel integral of a complex argument,
//
//	f(x) = ∫₀ˣ exp(-it²) dt.
//
// [F] is the function to use. [Series], [Parts], [Asymptotic] and [Hybrid] are
// the methods of Wu Liangchao and Wang Maoguang, "Numerical computations and
// characteristics of complex argument Fresnel integral".
package fresnel

import (
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/errfunc"
	"github.com/runexp/runexp/internal/errfunc/exact"
)

// F returns f(x), with an error below 1e-14 max(|f|, min(1, |x|)). For a finite
// x it is never NaN: a part that overflows is an infinity of the right sign.
func F(x complex128) complex128 { return errfunc.Plain.Integral(x, 1) }

// Normalized returns C(x) - iS(x) = √(2/π) f(√(π/2) x), as accurately as [F].
func Normalized(x complex128) complex128 { return errfunc.Normalized.Integral(x, 1) }

// FBatch sets dst[i] to f(x[i]) and returns dst, using AVX2 or AVX-512 where the
// processor has them. A nil dst is allocated; any other must be as long as x,
// and may be x itself.
//
// The accuracy is that of [F], though the last bits may differ from it. They
// never depend on a point's position or on the other points.
func FBatch(dst, x []complex128) []complex128 {
	dst = errfunc.Destination(dst, len(x))
	errfunc.Plain.Batch(dst, x)
	return dst
}

// NormalizedBatch is to [Normalized] what [FBatch] is to [F].
func NormalizedBatch(dst, x []complex128) []complex128 {
	dst = errfunc.Destination(dst, len(x))
	errfunc.Normalized.Batch(dst, x)
	return dst
}

// Exact returns f(x) with both parts correctly rounded, or NaN if x is not
// finite. It works in arbitrary precision, and is meant for judging other methods.
func Exact(x complex128) complex128 { return exact.Fresnel(x, false) }

// ExactNormalized is to [Normalized] what [Exact] is to [F].
func ExactNormalized(x complex128) complex128 { return exact.Fresnel(x, true) }

// C returns the integral of cos(πt²/2) from 0 to x.
func C(x complex128) complex128 { return errfunc.FresnelC(x) }

// S returns the integral of sin(πt²/2) from 0 to x.
func S(x complex128) complex128 { return errfunc.FresnelS(x) }

// Zero returns the nth zero of f above the positive real axis, counting from 1.
// The others are its images -x, i·conj(x) and -i·conj(x). For n < 1 it returns NaN.
func Zero(n int) complex128 {
	if n < 1 {
		return cmplx.NaN()
	}
	// f vanishes where exp(ix²) = w(i√i x). Taking the logarithm's nth branch
	// gives a map that contracts by 1/|2x²|, a tenth at worst.
	turns := complex(2*math.Pi*float64(n), 0)
	x := cmplx.Sqrt(turns)
	for range 20 {
		x = cmplx.Sqrt(turns - 1i*cmplx.Log(errfunc.W((-1+1i)/math.Sqrt2*x)))
	}
	return x
}
