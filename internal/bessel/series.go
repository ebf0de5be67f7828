package bessel

import (
	"math"
	"math/cmplx"
)

// polynomials holds two real polynomials, lowest degree first, that are evaluated together.
type polynomials [][2]float64

// at divides by the real quadratic with roots t and its conjugate, which takes half the work of
// Horner's rule in complex arithmetic.
func (p polynomials) at(t complex128) (a, b complex128) {
	x, y := real(t), imag(t)
	r, s := x+x, x*x+y*y
	var a1, a2, b1, b2 float64
	for k := len(p) - 1; k > 0; k-- {
		a1, a2 = p[k][0]-s*a2+r*a1, a1
		b1, b2 = p[k][1]-s*b2+r*b1, b1
	}
	return complex(p[0][0]+(x*a1-s*a2), y*a1), complex(p[0][1]+(x*b1-s*b2), y*b1)
}

// The power series in t = -z²/4 for orders 0 and 1: those of J, and those weighted by harmonic
// numbers that Y adds (DLMF 10.2.2 and 10.8.1).
var powerJ, powerY = func() (j, y polynomials) {
	const terms = 13 // 1/(12!)² is 4e-18, and |t| <= 1
	j, y = make(polynomials, terms), make(polynomials, terms)
	factorial, harmonic := 1.0, 0.0
	for k := range terms {
		next := float64(k + 1)
		j[k] = [2]float64{1 / (factorial * factorial), 1 / (factorial * factorial * next)}
		y[k] = [2]float64{harmonic * j[k][0], (harmonic + 0.5/next) * j[k][1]}
		factorial *= next
		harmonic += 1 / next
	}
	return j, y
}()

func seriesJ(z complex128) (j0, j1 complex128) {
	half := scale(0.5, z)
	j0, j1 = powerJ.at(-half * half)
	return j0, j1 * half
}

// seriesH holds in every quadrant, since the logarithm carries the cut.
func seriesH(z complex128) (h0, h1 complex128) {
	const eulerGamma = 0.57721566490153286061
	x, y := real(z), imag(z)
	var logAbs float64
	var inverse complex128
	if r2 := x*x + y*y; r2 > 1e-300 {
		logAbs, inverse = 0.5*math.Log(r2), scale(1/r2, cmplx.Conj(z))
	} else {
		const lift = 0x1p600 // brings subnormal numbers to full precision
		w := scale(lift, z)
		logAbs, inverse = math.Log(cmplx.Abs(w))-600*math.Ln2, scale(lift, 1/w)
	}
	log := complex(logAbs+(eulerGamma-math.Ln2), math.Atan2(y, x))
	half := scale(0.5, z)
	j0, j1 := seriesJ(z)
	s0, s1 := powerY.at(-half * half)
	y0, y1 := log*j0-s0, log*j1-s1*half-inverse
	return j0 + timesI(scale(2/math.Pi, y0)), j1 + timesI(scale(2/math.Pi, y1))
}
