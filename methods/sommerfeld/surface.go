package sommerfeld

import (
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/bessel"
	"github.com/runexp/runexp/internal/dd"
	"github.com/runexp/runexp/internal/quick"
	"github.com/runexp/runexp/internal/spherical"
)

// surfaceWave returns the residue at u = -iη, if the ray needs it, and its error.
func (im *image) surfaceWave() (complex128, float64) {
	if !im.surface || real(im.a) < -700 {
		return 0, 0
	}
	if im.reflected() {
		return im.regularSurfaceWave()
	}
	h, h1 := bessel.H201Scaled(quick.Scale(im.Rho, im.pole))
	if im.Bessel == 1 {
		h = h1 / im.pole
	}
	wave := -1i * math.Pi * h * cmplx.Exp(im.a) * im.wave()
	// The phase is taken from A while that is small. Further out it is worth
	// refining ρ√(1-η²), which a trapped wave carries undamped.
	phaseErr := 8 * eps * quick.Abs(im.a)
	if phaseErr > 1e-13 {
		wave = -1i * math.Pi * h * im.surfacePhase()
		phaseErr = 4 * eps * (math.Abs(real(im.a)) + im.Z*quick.Abs(im.Eta) + 8*eps*quick.Abs(im.a))
	}
	return wave, (phaseErr + 32*eps) * quick.Abs(wave)
}

// surfacePhase returns exp(iηZ - iρ√(1-η²)), with the root to twice the precision.
func (im *image) surfacePhase() complex128 {
	l, m := real(im.pole), imag(im.pole)
	a, b := real(im.Eta), imag(im.Eta)
	// One Newton step for λ² = 1 - η²
	re := dd.Product(b, b).Sub(dd.Product(l, l)).Plus(1).Hi + (m-a)*(m+a)
	correction := complex(re, -2*(a*b+l*m)) / (2 * im.pole)
	rest := quick.Scale(im.Rho, complex(0, m)+correction) - quick.Scale(im.Z, im.Eta)
	return dd.Product(-im.Rho, l).Cis() * cmplx.Exp(-1i*rest)
}

// regularSurfaceWave is the surface wave of I₁ together with the term that
// image.reflected leaves out, for small x = ρ√(1-η²).
func (im *image) regularSurfaceWave() (complex128, float64) {
	x, z := quick.Scale(im.Rho, im.pole), 1i*im.w0
	// -iπ H₁⁽²⁾(x) - 2/x, from the power series of J₁ and Y₁
	var hankel complex128
	term, log := x/2, 2*cmplx.Log(x/2)+complex(2*spherical.EulerGamma-1, math.Pi)
	for k := 1.0; k < 10; k++ {
		hankel -= term * log
		term = quick.Scale(-0.25/(k*(k+1)), term*x*x)
		log -= complex(1/k+1/(k+1), 0)
	}
	var rest complex128 // exp(z) - 1 - z
	for k := 26.0; k > 1; k-- {
		rest = quick.Scale(1/k, z*(1+rest))
	}
	a, b := hankel*cmplx.Exp(z)/im.pole, 2*z*rest/(x*im.pole)
	return im.wave() * (a + b), 16 * eps * (quick.Abs(a) + quick.Abs(b))
}
