package huygens

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/bessel"
)

// Model is a formula for the field of one beam, at the complex distance D from its source.
type Model int

// The models. With C = √(2/iπ):
const (
	Hankel   Model = iota // H₀⁽¹⁾(kD), which is exact
	Ray                   // C exp(ikD) / √(kD)
	Paraxial              // the ray along the axis, times a Gaussian across it; zero behind the waist
)

func (m Model) check() error {
	if m < Hankel || m > Paraxial {
		return fmt.Errorf("there is no model %d", m)
	}
	return nil
}

// amplitude returns the beam's field without its factor exp(iz), at z = kD.
func (m Model) amplitude(z complex128) complex128 {
	if m == Hankel {
		h, _ := bessel.H101Scaled(z)
		return h
	}
	return (1 - 1i) / math.SqrtPi / cmplx.Sqrt(z)
}

// maxCoordinate is as far as the phase of one beam can be followed in Cartesian coordinates.
const maxCoordinate = 1e15

var errBeamOverflow = errors.New("the beam overflows")

// Beam returns exp(-kb) times the field at (x, y) of the source at (c.Radius + i c.Beam, 0): a beam
// along the x axis, with its waist at x = c.Radius. The factor keeps it in range for every b.
// The field jumps across the waist for |y| < b; there the value is the one in front.
func Beam(model Model, c Circle, x, y float64) (complex128, error) {
	v, err := beam(model, c, x, y, true)
	return v.Value, err
}

func beam(model Model, c Circle, x, y float64, scaled bool) (Result, error) {
	if err := errors.Join(model.check(), c.check()); err != nil {
		return Result{}, err
	}
	if !(math.Abs(x) <= maxCoordinate && math.Abs(y) <= maxCoordinate) {
		return Result{}, fmt.Errorf("x and y must be within %g of 0, not %g and %g", maxCoordinate, x, y)
	}
	along, b := x-c.Radius, c.Beam
	lost := (x - (along - (along - x))) - (c.Radius + (along - x)) // by rounding along

	// The field is amplitude(kD) exp(ik(path + excess)) exp(kb): path is real and may be huge.
	var d, phase, excess complex128
	switch r := math.Hypot(along, y); {
	case model == Paraxial && along < 0:
		return Result{}, nil
	case model == Paraxial:
		d = complex(along, -b)
		phase, excess = turns(along)*turns(lost), complex(y*y/2, 0)/d
	default:
		d, excess = complexDistance(along, y, b)
		phase = turns(r) * turns(hypotResidual(along, y, r, lost))
	}
	if d == 0 {
		return Result{}, errors.New("the point is on a singularity of the beam, at x = radius and y = ±beam")
	}
	exponent := complex(-k*imag(excess), k*real(excess))
	if !scaled {
		exponent += complex(k*b, 0)
		if model != Paraxial {
			exponent = complex(-k*imag(d), imag(exponent))
		}
	}
	value := bessel.Widen(model.amplitude(scale(k, d)) * phase).Mul(bessel.Exp(exponent)).Complex()
	if !finite(value) {
		return Result{}, fmt.Errorf("%w, at about exp(%.0f); set scaled = true", errBeamOverflow, real(exponent))
	}
	r := Result{Value: value, Beams: 1, typical: cmplx.Abs(value)}
	if value != 0 {
		r.blame(r.typical*eps*(16+8*cmplx.Abs(exponent)), "rounding of the phase")
	}
	return r, nil
}

// complexDistance returns D = √((x - ib)² + y²), and D - (√(x² + y²) - ib) without cancellation.
func complexDistance(x, y, b float64) (d, excess complex128) {
	size := max(math.Abs(x), math.Abs(y), b)
	if size == 0 {
		return 0, 0
	}
	_, exp := math.Frexp(size)
	size = math.Ldexp(1, exp) // a power of 2, so that y - b stays exact
	x, y, b = x/size, y/size, b/size
	d = cmplx.Sqrt(complex(x*x+(y-b)*(y+b), 2*b*math.Abs(x)))
	p, q := real(d), imag(d)
	if b > 0 {
		// p² - q² = x² + y² - b² and pq = b|x| give b² - q² = b²y² / (p² + b²).
		t := y * (b / math.Hypot(p, b))
		excess = complex(0, t*(t/(b+q)))
		if t != 0 {
			excess += complex(-t*(t/(p+math.Hypot(x, y))), 0)
		}
	}
	if x < 0 {
		return scale(size, d), scale(size, complex(real(excess), b+q))
	}
	return scale(size, cmplx.Conj(d)), scale(size, excess)
}

// hypotResidual returns √((x + dx)² + y²) - r, where r is the rounded √(x² + y²).
func hypotResidual(x, y, r, dx float64) float64 {
	if r < 1 {
		return 0
	}
	xx, yy, rr := float64(x*x), float64(y*y), float64(r*r)
	high := (max(xx, yy) - rr) + min(xx, yy)
	low := math.FMA(x, x, -xx) + math.FMA(y, y, -yy) - math.FMA(r, r, -rr)
	return (high + low + 2*x*dx) / (2 * r)
}
