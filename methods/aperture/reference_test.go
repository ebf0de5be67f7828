package aperture

import (
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/dd"
	"github.com/runexp/runexp/internal/gauss"
)

// The references here share none of Auto's geometry.

// dense is composite Gauss-Legendre quadrature on that many cells.
func dense(f func(float64) complex128, a, b float64, cells int) (sum complex128) {
	t, w := gauss.Legendre(20)
	half := (b - a) / float64(2*cells)
	for c := range cells {
		for j := range t {
			sum += complex(w[j]*half, 0) * f(a+half*(float64(2*c+1)+t[j]))
		}
	}
	return sum
}

// wave is exp(ik(ρ - Z)) and ρ, straight from the model's definition.
func wave(s Setup, x, y float64) (complex128, float64) {
	dx, dy, z := dd.Sum(s.X, -x), dd.Sum(s.Y, -y), s.Distance
	square := dx.Mul(dx).Add(dy.Mul(dy))
	path, rho := square.Over(2*z), z
	switch s.Model {
	case Fraunhofer:
		path = dd.Product(s.X, x).Add(dd.Product(s.Y, y)).Over(-z)
	case Huygens:
		exact := square.Add(dd.Product(z, z)).Sqrt()
		path, rho = exact.Plus(-z), exact.Hi
	}
	return path.Over(s.Wavelength).Mul(dd.Pi()).Times(2).Cis(), rho
}

// bruteForce sums the double integral, over a circle in polar coordinates.
func bruteForce(s Setup, light func(x, y float64) complex128, cells int) complex128 {
	f := func(x, y float64) complex128 {
		e, rho := wave(s, x, y)
		return light(x, y) * e / complex(0, s.Wavelength*rho)
	}
	if s.Radius > 0 {
		return dense(func(r float64) complex128 {
			return complex(r, 0) * dense(func(t float64) complex128 { return f(r*math.Cos(t), r*math.Sin(t)) }, 0, 2*math.Pi, 3*cells)
		}, 0, s.Radius, cells)
	}
	return dense(func(x float64) complex128 {
		return dense(func(y float64) complex128 { return f(x, y) }, -s.HalfHeight, s.HalfHeight, cells)
	}, -s.HalfWidth, s.HalfWidth, cells)
}

// edgeWave is the field under uniform light in the Fresnel and Huygens models, as
// the mean of 1 - exp(ik(ρ - Z)) over the angle that the rim subtends at the foot.
func edgeWave(s Setup, cells int) (sum complex128) {
	foot := complex(s.X, s.Y)
	term := func(z, tangent complex128) complex128 {
		e, _ := wave(s, real(z), imag(z))
		return (1 - e) * complex(imag(tangent/(z-foot))/(2*math.Pi), 0)
	}
	if s.Radius > 0 {
		return dense(func(t float64) complex128 { return term(cmplx.Rect(s.Radius, t), 1i*cmplx.Rect(s.Radius, t)) }, 0, 2*math.Pi, 4*cells)
	}
	c := complex(s.HalfWidth, s.HalfHeight)
	corners := []complex128{c, -cmplx.Conj(c), -c, cmplx.Conj(c), c}
	for i, to := range corners[1:] {
		side := to - corners[i]
		sum += dense(func(t float64) complex128 { return term(corners[i]+complex(t, 0)*side, side) }, 0, 1, cells)
	}
	return sum
}
