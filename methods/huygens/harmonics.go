package huygens

import (
	"math"
	"math/cmplx"
	"sort"

	"github.com/runexp/runexp/internal/bessel"
)

// negligible is the relative size at which a series of harmonics is cut.
const negligible = 1e-17

// harmonics is an outgoing wave, held as its Fourier series on a circle round its sources:
// unit × Σ (plus[m] exp(imφ) + minus[m] exp(-imφ)) Hₘ(kρ) / Hₘ(k radius), with minus[0] = 0.
// Unlike the coefficients of Hₘ(kρ) themselves, these stay in range.
type harmonics struct {
	radius, unit float64
	plus, minus  []complex128
	doubt        []float64 // the error of plus[m] and minus[m] together
	cause        string    // of the doubt
}

func newHarmonics(radius float64, order int) *harmonics {
	both := make([]complex128, 2*(order+1))
	return &harmonics{radius: radius, unit: 1, plus: both[:order+1], minus: both[order+1:], doubt: make([]float64, order+1)}
}

// size is the most that order m can add in any direction.
func (h *harmonics) size(m int) float64 { return cmplx.Abs(h.plus[m]) + cmplx.Abs(h.minus[m]) }

// outTo carries the series out to a larger circle, leaving behind the orders that die on the way.
func (h *harmonics) outTo(rho float64) *harmonics {
	floor := math.Log(1e-3 * negligible * hankelSize(rho) / hankelSize(h.radius))
	order := sort.Search(len(h.plus)-1, func(m int) bool {
		n := float64(m + 1)
		return logHankelBound(n, k*rho)-logHankelBound(n, k*h.radius) < floor
	})
	out := newHarmonics(rho, order)
	out.unit, out.cause = h.unit, h.cause
	inner := hankelSequence(h.radius, order)
	for m, outer := range hankelSequence(rho, order) {
		ratio := outer.Div(inner[m]).Complex()
		out.plus[m], out.minus[m], out.doubt[m] = h.plus[m]*ratio, h.minus[m]*ratio, h.doubt[m]*cmplx.Abs(ratio)
	}
	if order < len(h.plus)-1 {
		out.doubt[order] += math.Exp(floor) * float64(len(h.plus))
	}
	return out
}

// at sums the series on its own circle.
func (h *harmonics) at(phi float64) Result {
	phi = reduce(phi)
	var sum complex128
	var doubt, rounding, rms float64
	for m := len(h.plus) - 1; m >= 0; m-- {
		turn, size := cis(float64(m)*phi), h.size(m)
		sum += h.plus[m]*turn + h.minus[m]*cmplx.Conj(turn)
		doubt += h.doubt[m]
		rounding = math.Hypot(rounding, size*(8+float64(m)*(2+math.Abs(phi))))
		rms = math.Hypot(rms, size/math.Sqrt2)
	}
	r := Result{Value: scale(h.unit, sum), typical: h.unit * rms}
	r.blame(h.unit*3*eps*rounding, "rounding")
	r.blame(h.unit*doubt, h.cause)
	return r
}

// hankelSequence returns Hₘ⁽¹⁾(kρ) for m from 0 to order.
func hankelSequence(rho float64, order int) []bessel.Wide {
	h := make([]bessel.Wide, order+1)
	bessel.H1Sequence(h, complex(k*rho, 0))
	phase := turns(rho)
	for m := range h {
		h[m].Mant *= phase
	}
	return h
}

// hankelSize returns |H₀⁽¹⁾(kρ)|. No harmonic falls off more slowly than this one.
func hankelSize(rho float64) float64 {
	return math.Sqrt(abs2(Hankel.amplitude(complex(k*rho, 0))))
}

// logBesselBound estimates ln |Jₙ(z) exp(-Im z)| from above by Debye's form, for n >= 1 and z in the
// first quadrant. It follows the envelope where J oscillates.
func logBesselBound(n float64, z complex128) float64 {
	s := cmplx.Sqrt((complex(n, 0) - z) * (complex(n, 0) + z))
	exponent := real(s) - imag(z) - n*(math.Log(cmplx.Abs(complex(n, 0)+s))-math.Log(cmplx.Abs(z)))
	return exponent + logDebyeAmplitude(n, cmplx.Abs(s))
}

// logHankelBound does the same for |Hₙ⁽¹⁾(x)|.
func logHankelBound(n, x float64) float64 {
	s := math.Sqrt(math.Abs(n-x)) * math.Sqrt(n+x)
	if n <= x {
		return logDebyeAmplitude(n, s)
	}
	return n*(math.Log(n+s)-math.Log(x)) - s + logDebyeAmplitude(n, s)
}

// logDebyeAmplitude is ln √(2/πs), held at the turning point s = 0 to the Airy limit of about n^(-1/3).
func logDebyeAmplitude(n, s float64) float64 {
	s *= math.Pi / 2
	return -math.Log(max(s, math.Cbrt(n*n))) / 2
}
