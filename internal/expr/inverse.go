package expr

import (
	"math"
	"math/cmplx"
)

// The inverse functions of math and math/cmplx lose digits near 0, near ±1 and
// far out. These are built on sqrt(1-z) and sqrt(1+z), in Kahan's manner.

func realAsinRoot(x float64) float64 { return math.Sqrt((1 - x) * (1 + x)) }
func realAsin(x float64) float64     { return math.Atan2(x, realAsinRoot(x)) }
func realAcos(x float64) float64     { return math.Atan2(realAsinRoot(x), x) }

// root is sqrt(x + iy), on the side of the cut that the sign of y gives even if y is zero.
func root(x, y float64) complex128 {
	r := cmplx.Sqrt(complex(x, math.Abs(y)))
	return complex(real(r), math.Copysign(imag(r), y))
}

// halfRoots returns sqrt(1-z) and sqrt(1+z).
func halfRoots(z complex128) (minus, plus complex128) {
	return root(1-real(z), -imag(z)), root(1+real(z), imag(z))
}

func asin(z complex128) complex128 {
	m, p := halfRoots(z)
	return complex(math.Atan2(real(z), real(m)*real(p)-imag(m)*imag(p)), math.Asinh(real(m)*imag(p)-imag(m)*real(p)))
}

func acos(z complex128) complex128 {
	m, p := halfRoots(z)
	return complex(2*math.Atan2(real(m), real(p)), math.Asinh(real(p)*imag(m)-imag(p)*real(m)))
}

func acosh(z complex128) complex128 {
	w := acos(z)
	return complex(math.Abs(imag(w)), math.Copysign(real(w), imag(z)))
}

func atanh(z complex128) complex128 {
	if isNaN(z) {
		return cmplx.NaN()
	}
	if math.Signbit(real(z)) {
		return -atanh(-z)
	}
	x, y := real(z), imag(z)
	if cmplx.Abs(z) > 1e150 {
		return complex(real(1/z), math.Copysign(math.Pi/2, y))
	}
	angle := phase(complex((1-x)*(1+x)-y*y, 2*y)) / 2
	gap := math.Hypot(1-x, y)
	if gap < 1e-150 {
		return complex((math.Ln2-realLog(gap))/2, angle)
	}
	return complex(math.Log1p(4*x/gap/gap)/4, angle)
}

func asinh(z complex128) complex128 { return overI(asin(timesI(z))) }
func atan(z complex128) complex128  { return overI(atanh(timesI(z))) }
