// Package exact gives the Faddeeva function and the Fresnel integral with both
// parts correctly rounded. It shares no formula or table with the fast kernels
// beyond the defining series, so it can judge them.
//
// A value is computed with a bound on its error, and again with twice the bits
// until both ends of the bound round to the same float64.
package exact

import (
	"math"
	"math/big"
	"math/cmplx"
)

// The largest loss is that of a subnormal part beside a clamped exponential,
// about 4400 bits, so the limit only bounds the time.
const firstBits, lastBits = 80, 80 << 6

// W returns w(z), or NaN if z is not finite.
func W(z complex128) complex128 {
	if !finite(z) {
		return cmplx.NaN()
	}
	size := real(z)*real(z) + imag(z)*imag(z)
	return settle(real(z) == 0, func(bits uint) (number, int) {
		if diverges(size, bits) {
			// w = exp(-z²) + (2i/√π) z Σ (-2z²)ⁿ/(2n+1)!!
			growth := uint(size * math.Log2E)
			prec := bits + growth + guard
			v := newNumber(z, prec)
			u := v.mul(v).neg()
			s := sum(u, bits, growth, func(n int64) (p, q int64) { return 2, 2*n + 1 })
			odd := s.mul(v).scale(constantsTo(prec).invSqrtPi).shift(1).timesI()
			return odd.add(exp(u, bits+growth)), 0
		}
		// w = i/(√π z) Σ (2n-1)!!/(2z²)ⁿ, and 2 exp(-z²) more below the axis.
		u := square(z, bits)
		w := asymptotic(u, bits).mul(newNumber(z, bits+guard).inverse()).timesI()
		w = w.scale(constantsTo(bits + guard).invSqrtPi)
		if imag(z) >= 0 {
			return w, w.exponent()
		}
		e := exp(u.neg(), bits).shift(1)
		return w.add(e), max(w.exponent(), e.exponent())
	})
}

// Fresnel returns the integral of exp(-iκt²) from 0 to x, where κ is π/2 if
// normalized and 1 otherwise. It returns NaN if x is not finite.
func Fresnel(x complex128, normalized bool) complex128 {
	if !finite(x) {
		return cmplx.NaN()
	}
	size := real(x)*real(x) + imag(x)*imag(x)
	if normalized {
		size *= math.Pi / 2
	}
	exponent := func(bits uint) number { // -iκx²
		u := square(x, bits).timesI().neg()
		if normalized {
			u = u.scale(constantsTo(u.re.Prec()).pi).shift(-1)
		}
		return u
	}
	return settle(false, func(bits uint) (number, int) {
		v := newNumber(x, bits+guard)
		if diverges(size, bits) {
			// f = x Σ uⁿ/(n! (2n+1))
			growth := uint(size * math.Log2E)
			s := sum(exponent(bits+growth), bits, growth, func(n int64) (p, q int64) { return 2*n - 1, n * (2*n + 1) })
			return s.mul(v), v.exponent()
		}
		// f = ±f(∞) + x exp(u)/(2u) Σ (2n-1)!!/(2u)ⁿ
		u := exponent(bits)
		tail := asymptotic(u, bits).mul(exp(u, bits)).mul(v).mul(u.round(bits + guard).inverse()).shift(-1)
		limit := newNumber(0.5-0.5i, bits+guard)
		if !normalized {
			limit = limit.scale(constantsTo(bits + guard).sqrtPiOver8).shift(1)
		}
		if real(x) < imag(x) {
			limit = limit.neg()
		}
		return tail.add(limit), max(tail.exponent(), 0)
	})
}

func finite(z complex128) bool { return !cmplx.IsNaN(z) && !cmplx.IsInf(z) }

// square returns z² with an absolute error below 2^-bits, as a phase needs.
func square(z complex128, bits uint) number {
	_, e := math.Frexp(max(math.Abs(real(z)), math.Abs(imag(z)), 1))
	v := newNumber(z, bits+guard+2*uint(e))
	return v.mul(v)
}

// settle rounds the value of eval, whose error must be below 2^(scale-bits).
// If isReal, the imaginary part is known to be zero, which no bound could show.
func settle(isReal bool, eval func(bits uint) (value number, scale int)) complex128 {
	for bits := uint(firstBits); ; bits *= 2 {
		v, scale := eval(bits)
		bound := new(big.Float).SetMantExp(big.NewFloat(1), scale-int(bits))
		re, reSure := nearest(v.re, bound)
		im, imSure := 0.0, true
		if !isReal {
			im, imSure = nearest(v.im, bound)
		}
		if reSure && imSure || bits >= lastBits {
			return complex(re, im)
		}
	}
}

// nearest rounds x, and reports whether everything within bound rounds alike.
func nearest(x, bound *big.Float) (rounded float64, sure bool) {
	rounded, _ = x.Float64()
	lo, _ := newFloat(x.Prec()).Sub(x, bound).Float64()
	hi, _ := newFloat(x.Prec()).Add(x, bound).Float64()
	return rounded, lo == hi
}
