// Package dipole gives the electric and magnetic field of a short dipole over
// plane ground. Units are SI, the time factor is exp(+iωt), and the ground fills
// z < 0. [Problem.Auto] is the method to use.
//
// A method that misses its tolerance returns its result together with an error
// that wraps [methods.ErrInaccurate].
package dipole

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/quick"
	"github.com/runexp/runexp/internal/spectral"
	"github.com/runexp/runexp/methods"
)

const (
	lightSpeed = 299792458
	mu0        = 1.25663706212e-6
	impedance0 = mu0 * lightSpeed
	eps        = 0x1p-53
)

// Problem is a dipole at (0, 0, Height) and a receiver at (X, Y, Z), in metres.
type Problem struct {
	Frequency float64       // Hz
	Electric  [3]complex128 // current moment, A·m
	// Magnetic is the magnetic current moment, V·m. That of a small loop with
	// current I and area A is iωμ₀IA.
	Magnetic [3]complex128
	Height   float64
	X, Y, Z  float64
	Ground   Ground
}

// Field is the total field at the receiver.
type Field struct {
	E, H       [3]complex128 // V/m and A/m, along x, y and z
	ErrE, ErrH float64       // estimates of the length of each error
	Evals      int           // evaluations of the ground's response, or terms of series
}

// Auto returns the field, with E and H each within the relative tolerance tol. It
// integrates along a path of descent, so its cost hardly depends on the distance.
func (p Problem) Auto(ctx context.Context, tol float64) (Field, error) {
	f, err := p.integrate(ctx, spectral.Descent, tol)
	if _, layered := p.Ground.(Layered); err == nil || !layered || ctx.Err() != nil {
		return f, err
	}
	// The echo of a very thick layer grows along that path, but not along the other.
	// Far out the other is slow, and worth trying only after a gross miss.
	size := cmplx.Abs(f.E[0]) + cmplx.Abs(f.E[1]) + cmplx.Abs(f.E[2])
	if math.Hypot(p.X, p.Y)*p.Frequency > 1000*lightSpeed && f.ErrE < 1e-7*size {
		return f, err
	}
	g, other := p.integrate(ctx, spectral.Lifted, tol)
	if other == nil || errors.Is(other, methods.ErrInaccurate) && (f.Evals == 0 || g.ErrE < f.ErrE) {
		g.Evals += f.Evals
		return g, other
	}
	return f, err
}

// Quadrature is [Problem.Auto] by quadrature along a path just above the real
// axis, with an extrapolated tail. Its cost and rounding error grow with distance.
func (p Problem) Quadrature(ctx context.Context, tol float64) (Field, error) {
	return p.integrate(ctx, spectral.Lifted, tol)
}

func (p Problem) integrate(ctx context.Context, method func(context.Context, *spectral.Problem) (spectral.Result, error), tol float64) (Field, error) {
	s, err := p.scene()
	if err != nil {
		return Field{}, err
	}
	res := s.images()
	if s.surface != nil {
		sum, err := method(ctx, s.problem(&res, tol))
		if err != nil {
			return Field{}, err
		}
		sum.Err = [2]float64{sum.Err[0] + res.Err[0], sum.Err[1] + res.Err[1]}
		res = sum
	}
	res.Blame(4*eps*min(s.r, exactPhase), &res.Value)
	return s.field(res, res.Err, tol)
}

// scene is a valid Problem in units of 1/k, turned so that the receiver has φ = 0.
// Its fields are (E, H) over (-iZ₀k²/4π, k²/4π) and over exp(-ir).
type scene struct {
	k, rho, z, h float64
	dz           float64    // z - h
	r, direct    float64    // from the image, and from the source
	cos, sin     float64    // of the azimuth
	wave, lead   complex128 // exp(-ir), and exp(i(r - direct)) - 1

	strength float64 // what the moments were divided by
	sources  []source
	surface  surface // nil if the images are the whole field
}

func (p *Problem) check() error {
	for _, v := range [...]float64{p.Frequency, p.Height, p.X, p.Y, p.Z} {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return errors.New("frequency, height, x, y and z must be finite")
		}
	}
	switch {
	case p.Frequency <= 0:
		return fmt.Errorf("frequency = %g Hz, but must be positive", p.Frequency)
	case p.Height < 0:
		return fmt.Errorf("height = %g m puts the source below ground", p.Height)
	case p.Z < 0:
		return fmt.Errorf("z = %g m puts the point below ground", p.Z)
	case p.X == 0 && p.Y == 0 && p.Z == p.Height:
		return errors.New("the point is on the source (x = y = 0, z = height), where the field is infinite")
	case p.Ground == nil:
		return errors.New("no ground is given")
	}
	return nil
}

func (p *Problem) scene() (*scene, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	k, rho := 2*math.Pi*p.Frequency/lightSpeed, math.Hypot(p.X, p.Y)
	ground, err := p.Ground.surface(k)
	if err != nil {
		return nil, err
	}
	air := 0.0
	if layers, ok := ground.(*stack); ok {
		air = layers.air
	}
	s := &scene{k: k, rho: k * rho, z: k * (p.Z + air), h: k * (p.Height + air), dz: k * (p.Z - p.Height), cos: 1, surface: ground}
	if rho > 0 {
		s.cos, s.sin = p.X/rho, p.Y/rho
	}
	s.r, s.direct = math.Hypot(s.rho, s.z+s.h), math.Hypot(s.rho, s.dz)
	if !(s.direct >= 1e-24 && s.r <= 1e12) {
		return nil, fmt.Errorf("the point is %.3g radians from the source and %.3g from its image, outside the limits 1e-24 and 1e12", s.direct, s.r)
	}
	s.setPhases(p, air)
	if err := s.setSources(p); err != nil {
		return nil, err
	}
	if layers, ok := ground.(*stack); ok && layers.bottom == 1 && len(layers.slabs) == 0 {
		s.surface = nil
		for i := range s.sources {
			s.sources[i].mirror = 0
		}
	}
	return s, nil
}

// field turns a result into SI units and judges the part held of its error.
func (s *scene) field(res spectral.Result, held [2]float64, tol float64) (Field, error) {
	unit := s.k * s.k / (4 * math.Pi) * s.strength
	f := Field{
		E:     s.cartesian(res.Value[:3], complex(0, -impedance0*unit)),
		H:     s.cartesian(res.Value[3:], complex(unit, 0)),
		ErrE:  res.Err[0] * impedance0 * unit,
		ErrH:  res.Err[1] * unit,
		Evals: res.Evals,
	}
	for i := range f.E {
		if sum := f.E[i] + f.H[i]; cmplx.IsNaN(sum) || cmplx.IsInf(sum) || unit < 1e-290 {
			return Field{}, errors.New("the field is beyond the range of float64")
		}
	}
	for g, size := range res.Value.Norms() {
		if !(held[g] <= tol*size) {
			return f, methods.Inaccurate("cancellation leaves %c a relative error near %.1e, above tol = %g", "EH"[g], held[g]/size, tol)
		}
	}
	return f, nil
}

func (s *scene) cartesian(v []complex128, unit complex128) [3]complex128 {
	unit *= s.wave
	return [3]complex128{
		unit * (quick.Scale(s.cos, v[0]) - quick.Scale(s.sin, v[1])),
		unit * (quick.Scale(s.sin, v[0]) + quick.Scale(s.cos, v[1])),
		unit * v[2],
	}
}
