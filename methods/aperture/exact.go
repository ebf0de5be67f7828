package aperture

import (
	"errors"
	"math"

	"github.com/runexp/runexp/internal/dd"
	"github.com/runexp/runexp/internal/gauss"
	"github.com/runexp/runexp/methods/faddeeva"
)

func (s *scene) exact() (Result, error) {
	if err := s.check(); err != nil {
		return Result{}, err
	}
	amplitude, uniform := s.uniform()
	var field complex128
	switch axes := s.axes(); {
	case !uniform:
		return Result{}, errors.New("no closed form exists for an illumination that varies; use aperture.auto")
	case s.isCircle() && s.Model == Fraunhofer:
		field = s.field(complex(s.airy(), 0))
	case s.isCircle() && s.X == 0 && s.Y == 0:
		// 1 - exp(iθ) for the phase θ at the rim, in a form that does not cancel.
		half := s.phaseAt(dd.Product(s.Radius, s.Radius)).Times(0.5).Cis()
		field = complex(0, -2*imag(half)) * half
	case s.isCircle():
		return Result{}, errors.New("no closed form exists off the axis of a circle, except in the fraunhofer model; use aperture.auto")
	case s.Model == Fraunhofer:
		field = s.field(complex(axes[0].sinc()*axes[1].sinc(), 0))
	case s.Model == Fresnel:
		field = s.field(axes[0].fresnel()*axes[1].fresnel()) * s.centreFactor()
	default:
		return Result{}, errors.New("no closed form exists for a rectangle in the huygens model; use aperture.auto")
	}
	return Result{Field: amplitude * field}.checked()
}

// airy is the Fraunhofer integral over a circle: its area times 2 J₁(v)/v.
func (s *Setup) airy() float64 {
	area := math.Pi * s.Radius * s.Radius
	v := s.phaseAt(dd.Hypot(dd.Of(s.X), dd.Of(s.Y)).Times(s.Radius)).Abs()
	if v.Hi < 1e-8 {
		return area
	}
	// Past the first few rings, J₁' is J₀ and J₀' is -J₁ to the accuracy that the low part needs.
	sin, cos := math.Sincos(v.Lo)
	j1 := math.J1(v.Hi)
	return 2 * area * (j1*cos + (math.J0(v.Hi)-j1/v.Hi)*sin) / v.Hi
}

// sinc is the Fraunhofer integral along the axis.
func (a *axis) sinc() float64 {
	theta := a.exactTheta(a.HalfWidth)
	if math.Abs(theta.Hi) < 1e-8 {
		return 2 * a.HalfWidth
	}
	return 2 * a.HalfWidth * imag(theta.Cis()) / theta.Hi
}

// fresnel is the Fresnel integral along the axis. Each edge adds the tail of
// exp(it²) beyond it, which is exp(it²) times a smooth multiple of w(t√i).
func (a *axis) fresnel() complex128 {
	rate, _ := a.rateAt(0)
	half := a.HalfWidth
	if rate*half*(half+2*math.Abs(a.X)) < 1 {
		return a.shortFresnel()
	}
	const rootI = (1 + 1i) / math.Sqrt2
	var sum complex128
	var sides float64
	for _, end := range [2]float64{-1, 1} {
		t := math.Sqrt(rate) * (end*half - a.X)
		side := math.Copysign(1, t)
		sum -= complex(end*side, 0) * faddeeva.W(rootI*complex(math.Abs(t), 0)) * a.exactTheta(end*half).Cis()
		sides += end * side
	}
	if sides != 0 { // the screen point faces the aperture
		sum += 2 * a.exactTheta(a.X).Cis()
	}
	return sum * rootI * complex(math.Sqrt(math.Pi/rate)/2, 0)
}

// shortFresnel serves where the two tails would cancel. The phase is then below a
// radian, and a short Gauss rule is exact to rounding.
func (a *axis) shortFresnel() (sum complex128) {
	t, w := gauss.Legendre(16)
	for j := range t {
		sum += complex(a.HalfWidth*w[j], 0) * dd.Of(a.theta(a.HalfWidth*t[j])).Cis()
	}
	return sum
}
