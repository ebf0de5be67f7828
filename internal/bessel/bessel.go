// Package bessel gives the Bessel and Hankel functions of integer order for any complex argument.
//
// Values are on the principal branch, -π < arg z <= π: a point of the negative real axis belongs to the
// upper side whatever the sign of its zero imaginary part. The relative error is below 1e-13, except that
// close to a zero away from the origin it is relative to the size of the oscillation.
//
// The scaled forms stay in range where the functions themselves do not:
//
//	J and Y times exp(-|Im z|)    H1 times exp(-iz)    H2 times exp(+iz)
//	I times exp(-|Re z|)          K times exp(z)
//
// Y, H1, H2 and K are infinite at z = 0. An argument that is not finite gives NaN.
// Everything is safe for concurrent use.
package bessel

import (
	"math"
	"math/cmplx"
)

// Orders 0 and 1 are computed in the first quadrant, by one of three methods according to |z|.
const (
	seriesRadius     = 2  // power series up to here, then Taylor cells
	asymptoticRadius = 20 // Hankel's expansion from here on
)

// J0 returns J₀(z).
func J0(z complex128) complex128 { j, _ := j01(z, false); return j }

// J1 returns J₁(z).
func J1(z complex128) complex128 { _, j := j01(z, false); return j }

// J01 returns J₀(z) and J₁(z), for the cost of one.
func J01(z complex128) (j0, j1 complex128) { return j01(z, false) }

// J01Scaled returns J₀(z) and J₁(z) times exp(-|Im z|).
func J01Scaled(z complex128) (j0, j1 complex128) { return j01(z, true) }

// H10 returns H₀⁽¹⁾(z).
func H10(z complex128) complex128 { h, _ := h01(principal(z), false); return h }

// H11 returns H₁⁽¹⁾(z).
func H11(z complex128) complex128 { _, h := h01(principal(z), false); return h }

// H101 returns H₀⁽¹⁾(z) and H₁⁽¹⁾(z), for the cost of one.
func H101(z complex128) (h0, h1 complex128) { return h01(principal(z), false) }

// H101Scaled returns H₀⁽¹⁾(z) and H₁⁽¹⁾(z) times exp(-iz).
func H101Scaled(z complex128) (h0, h1 complex128) { return h01(principal(z), true) }

// H20 returns H₀⁽²⁾(z).
func H20(z complex128) complex128 { h, _ := H201(z); return h }

// H21 returns H₁⁽²⁾(z).
func H21(z complex128) complex128 { _, h := H201(z); return h }

// H201 returns H₀⁽²⁾(z) and H₁⁽²⁾(z), for the cost of one.
func H201(z complex128) (h0, h1 complex128) {
	h0, h1 = h01(cmplx.Conj(principal(z)), false)
	return cmplx.Conj(h0), cmplx.Conj(h1)
}

// H201Scaled returns H₀⁽²⁾(z) and H₁⁽²⁾(z) times exp(iz).
func H201Scaled(z complex128) (h0, h1 complex128) {
	h0, h1 = h01(cmplx.Conj(principal(z)), true)
	return cmplx.Conj(h0), cmplx.Conj(h1)
}

// principal clears the sign of a zero imaginary part. The unexported functions honour that sign,
// which lets them reach the lower side of the cut by conjugation.
func principal(z complex128) complex128 {
	if imag(z) == 0 {
		return complex(real(z), 0)
	}
	return z
}

// below reports whether z is in the lower half-plane or on the lower side of the cut.
func below(z complex128) bool {
	return imag(z) < 0 || real(z) < 0 && math.Signbit(imag(z))
}

func finite(z complex128) bool {
	return math.Abs(real(z)) <= math.MaxFloat64 && math.Abs(imag(z)) <= math.MaxFloat64
}

func j01(z complex128, scaled bool) (j0, j1 complex128) {
	x, y := math.Abs(real(z)), math.Abs(imag(z))
	if r2 := x*x + y*y; r2 < asymptoticRadius*asymptoticRadius {
		if r2 <= seriesRadius*seriesRadius {
			j0, j1 = seriesJ(complex(x, y))
		} else {
			j0, j1 = besselCells.eval(x, y, seedJ)
		}
		if scaled && y != 0 {
			e := math.Exp(-y)
			j0, j1 = scale(e, j0), scale(e, j1)
		}
	} else {
		if !finite(z) {
			return cmplx.NaN(), cmplx.NaN()
		}
		j0, j1 = asymptoticJ(x, y, scaled)
	}
	// J₀ is even, J₁ is odd, and both are real on the real axis.
	sx, sy := math.Copysign(1, real(z)), math.Copysign(1, imag(z))
	return complex(real(j0), sx*sy*imag(j0)), complex(sx*real(j1), sy*imag(j1))
}

// h01 returns the Hankel functions of the first kind.
func h01(z complex128, scaled bool) (h0, h1 complex128) {
	x, y := math.Abs(real(z)), math.Abs(imag(z))
	r2 := x*x + y*y
	switch {
	case !(r2 < asymptoticRadius*asymptoticRadius):
		if !finite(z) {
			return cmplx.NaN(), cmplx.NaN()
		}
		return asymptoticH(z, scaled)
	case z == 0:
		return complex(1, math.Inf(-1)), complex(0, math.Inf(-1))
	case r2 <= seriesRadius*seriesRadius:
		h0, h1 = seriesH(z)
	default:
		h0, h1 = hankelCells.eval(x, y, seedH)
		if real(z) < 0 {
			h0, h1 = -cmplx.Conj(h0), cmplx.Conj(h1)
		}
		if below(z) { // H⁽¹⁾ = 2J - H⁽²⁾, and H⁽²⁾ is the mirror image of H⁽¹⁾ above.
			j0, j1 := j01(z, false)
			h0, h1 = j0+j0-cmplx.Conj(h0), j1+j1-cmplx.Conj(h1)
		}
	}
	if scaled {
		e := scale(math.Exp(imag(z)), cis(-real(z)))
		return h0 * e, h1 * e
	}
	return h0, h1
}

func scale(a float64, z complex128) complex128 { return complex(a*real(z), a*imag(z)) }

func timesI(z complex128) complex128 { return complex(-imag(z), real(z)) }

func cis(x float64) complex128 {
	s, c := math.Sincos(x)
	return complex(c, s)
}

// norm1 is a cheap measure of size, within a factor √2 of |z|.
func norm1(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }
