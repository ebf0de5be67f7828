// Package huygens expands a two-dimensional outgoing wave into beams: line sources at a complex radius,
// spread evenly round a circle. It follows Ruan Yingzheng, "Complex Huygens wavelet expansion and its
// parameter selection", and adds exact weights for any source.
//
// Lengths are in wavelengths, so k = 2π, angles are in radians, and the time factor is exp(-iωt).
//
// A [Source] is a [LineSource] or a [Field] known on a circle. [NewExpansion] replaces it by a given
// number of beams, and [Auto] chooses that number for a tolerance. All are safe for concurrent use.
package huygens

import (
	"fmt"
	"math"
	"math/cmplx"
)

const (
	k   = 2 * math.Pi
	eps = 0x1p-53

	maxSize     = 1e9    // of a circle, a beam parameter or a source's offset
	maxDistance = 1e300  // keeps kρ finite
	minDistance = 1e-250 // keeps the squares of the terms finite
	maxSources  = 1 << 21
	maxOrder    = 1 << 19 // of a cylindrical harmonic
)

// Circle places the beams: each is a source at the complex radius Radius + i Beam, and points outwards.
// With Beam = 0 they are ordinary line sources.
type Circle struct{ Radius, Beam float64 }

func (c Circle) complexRadius() complex128 { return complex(c.Radius, c.Beam) }

// reach is the distance from the centre within which the expansion fails.
func (c Circle) reach() float64 { return math.Hypot(c.Radius, c.Beam) }

func (c Circle) check() error {
	if err := checkSize("radius", c.Radius); err != nil {
		return err
	}
	return checkSize("the beam parameter", c.Beam)
}

func (c Circle) checkPoint(rho, phi float64) error {
	if err := checkPolar(rho, phi); err != nil {
		return err
	}
	if reach := c.reach(); rho <= reach {
		return fmt.Errorf("the point is inside the expansion's radius: rho = %g must exceed |radius + i beam| = %g", rho, reach)
	}
	if rho < minDistance {
		return fmt.Errorf("rho is %g; the least is %g", rho, minDistance)
	}
	return nil
}

func checkSize(name string, v float64) error {
	if v < 0 {
		return fmt.Errorf("%s is negative: %g", name, v)
	}
	if !(v <= maxSize) {
		return fmt.Errorf("%s is %g; the limit is %g wavelengths", name, v, maxSize)
	}
	return nil
}

func checkPolar(rho, phi float64) error {
	if !(0 <= rho && rho <= maxDistance && math.Abs(phi) <= math.MaxFloat64) {
		return fmt.Errorf("rho must be from 0 to %g and phi finite, not %g and %g", maxDistance, rho, phi)
	}
	return nil
}

// Result is the field at one point.
type Result struct {
	Value complex128
	// Err estimates the absolute error. From [Expansion.At] it covers rounding and the sampling of a
	// Field, but not what the caller chose: the model, the number of sources, the span and the cut-off.
	Err float64
	// Sources is the number of beams round the circle, and Beams the number of those that were summed.
	Sources, Beams int

	evals   int
	typical float64 // the size of the field at this distance, which a null in one direction does not lower
	cause   string  // of most of Err

	fallback string // why Auto summed no beams
}

// blame adds a part to the error, and keeps its cause if it outweighs those before it.
func (r *Result) blame(err float64, cause string) {
	if err > r.Err {
		r.cause = cause
	}
	r.Err += err
}

// turns returns exp(ikρ), to rounding however large ρ is.
func turns(rho float64) complex128 { return cis(k * (rho - math.Round(rho))) }

// reduce brings an angle into [-π, π].
func reduce(phi float64) float64 {
	if math.Abs(phi) <= math.Pi {
		return phi
	}
	return math.Atan2(math.Sincos(phi))
}

func cis(x float64) complex128 { return cmplx.Rect(1, x) }

func scale(a float64, z complex128) complex128 { return complex(a*real(z), a*imag(z)) }

func abs2(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func finite(z complex128) bool { return !cmplx.IsNaN(z) && !cmplx.IsInf(z) }
