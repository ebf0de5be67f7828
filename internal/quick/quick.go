// Package quick has complex arithmetic for inner loops. It is faster than
// math/cmplx because it does not guard against overflow: a nonzero argument must
// have a modulus between 1e-150 and 1e150.
package quick

import (
	"math"
	"math/cmplx"
)

// Abs2 is |z|².
func Abs2(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// Abs is |z|.
func Abs(z complex128) float64 { return math.Sqrt(Abs2(z)) }

// Scale is c z.
func Scale(c float64, z complex128) complex128 { return complex(c*real(z), c*imag(z)) }

// Inv is 1/z.
func Inv(z complex128) complex128 {
	d := 1 / Abs2(z)
	return complex(real(z)*d, -imag(z)*d)
}

// Sqrt is the principal root. On the cut it follows the sign of the zero.
func Sqrt(z complex128) complex128 {
	x, y := real(z), imag(z)
	t := math.Sqrt(0.5 * (Abs(z) + math.Abs(x)))
	switch {
	case t == 0:
		return 0
	case x >= 0:
		return complex(t, 0.5*y/t)
	}
	return complex(0.5*math.Abs(y)/t, math.Copysign(t, y))
}

// Cis is exp(ix).
func Cis(x float64) complex128 {
	s, c := math.Sincos(x)
	return complex(c, s)
}

// Expm1 is exp(z) - 1, accurate near z = 0.
func Expm1(z complex128) complex128 {
	if Abs2(z) > 0.25 {
		return cmplx.Exp(z) - 1
	}
	e := math.Expm1(real(z))
	s, c := math.Sincos(imag(z) / 2)
	return complex(e-2*s*s*(e+1), 2*s*c*(e+1))
}

// Log1p is log(1 + z), accurate near z = 0.
func Log1p(z complex128) complex128 {
	if Abs2(z) > 0.25 {
		return cmplx.Log(1 + z)
	}
	return complex(math.Log1p(real(z)*(2+real(z))+imag(z)*imag(z))/2, cmplx.Phase(1+z))
}

// Sincm1 is sin(x)/x - 1, accurate near x = 0.
func Sincm1(x float64) float64 {
	if math.Abs(x) > 1 {
		return math.Sin(x)/x - 1
	}
	sum := 0.0
	for k := 18.0; k > 0; k -= 2 {
		sum = (1 + sum) * (-x * x / (k * (k + 1)))
	}
	return sum
}
