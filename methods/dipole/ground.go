package dipole

import (
	"errors"
	"fmt"
	"math"

	"github.com/runexp/runexp/internal/quick"
	"github.com/runexp/runexp/internal/spectral"
)

const maxOrder, maxLayers = 8, 200

// Ground is a [PEC], an [Impedance], a [Fitted], a [HalfSpace] or a [Layered].
type Ground interface {
	surface(k float64) (surface, error)
}

// surface is a ground at one frequency.
type surface interface {
	// reflect returns the reflection coefficients, by polarisation.
	reflect(n *spectral.Node) [2]reflection
	singularities() spectral.Kernel
}

// reflection holds Γ + 1 and Γ - 1, each accurate when it is small.
type reflection struct{ plus, minus complex128 }

// newReflection returns Γ = (a - b)/sum, where sum is a + b.
func newReflection(a, b, sum complex128) reflection {
	inverse := quick.Scale(2, quick.Inv(sum))
	return reflection{a * inverse, -b * inverse}
}

// less returns Γ - sign, for sign = ±1.
func (g reflection) less(sign float64) complex128 {
	if sign > 0 {
		return g.minus
	}
	return g.plus
}

// PEC is a perfect conductor.
type PEC struct{}

func (PEC) surface(float64) (surface, error) { return nil, nil }

// Impedance is a plane with the generalised impedance conditions
//
//	∏ (∂/∂z - ikη) Ez = 0 over η in EtaE,   ∏ (∂/∂z - ikη) Hz = 0 over η in EtaM.
//
// Each list has from 1 to 8 values with Re η >= 0, which may repeat. With one
// value in EtaE, EtaM may be left out: it is then the reciprocal, which makes the
// Leontovich condition.
type Impedance struct{ EtaE, EtaM []complex128 }

func (g Impedance) surface(float64) (surface, error) {
	p := plane{tm: g.EtaE, te: g.EtaM}
	switch {
	case len(g.EtaE) == 0:
		return nil, errors.New("eta_e needs at least one value")
	case len(g.EtaM) == 0 && len(g.EtaE) > 1:
		return nil, errors.New("eta_m is needed too when eta_e has more than one value")
	}
	for i, name := range [...]string{tm: "eta_e", te: "eta_m"} {
		if len(p[i]) > maxOrder {
			return nil, fmt.Errorf("%s has %d values; the limit is %d", name, len(p[i]), maxOrder)
		}
		for _, eta := range p[i] {
			if real(eta) < 0 {
				return nil, fmt.Errorf("%s = %g is an active surface: its real part must not be negative", name, eta)
			}
			if !(quick.Abs(eta) <= 1e30) {
				return nil, fmt.Errorf("%s = %g is beyond the limit of 1e30", name, eta)
			}
		}
	}
	// An empty list gives Γ = -1, as an infinite η does.
	if len(g.EtaM) == 0 && quick.Abs(g.EtaE[0]) > 1e-60 {
		p[te] = []complex128{quick.Inv(g.EtaE[0])}
	}
	return p, nil
}

// HalfSpace is homogeneous ground, with the permeability of free space.
type HalfSpace struct {
	EpsR  float64 // relative permittivity, positive
	Sigma float64 // conductivity, S/m
}

// permittivity returns n², the complex relative permittivity.
func (g HalfSpace) permittivity(k float64) (complex128, error) {
	n2 := complex(g.EpsR, -g.Sigma*impedance0/k)
	switch {
	case !(g.Sigma >= 0):
		return 0, fmt.Errorf("the conductivity sigma = %g S/m must not be negative", g.Sigma)
	case !(g.EpsR > 0):
		return 0, fmt.Errorf("the permittivity eps_r = %g must be positive", g.EpsR)
	case !(quick.Abs(n2) >= 1e-12 && quick.Abs(n2) <= 1e50):
		return 0, fmt.Errorf("eps_r and sigma give the complex permittivity %.3g, outside the limits 1e-12 and 1e50", n2)
	}
	return n2, nil
}

func (g HalfSpace) surface(k float64) (surface, error) {
	n2, err := g.permittivity(k)
	return &stack{bottom: n2}, err
}

// Layer is a slab of ground.
type Layer struct {
	EpsR, Sigma float64 // as in a HalfSpace
	Thickness   float64 // m
}

// Layered is ground of up to 200 layers, the top one first. The last is a
// half-space, and its thickness is ignored.
type Layered []Layer

func (g Layered) surface(k float64) (surface, error) {
	if len(g) == 0 || len(g) > maxLayers {
		return nil, fmt.Errorf("layers has %d rows, but needs from 1 to %d", len(g), maxLayers)
	}
	s, loss := &stack{}, 0.0
	for i, l := range g {
		last := i == len(g)-1
		n2, err := HalfSpace{l.EpsR, l.Sigma}.permittivity(k)
		switch {
		case math.IsNaN(l.EpsR) || math.IsNaN(l.Sigma):
			err = errors.New("eps_r and sigma are both needed")
		case l.Thickness < 0:
			err = fmt.Errorf("thickness = %g m must not be negative", l.Thickness)
		case !last && !(k*l.Thickness <= 1e12):
			err = errors.New("every layer but the last needs a thickness, of at most 1e12 radians")
		}
		if err != nil {
			return nil, fmt.Errorf("layers, row %d: %w", i+1, err)
		}
		if s.bottom != 0 {
			continue
		}
		// Nothing comes back through an opaque layer, so that is as good as the last.
		if loss -= 2 * k * l.Thickness * imag(quick.Sqrt(n2)); last || loss > 90 {
			s.bottom = n2
		} else if n2 == 1 && len(s.slabs) == 0 {
			s.air += l.Thickness
		} else if l.Thickness > 0 {
			s.slabs = append(s.slabs, slab{n2, quick.Inv(n2), k * l.Thickness})
		}
	}
	for len(s.slabs) > 0 && s.slabs[len(s.slabs)-1].n2 == s.bottom {
		s.slabs = s.slabs[:len(s.slabs)-1]
	}
	return s, nil
}
