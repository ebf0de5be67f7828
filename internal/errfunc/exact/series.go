package exact

import (
	"math"
	"math/big"
)

// guard is the number of bits that absorb the rounding errors of a sum.
const guard = 48

// sum returns the sum of t₀ = 1, tₙ = tₙ₋₁·u·p/q with p, q = ratio(n). It stops
// at the first term below 2^-(bits+16), which must come. growth is the base-2
// logarithm of the largest term. Fixed point spares an allocation for each step.
func sum(u number, bits, growth uint, ratio func(n int64) (p, q int64)) number {
	point := bits + growth + guard
	fixed := u.shift(int(point))
	ur, _ := fixed.re.Int(nil)
	ui, _ := fixed.im.Int(nil)
	var tr, ti, sr, si, a, b, c, p, q, rest big.Int
	tr.Lsh(big.NewInt(1), point)
	for n := int64(1); max(tr.BitLen(), ti.BitLen()) > int(point-bits-16); n++ {
		sr.Add(&sr, &tr)
		si.Add(&si, &ti)
		a.Sub(a.Mul(&tr, ur), c.Mul(&ti, ui))
		b.Add(b.Mul(&tr, ui), c.Mul(&ti, ur))
		num, den := ratio(n)
		p.SetInt64(num)
		q.SetInt64(den)
		tr.QuoRem(c.Mul(a.Rsh(&a, point), &p), &q, &rest)
		ti.QuoRem(c.Mul(b.Rsh(&b, point), &p), &q, &rest)
	}
	prec := point + growth
	return number{newFloat(prec).SetInt(&sr), newFloat(prec).SetInt(&si)}.shift(-int(point))
}

// diverges reports whether the asymptotic series in 1/u, with |u| = size, has
// no term small enough for that many bits.
func diverges(size float64, bits uint) bool { return size < float64(bits+32)*math.Ln2 }

// asymptotic returns Σ (2n-1)!!/(2u)ⁿ.
func asymptotic(u number, bits uint) number {
	return sum(u.round(bits+guard).inverse(), bits, 0, func(n int64) (p, q int64) { return 2*n - 1, 2 })
}

// exp returns e^u to that many bits of its modulus. The real part of u is first
// clamped to ±3000: no factor that meets the result brings it back from so far
// outside the range of float64.
func exp(u number, bits uint) number {
	v := number{u.re, reduce(u.im, bits+guard)}.round(bits + guard)
	if re, _ := v.re.Float64(); math.Abs(re) > 3000 {
		v.re.SetFloat64(math.Copysign(3000, re))
	}
	halvings := max(v.exponent()+3, 0)
	e := sum(v.shift(-halvings), bits+uint(halvings), 0, func(n int64) (p, q int64) { return 1, n })
	for range halvings {
		e = e.mul(e)
	}
	return e
}

// reduce returns the angle less its whole turns, within about 2^-bits.
func reduce(angle *big.Float, bits uint) *big.Float {
	prec := bits + uint(max(angle.MantExp(nil), 0))
	turn := newFloat(prec).Set(constantsTo(prec).pi)
	turn.SetMantExp(turn, 1)
	turns, _ := newFloat(prec).Quo(angle, turn).Int(nil)
	return newFloat(prec).Sub(angle, turn.Mul(turn, newFloat(prec).SetInt(turns)))
}

// Angle returns the exact product of up to three finite factors, less its whole
// turns, for a phase that overflows float64.
func Angle(factors ...float64) float64 {
	product := newFloat(3 * 53).SetInt64(1)
	for _, f := range factors {
		product.Mul(product, big.NewFloat(f))
	}
	angle, _ := reduce(product, 128).Float64()
	return angle
}
