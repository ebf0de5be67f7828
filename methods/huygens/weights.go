package huygens

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/bessel"
)

// resonanceWidth is how near kρs must be to a zero of Jₘ for real sources to be refused. From there
// outwards, the error estimate tells what the resonance costs.
const resonanceWidth = 1e-8

// spectrum is the Fourier series of the weight function, 2π exp(kb) Φ(φ) = Σ aₘ exp(imφ + kb) / Jₘ(kρ̃),
// for the wave Σ aₘ Hₘ(kρ) exp(imφ). It does not depend on the number of beams.
type spectrum struct {
	source      Source
	circle      Circle
	unit        float64      // multiplies everything below
	plus, minus []complex128 // orders m and -m
	total       float64      // of their moduli
	j0          complex128   // J₀(kρ̃) exp(-kb)

	// These are in units of |H₀(kρ)|, and hold at every distance that the spectrum was made for.
	typical     float64 // at most the wave's root mean square
	doubt       float64 // from the source
	sensitivity float64 // to the rounding of kρ̃ and of an angle

	doubtCause, roundingCause string
}

// newSpectrum serves the points from the distance reach outwards.
func newSpectrum(source Source, c Circle, reach float64) (*spectrum, error) {
	h, err := source.harmonics(reach)
	if err != nil {
		return nil, err
	}
	order := len(h.plus) - 1
	s := &spectrum{source: source, circle: c, unit: h.unit, doubtCause: h.cause}
	for _, d := range h.doubt {
		s.doubt += d
	}
	for order > 0 && h.size(order) == 0 {
		order--
	}
	s.plus, s.minus = h.plus[:order+1], h.minus[:order+1]

	z := scale(k, c.complexRadius())
	j := make([]bessel.Wide, order+2)
	bessel.JSequence(j, z)
	s.j0 = j[0].Complex()
	s.roundingCause = "the beams cancel: use a smaller beam parameter, or a circle that suits the source"
	for m, hankel := range hankelSequence(h.radius, order) {
		size, n := h.size(m), float64(m)
		if size == 0 {
			continue
		}
		if z == 0 && m > 0 {
			return nil, errors.New("with radius = 0 and beam = 0 the sources are all at the centre, and cannot make a field that varies with phi")
		}
		ratio := j[m+1].Div(j[m]).Complex() // Jₘ′/Jₘ is m/z less this
		if n < real(z) && !(cmplx.Abs(ratio) < 1e4) {
			if c.Beam == 0 && !(cmplx.Abs(ratio) < 1/resonanceWidth) {
				return nil, fmt.Errorf("beam = 0 at a resonance of the circle: J_%d(k radius) = 0, so its sources cannot radiate that harmonic; change radius, or use beam > 0", m)
			}
			s.roundingCause = fmt.Sprintf("the circle is close to a resonance, J_%d(k radius) = 0: change radius, or use a larger beam parameter", m)
		}
		// The term iz is the part of the phase that the beams share, and that cancels.
		s.sensitivity += eps * size * (8 + 8*n + 2*cmplx.Abs(complex(n, 0)+z*(1i-ratio)))
		s.typical = math.Hypot(s.typical, math.Sqrt(abs2(h.plus[m])+abs2(h.minus[m]))/cmplx.Abs(hankel.Complex()))
		gain := bessel.Widen(1).Div(hankel.Mul(j[m])).Complex()
		s.plus[m] *= gain
		s.minus[m] *= gain
		s.total += h.size(m)
	}
	if !(s.total < 1e100) {
		return nil, fmt.Errorf("%w in float64, since %s", errUnsummable, s.roundingCause)
	}
	size := hankelSize(h.radius)
	s.doubt, s.sensitivity = s.doubt/size, s.sensitivity/size
	return s, nil
}

// Expansion is a source replaced by a fixed number of beams. Its weights serve every point.
type Expansion struct {
	spectrum     *spectrum
	sources      int
	weights      []complex128 // (2π/M) exp(kb) Φ / unit; one for all, if they are equal
	largest, rms float64      // of the weights
}

// NewExpansion replaces source by that many beams on c, at the angles 2πj/sources.
func NewExpansion(source Source, c Circle, sources int) (*Expansion, error) {
	if sources < 1 || sources > maxSources {
		return nil, fmt.Errorf("sources must be from 1 to %d, not %d", maxSources, sources)
	}
	if err := checkProblem(source, c); err != nil {
		return nil, err
	}
	s, err := newSpectrum(source, c, c.reach())
	if err != nil {
		return nil, err
	}
	return s.expand(sources), nil
}

func checkProblem(source Source, c Circle) error {
	if err := c.check(); err != nil {
		return err
	}
	return source.within(c)
}

func (s *spectrum) expand(sources int) *Expansion {
	n := sources
	if len(s.plus) == 1 {
		n = 1
	}
	e := &Expansion{spectrum: s, sources: sources, weights: make([]complex128, n)}
	for m := range s.plus {
		e.weights[(n-m%n)%n] += s.plus[m]
		e.weights[m%n] += s.minus[m]
	}
	if n > 1 {
		transform(e.weights)
	}
	for j := range e.weights {
		e.weights[j] = scale(1/float64(sources), e.weights[j])
		e.largest = max(e.largest, abs2(e.weights[j]))
		e.rms += abs2(e.weights[j])
	}
	e.largest, e.rms = math.Sqrt(e.largest), math.Sqrt(e.rms/float64(n))
	return e
}

// Weight returns the amplitude of beam j, which is (2π/M) Φ(2πj/M) exp(kb) for M sources. The wave is the
// sum of these times the fields of [Beam], each turned to its angle.
func (e *Expansion) Weight(j int) complex128 { return scale(e.spectrum.unit, e.weight(j)) }

func (e *Expansion) weight(j int) complex128 {
	n := len(e.weights)
	if n == 1 {
		return e.weights[0]
	}
	if j %= n; j < 0 {
		j += n
	}
	return e.weights[j]
}

// paperWeight returns the paper's weight for a line source at the centre, over the exact one. Other sources
// get their exact weights times the same factor.
func (s *spectrum) paperWeight(rho float64, printed bool) complex128 {
	radius, b := s.circle.Radius, s.circle.Beam
	square, phase := complex(b, -radius), k*radius
	if printed {
		square, phase = square*(complex(rho-radius, b)/complex(rho-radius, -b)), -phase
	}
	return scale(2*math.Pi, cmplx.Sqrt(square)) * cis(phase) * s.j0
}
