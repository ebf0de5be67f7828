package errfunc

import (
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/errfunc/exact"
)

// Form is a scaling of the Fresnel integral: that of exp(-iκt²) from 0 to x.
type Form struct {
	kappa, kappaLo float64
	root           float64 // √(κ/2)
	limit          float64 // the integral to +∞ is limit·(1-i)
}

// The forms with κ = 1 and κ = π/2.
var (
	Plain      = &Form{1, 0, math.Sqrt2 / 2, math.SqrtPi / math.Sqrt2 / 2}
	Normalized = &Form{math.Pi / 2, halfPiLo, math.SqrtPi / 2, 0.5}
)

// Integral returns weight times the integral from 0 to x. The weight goes in
// before anything can overflow.
func (f *Form) Integral(x complex128, weight float64) complex128 {
	a, b := real(x), imag(x)
	if f.kappa*(a*a+b*b) < 1 {
		return scale(x*Taylor(complex(-2*f.kappa*a*b, f.kappa*(a-b)*(a+b))), weight)
	}
	side := weight
	if !PlusSide(x) {
		a, b, side = -a, -b, -weight
	}
	limit := complex(side*f.limit, -side*f.limit)
	if cmplx.IsInf(x) && a >= 0 && b <= 0 {
		return limit
	}
	// With ζ = √(iκ) x, the integral is limit·(1 - exp(-ζ²) w(iζ)).
	var w complex128
	if math.Abs(a)+math.Abs(b) < 1e300 {
		w = upper(-(a+b)*f.root, (a-b)*f.root)
	} else {
		w = farField(-(a/4+b/4)*f.root, (a/4-b/4)*f.root) / 4
	}
	value := limit - f.Chirp(x, limit*w)
	if f == Normalized && cmplx.IsInf(value) && (math.Abs(a) < 1e-12*math.Abs(b) || math.Abs(b) < 1e-12*math.Abs(a)) {
		// The phase can be whole quarter turns, and one part overflow though it is lost beside the other.
		return scale(exact.Fresnel(x, true), weight)
	}
	return value
}

// PlusSide reports whether x is in the half plane -3π/4 < arg x <= π/4, where
// the integral's asymptotic expansion takes the plus sign.
func PlusSide(x complex128) bool {
	return real(x) > imag(x) || real(x) == imag(x) && real(x) > 0
}

// Chirp returns m·exp(-iκx²). A part overflows only if its true value does.
func (f *Form) Chirp(x, m complex128) complex128 {
	if !finite(x) {
		return cmplx.NaN()
	}
	a, b := real(x), imag(x)
	hi, lo := twoProduct(a, b)
	if hi < -expRange {
		return 0
	}
	if hi < expRange {
		hi, lo = f.timesKappa(2*hi, 2*lo)
	}
	return timesExp(m*f.phase(a, b), hi, lo)
}

func (f *Form) timesKappa(hi, lo float64) (float64, float64) {
	h, l := twoProduct(hi, f.kappa)
	return h, l + (lo*f.kappa + hi*f.kappaLo)
}

// phase returns exp(iκ(b²-a²)).
func (f *Form) phase(a, b float64) complex128 {
	switch {
	case a*a+b*b < 0x1p45:
		return cis(f.timesKappa(squaresDifference(b, a)))
	case f == Plain:
		return cisProduct(-1, a, a) * cisProduct(1, b, b)
	}
	return cis(f.timesKappa(twoSum(squareMod4(b), -squareMod4(a))))
}

// squareMod4 returns a² less a multiple of 4, within 4e-16.
func squareMod4(a float64) float64 {
	if math.Abs(a) >= 0x1p53 { // an even integer
		return 0
	}
	hi, lo := twoProduct(a, a)
	return (hi - 4*math.Round(hi/4)) + (lo - 4*math.Round(lo/4))
}
