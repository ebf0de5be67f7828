// Package aperture computes the diffraction of a plane wave by a rectangular or
// circular aperture. With k = 2π/λ, the field at the screen point (X, Y, Z) is
//
//	E = (k/2πi) ∬ A(x, y) exp(ik(ρ - Z))/ρ dx dy,   ρ² = Z² + (X-x)² + (Y-y)²
//
// or its Fresnel or Fraunhofer approximation.
package aperture

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/runexp/runexp/internal/dd"
	"github.com/runexp/runexp/internal/quadrule"
	"github.com/runexp/runexp/methods/oscillatory"
)

// Model is the treatment of the distance ρ from the aperture to the screen.
type Model int

// The models. Both approximations put 1/Z for 1/ρ.
const (
	Fraunhofer Model = iota // ρ = Z - (Xx + Yy)/Z
	Fresnel                 // ρ = Z + ((X-x)² + (Y-y)²)/2Z
	Huygens                 // ρ as it is
)

// Setup is an aperture, centred on the axis, and a point of the screen. All lengths are in one unit.
type Setup struct {
	Model      Model
	Wavelength float64
	Distance   float64 // Z
	X, Y       float64

	// A circle has a Radius, and a rectangle has the other two.
	HalfWidth, HalfHeight, Radius float64

	// Illumination is A; nil means 1. It should be smooth, since a feature that no
	// sample touches goes unnoticed.
	Illumination func(x, y float64) complex128
}

// Result is the field at the screen point, for an incident wave of amplitude 1
// and without the carrier exp(ikZ).
type Result struct {
	Field complex128
	Err   float64 // Auto's estimate of the field's absolute error; otherwise 0
	Evals int     // the number of points at which the integrand was evaluated
}

// Intensity returns |Field|².
func (r Result) Intensity() float64 {
	return real(r.Field)*real(r.Field) + imag(r.Field)*imag(r.Field)
}

// Auto integrates adaptively, until the intensity is within the relative tolerance
// tol. A dark point, where the terms cancel to 1e-12 of their size, is accepted too. If
// the tolerance is missed, the result is still set and the error matches methods.ErrInaccurate.
func (s Setup) Auto(ctx context.Context, tol float64) (Result, error) {
	return s.lit(nil).auto(ctx, tol)
}

// Fixed applies a rule with that many nodes along each axis. If Rectangle or
// Trapezoid aliases at the screen point, the result is still set and the error matches
// methods.ErrInaccurate.
func (s Setup) Fixed(ctx context.Context, rule oscillatory.Rule, nodes int) (Result, error) {
	return s.lit(nil).fixed(ctx, quadrule.Kind(rule), nodes)
}

// Exact returns the closed form under uniform illumination: for Fraunhofer's model,
// for Fresnel's with a rectangle, and for any on the axis of a circle.
func (s Setup) Exact() (Result, error) { return s.lit(nil).exact() }

func (s *Setup) check() error {
	type length struct {
		name  string
		value float64
	}
	lengths := []length{{"wavelength", s.Wavelength}, {"distance", s.Distance}, {"half width", s.HalfWidth}, {"half height", s.HalfHeight}}
	if s.isCircle() {
		lengths = append(lengths[:2], length{"radius", s.Radius})
	}
	// Within this range no square or product of lengths overflows or underflows.
	const least, most = 1e-60, 1e60
	for _, l := range lengths {
		switch {
		case !(l.value > 0):
			return fmt.Errorf("the %s must be positive, not %g", l.name, l.value)
		case l.value < least || l.value > most:
			return fmt.Errorf("the %s, %g, is outside the range from %g to %g", l.name, l.value, least, most)
		}
	}
	switch {
	case !(math.Abs(s.X) <= most && math.Abs(s.Y) <= most):
		return fmt.Errorf("the screen point (%g, %g) is not within %g of the axis", s.X, s.Y, most)
	case s.isCircle() && (s.HalfWidth != 0 || s.HalfHeight != 0):
		return errors.New("an aperture has a radius or a half width and half height, not both")
	case s.Model < Fraunhofer || s.Model > Huygens:
		return fmt.Errorf("there is no model %d", s.Model)
	}
	a, b := s.extent()
	const maxPhase = 1e20 // radians that extra precision still resolves to 1e-11
	reach := math.Hypot(math.Abs(s.X)+a, math.Abs(s.Y)+b)
	level := dd.Product(reach, reach)
	if s.Model == Fraunhofer {
		level = dd.Of(math.Abs(s.X)*a + math.Abs(s.Y)*b)
	}
	if phase := math.Abs(s.phaseAt(level).Hi); !(phase <= maxPhase) {
		return fmt.Errorf("the phase reaches %.3g radians, and the limit is %g; are all lengths in one unit?", phase, maxPhase)
	}
	return nil
}

func (s *Setup) isCircle() bool { return s.Radius != 0 }

// extent returns the half sides of the box round the aperture.
func (s *Setup) extent() (a, b float64) {
	if s.isCircle() {
		return s.Radius, s.Radius
	}
	return s.HalfWidth, s.HalfHeight
}

// contains allows for rounding, so that a node on the rim is inside.
func (s *Setup) contains(x, y float64) bool {
	if s.isCircle() {
		return x*x+y*y <= s.Radius*s.Radius*(1+8*epsilon)
	}
	return math.Abs(x) <= s.HalfWidth && math.Abs(y) <= s.HalfHeight
}

// field multiplies an integral, in which 1/ρ was taken as Z/ρ, by k/2πiZ.
func (s *Setup) field(integral complex128) complex128 {
	return integral * complex(0, -1/(s.Wavelength*s.Distance))
}

var errOverflow = errors.New("the intensity overflows")

func (r Result) checked() (Result, error) {
	if !finite(r.Intensity()) {
		return Result{}, errOverflow
	}
	return r, nil
}

const epsilon = 0x1p-52

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
