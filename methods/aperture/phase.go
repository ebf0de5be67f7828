package aperture

import (
	"math"

	"github.com/runexp/runexp/internal/dd"
)

// The phase k(ρ - Z) depends on a point of the aperture through one number, its
// level: Xx + Yy in Fraunhofer's model, and (X-x)² + (Y-y)² in the others.

func (s *Setup) wavenumber() dd.Float { return dd.Pi().Times(2).Over(s.Wavelength) }

// phaseAt returns the phase at a level. It can be 1e10 radians and more, hence the extra precision.
func (s *Setup) phaseAt(level dd.Float) dd.Float {
	var path dd.Float
	switch z := s.Distance; s.Model {
	case Fraunhofer:
		path = level.Over(-z)
	case Fresnel:
		path = level.Over(2 * z)
	default:
		path = level.Div(level.Add(dd.Product(z, z)).Sqrt().Plus(z))
	}
	return path.Mul(s.wavenumber())
}

// rateAt returns the derivative of phaseAt, and Z/ρ.
func (s *Setup) rateAt(level float64) (rate, falloff float64) {
	k, z := 2*math.Pi/s.Wavelength, s.Distance
	switch s.Model {
	case Fraunhofer:
		return -k / z, 1
	case Fresnel:
		return k / (2 * z), 1
	}
	rho := math.Sqrt(z*z + level)
	return k / (2 * rho), z / rho
}

// centreLevel is the level of the aperture's centre.
func (s *Setup) centreLevel() dd.Float {
	if s.Model == Fraunhofer {
		return dd.Float{}
	}
	return dd.Product(s.X, s.X).Add(dd.Product(s.Y, s.Y))
}

// centreFactor is exp(ik(ρ - Z)) at the aperture's centre. The phases below are relative to it.
func (s *Setup) centreFactor() complex128 { return s.phaseAt(s.centreLevel()).Cis() }

// relativePhase returns the phase at (x, y), and Z/ρ.
func (s *Setup) relativePhase(x, y float64) (theta, falloff float64) {
	k, z := 2*math.Pi/s.Wavelength, s.Distance
	if s.Model == Fraunhofer {
		return -k / z * (s.X*x + s.Y*y), 1
	}
	rise := x*(x-2*s.X) + y*(y-2*s.Y)
	if s.Model == Fresnel {
		return k / (2 * z) * rise, 1
	}
	rho := math.Sqrt(z*z + (s.X-x)*(s.X-x) + (s.Y-y)*(s.Y-y))
	return k * rise / (rho + math.Sqrt(z*z+s.X*s.X+s.Y*s.Y)), z / rho
}

// An axis is the line y = 0 of a setup, which may have been mirrored or turned to put it there.
type axis struct{ Setup }

func (s *Setup) axes() [2]axis {
	mirrored := *s
	mirrored.X, mirrored.Y, mirrored.HalfWidth, mirrored.HalfHeight = s.Y, s.X, s.HalfHeight, s.HalfWidth
	return [2]axis{{*s}, {mirrored}}
}

// linearised returns the axis whose phase is the tangent to this one's at x = 0.
func (a axis) linearised() axis {
	if a.Model == Huygens {
		a.Distance = math.Sqrt(a.Distance*a.Distance + a.X*a.X + a.Y*a.Y)
	}
	a.Model = Fraunhofer
	return a
}

func (a *axis) theta(x float64) float64 {
	theta, _ := a.relativePhase(x, 0)
	return theta
}

func (a *axis) exactTheta(x float64) dd.Float {
	if a.Model == Fraunhofer {
		return a.phaseAt(dd.Product(a.X, x))
	}
	rise := dd.Sum(x, -2*a.X).Times(x)
	if a.Model == Fresnel {
		return a.phaseAt(rise)
	}
	centre := a.centreLevel()
	return a.phaseAt(centre.Add(rise)).Sub(a.phaseAt(centre))
}

// slope is the derivative of theta at x + low.
func (a *axis) slope(x, low float64) float64 {
	gap := x - a.X + low
	rate, _ := a.rateAt(gap*gap + a.Y*a.Y)
	if a.Model == Fraunhofer {
		return rate * a.X
	}
	return 2 * rate * gap
}
