package huygens

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"sort"

	"github.com/runexp/runexp/internal/bessel"
)

// Source is an outgoing wave: a [LineSource] or a *[Field].
type Source interface {
	// At returns the wave itself, with no beams.
	At(rho, phi float64) (Result, error)

	// asymptotic is At with each Hankel function replaced by its form for a large argument.
	asymptotic(rho, phi float64) (Result, error)
	// within checks that beams on c can stand for the source.
	within(c Circle) error
	// known checks that the wave is known at this distance.
	known(rho float64) error
	// harmonics returns those that matter from the distance reach outwards.
	harmonics(reach float64) (*harmonics, error)
}

// errUnsummable marks a sound problem for which a sum of beams is of no use in float64.
var errUnsummable = errors.New("the beams cannot be summed")

// LineSource radiates H₀⁽¹⁾(k × distance) from the point with polar coordinates Rho and Phi.
type LineSource struct{ Rho, Phi float64 }

// At returns the closed form.
func (s LineSource) At(rho, phi float64) (Result, error) { return s.wave(Hankel, rho, phi) }

func (s LineSource) asymptotic(rho, phi float64) (Result, error) { return s.wave(Ray, rho, phi) }

func (s LineSource) wave(model Model, rho, phi float64) (Result, error) {
	if err := errors.Join(s.check(), checkPolar(rho, phi)); err != nil {
		return Result{}, err
	}
	angle, slip := phi-s.Phi, 0.0
	if !(math.Abs(angle) <= math.Pi) {
		angle, slip = reduce(phi)-reduce(s.Phi), 8
	}
	// The distance is (far - near) + excess; the phase of the first part can be had exactly.
	far, near := max(rho, s.Rho), min(rho, s.Rho)
	mean := math.Sqrt(far) * math.Sqrt(near)
	chord := 2 * mean * math.Sin(angle/2)
	distance := math.Hypot(far-near, chord)
	if distance == 0 {
		return Result{}, errors.New("the point is on the line source, where the field is infinite")
	}
	excess := chord * (chord / (distance + (far - near)))
	r := Result{Value: model.amplitude(complex(k*distance, 0)) * turns(far) * turns(-near) * cis(k*excess)}
	r.typical = cmplx.Abs(r.Value)
	r.blame(r.typical*eps*(16+8*k*excess+slip*(k*near+min(mean/distance, 1/eps))), "rounding of the distance from the source")
	return r, nil
}

func (s LineSource) check() error {
	if math.IsNaN(s.Phi) || math.IsInf(s.Phi, 0) {
		return fmt.Errorf("source_phi is %g", s.Phi)
	}
	return checkSize("source_rho", s.Rho)
}

func (s LineSource) within(c Circle) error {
	if err := s.check(); err != nil {
		return err
	}
	if s.Rho > c.Radius {
		return fmt.Errorf("the source is outside the circle: source_rho = %g exceeds radius = %g", s.Rho, c.Radius)
	}
	if s.Rho > 0 && s.Rho == c.Radius && c.Beam == 0 {
		return fmt.Errorf("the source is on the circle: with beam = 0, source_rho must be less than radius = %g", c.Radius)
	}
	return nil
}

func (LineSource) known(float64) error { return nil }

// harmonics follows Graf's theorem: the coefficient of Hₘ(kρ) exp(imφ) is Jₘ(kρ₀) exp(-imφ₀).
func (s LineSource) harmonics(reach float64) (*harmonics, error) {
	if s.Rho == 0 {
		h := newHarmonics(1, 0)
		h.plus[0] = hankelSequence(1, 0)[0].Complex()
		return h, nil
	}
	z := complex(k*s.Rho, 0)
	floor := negligible * hankelSize(reach) * (1 - s.Rho/reach)
	order := sort.Search(maxOrder+1, func(m int) bool {
		n := float64(m + 1)
		return n > real(z) && logBesselBound(n, z)+logHankelBound(n, k*reach) < math.Log(floor)
	})
	if order > maxOrder {
		return nil, fmt.Errorf("%w: the source is so close to the circle, or so far from its centre, that the weights need over %d harmonics", errUnsummable, maxOrder)
	}
	j := make([]bessel.Wide, order+1)
	bessel.JSequence(j, z)
	h, phi := newHarmonics(reach, order), reduce(s.Phi)
	for m, hankel := range hankelSequence(reach, order) {
		f, turn := j[m].Mul(hankel).Complex(), cis(float64(m)*phi)
		h.plus[m] = f * cmplx.Conj(turn)
		if m > 0 {
			h.minus[m] = f * turn
		}
		h.doubt[m] = 2 * eps * (2 + real(z) + float64(m)*math.Abs(phi)) * cmplx.Abs(f)
	}
	h.doubt[order] += 2 * negligible * hankelSize(reach)
	h.cause = "rounding of the source's position"
	return h, nil
}
