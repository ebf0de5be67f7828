package bessel

import (
	"math"
	"math/cmplx"
)

// MaxOrder is the largest |n| that the functions of one order accept; past it they return NaN.
// Their cost is proportional to |n|.
const MaxOrder = 1_000_000

// J returns Jₙ(z).
func J(n int, z complex128) complex128 { return besselJ(n, z, false) }

// JScaled returns Jₙ(z) exp(-|Im z|).
func JScaled(n int, z complex128) complex128 { return besselJ(n, z, true) }

// Y returns Yₙ(z).
func Y(n int, z complex128) complex128 {
	return single(yOrders, n, principal(z), complex(math.Abs(imag(z)), 0))
}

// YScaled returns Yₙ(z) exp(-|Im z|).
func YScaled(n int, z complex128) complex128 { return single(yOrders, n, principal(z), 0) }

// H1 returns Hₙ⁽¹⁾(z).
func H1(n int, z complex128) complex128 { return hankel(n, principal(z), false) }

// H1Scaled returns Hₙ⁽¹⁾(z) exp(-iz).
func H1Scaled(n int, z complex128) complex128 { return hankel(n, principal(z), true) }

// H2 returns Hₙ⁽²⁾(z).
func H2(n int, z complex128) complex128 {
	return cmplx.Conj(hankel(n, cmplx.Conj(principal(z)), false))
}

// H2Scaled returns Hₙ⁽²⁾(z) exp(iz).
func H2Scaled(n int, z complex128) complex128 {
	return cmplx.Conj(hankel(n, cmplx.Conj(principal(z)), true))
}

// I returns the modified Bessel function Iₙ(z).
func I(n int, z complex128) complex128 { return quarterTurns(J(n, timesI(z)), -n) }

// IScaled returns Iₙ(z) exp(-|Re z|).
func IScaled(n int, z complex128) complex128 { return quarterTurns(JScaled(n, timesI(z)), -n) }

// K returns the modified Bessel function Kₙ(z).
func K(n int, z complex128) complex128 { return besselK(n, z, false) }

// KScaled returns Kₙ(z) exp(z).
func KScaled(n int, z complex128) complex128 { return besselK(n, z, true) }

func besselJ(n int, z complex128, scaled bool) complex128 {
	if n == 0 || n == 1 {
		j0, j1 := j01(z, scaled)
		return [2]complex128{j0, j1}[n]
	}
	if scaled {
		return single(jOrders, n, z, 0)
	}
	return single(jOrders, n, z, complex(math.Abs(imag(z)), 0))
}

func hankel(n int, z complex128, scaled bool) complex128 {
	if n == 0 || n == 1 && norm1(z) > tiny {
		h0, h1 := h01(z, scaled)
		return [2]complex128{h0, h1}[n]
	}
	if scaled {
		return single(hOrders, n, z, 0)
	}
	h := single(hOrders, n, z, timesI(z))
	if imag(z) == 0 && real(z) > 0 && math.Abs(float64(n)) > real(z) {
		return complex(real(J(n, z)), imag(h)) // J is far below the rounding error of Y
	}
	return h
}

// besselK uses Kₙ(z) = (π/2) iⁿ⁺¹ Hₙ⁽¹⁾(iz), which holds in the lower half-plane, and its mirror image.
func besselK(n int, z complex128, scaled bool) complex128 {
	if z == 0 {
		return complex(math.Inf(1), 0)
	}
	k := scale(math.Pi/2, quarterTurns(hankel(n, complex(math.Abs(imag(z)), real(z)), scaled), n+1))
	switch {
	case imag(z) < 0:
		return k
	case imag(z) == 0 && real(z) >= 0:
		return complex(real(k), 0)
	}
	return cmplx.Conj(k)
}

// single returns order n of a sequence, times exp(exponent).
func single(orders func([]Wide, int, complex128), n int, z, exponent complex128) complex128 {
	if n < -MaxOrder || n > MaxOrder || !finite(z) {
		return cmplx.NaN()
	}
	var f [1]Wide
	orders(f[:], max(n, -n), z)
	if exponent != 0 {
		f[0] = f[0].Mul(Exp(exponent))
	}
	if n < 0 && n&1 != 0 {
		return -f[0].Complex()
	}
	return f[0].Complex()
}
