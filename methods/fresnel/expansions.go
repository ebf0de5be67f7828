package fresnel

import (
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/errfunc"
)

// Sum is the value of an expansion, with estimates of its two absolute errors.
// Value is NaN if the terms overflow.
type Sum struct {
	Value      complex128
	Terms      int     // how many were added
	Truncation float64 // from the terms left out
	Rounding   float64 // from the arithmetic
}

func overflowed(terms int) Sum { return Sum{cmplx.NaN(), terms, math.Inf(1), math.Inf(1)} }

// Series sums the paper's equation 5, f(x) = Σ (-i)ⁿ x²ⁿ⁺¹/((2n+1) n!), to that
// many terms, or if terms is 0 until they no longer matter. The largest term
// grows as exp(|x|²), and the rounding error with it.
func Series(x complex128, terms int, p Precision) Sum {
	x = p.complex(x)
	return p.sum(x, -timesI(p.mul(x, x)), terms, func(n float64) (num, den float64) { return 2*n - 1, n * (2*n + 1) })
}

// Parts sums the paper's equation 6, f(x) = x exp(-ix²) Σ (2ix²)ⁿ/(2n+1)!!,
// which comes from integrating by parts. terms is as for [Series].
func Parts(x complex128, terms int, p Precision) Sum {
	x = p.complex(x)
	s := p.sum(x, timesI(p.mul(x, x)), terms, func(n float64) (num, den float64) { return 2, 2*n + 1 })
	return p.timesChirp(s, x)
}

// Tail sums (1/2ix) Σ (-1)ⁿ (2n-1)!!/(2ix²)ⁿ, the asymptotic series of exp(ix²)
// times the integral from x to infinity (the paper's equation 10). It is cut at
// its smallest term, which is left out as in the paper's table 6, or sooner after
// that many terms if terms is not 0.
func Tail(x complex128, terms int, p Precision) Sum {
	if x = p.complex(x); cmplx.IsInf(x) {
		return overflowed(0)
	}
	inverse := p.complex(0.25 / complex(real(x)/4, imag(x)/4)) // quartered, so that the division cannot overflow
	// The terms fall while their ratio, (2n-1)/|2x²|, is below 1.
	toSmallest := max(int(math.Ceil(min(real(x)*real(x)+imag(x)*imag(x), 1e9)-0.5)), 1)
	if terms == 0 || terms > toSmallest {
		terms = toSmallest
	}
	u := timesI(p.mul(inverse, inverse))
	s := p.sum(p.ratio(-timesI(inverse), 1, 2), u, terms, func(n float64) (num, den float64) { return 2*n - 1, 2 })
	// Towards arg x = π/4 the terms line up, and about |x| of them are equally small.
	s.Truncation *= math.Sqrt(float64(s.Terms))
	return s
}

// Asymptotic returns ±(√π/2) exp(-iπ/4) - exp(-ix²) Tail(x), the paper's
// equations 7 and 8. The sign is plus for -3π/4 < arg x <= π/4.
func Asymptotic(x complex128, terms int, p Precision) Sum {
	s := p.timesChirp(Tail(x, terms, p), p.complex(x))
	limit := p.complex(math.SqrtPi / math.Sqrt2 / 2 * (1 - 1i))
	if !errfunc.PlusSide(x) {
		limit = -limit
	}
	s.Value = p.complex(limit - s.Value)
	s.Rounding += 2 * p.epsilon()
	return s
}

// Hybrid is the paper's method: [Series] where |x| < radius, else [Asymptotic].
// The paper takes a radius of 3, which suits Float32; 4.6 suits Float64.
func Hybrid(x complex128, radius float64, p Precision) Sum {
	if cmplx.Abs(x) < radius || x == 0 {
		return Series(x, 0, p)
	}
	return Asymptotic(x, 0, p)
}

// sum adds t₀ = first, tₙ = tₙ₋₁·u·num/den, where num, den = ratio(n). Once the
// terms are too small to change either part of the sum it stops, whatever terms asks.
func (p Precision) sum(first, u complex128, terms int, ratio func(n float64) (num, den float64)) Sum {
	var s Sum
	term, sizes := first, 0.0
	for shrink := 0.0; ; {
		s.Value = p.complex(s.Value + term)
		s.Terms++
		sizes += size(term)
		if math.IsInf(size(s.Value), 0) || cmplx.IsNaN(s.Value) {
			return overflowed(s.Terms)
		}
		last := term
		num, den := ratio(float64(s.Terms))
		term, shrink = p.mul(term, p.ratio(u, num, den)), size(u)*num/den
		// A term may touch one part alone, so two in a row must be lost.
		lost := term == 0 || shrink < 1 && p.complex(s.Value+term) == s.Value && p.complex(s.Value+last) == s.Value
		if lost || s.Terms == terms {
			break
		}
	}
	s.Truncation = 2 * cmplx.Abs(term)
	// The argument and each addition round, and the error of u enters the nth term n times.
	s.Rounding = p.epsilon()*(2*sizes+2*size(s.Value)) + p.epsilon()*5*size(u)*cmplx.Abs(s.Value)
	return s
}

// timesChirp multiplies s by exp(-ix²). The factor is exact for this x, so that
// the errors seen are the expansion's; the estimate allows for the rounding of x.
func (p Precision) timesChirp(s Sum, x complex128) Sum {
	if cmplx.IsNaN(s.Value) {
		return s
	}
	modulus := func(m float64) float64 { return math.Exp(math.Log(m) + 2*(real(x)*imag(x))) }
	r := size(x)
	s.Rounding = modulus(s.Rounding + min(5*p.epsilon()*(1+r*r), 2)*cmplx.Abs(s.Value))
	s.Truncation = modulus(s.Truncation)
	s.Value = p.complex(errfunc.Plain.Chirp(x, s.Value))
	return s
}
