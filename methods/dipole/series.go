package dipole

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/quick"
	"github.com/runexp/runexp/internal/spectral"
	"github.com/runexp/runexp/internal/spherical"
	"github.com/runexp/runexp/methods"
)

// Spherical returns the field over an impedance plane as the direct wave, the
// image, and the completed spherical-wave series for each η. Each series takes the
// given number of terms, or if that is 0 as many as it needs. With terms given,
// the error estimates include the terms left out, but only rounding is held to tol.
func (p Problem) Spherical(terms int, tol float64) (Field, error) {
	if terms < 0 || terms > spherical.MaxTerms {
		return Field{}, fmt.Errorf("terms = %d, but must be from 1 to %d", terms, spherical.MaxTerms)
	}
	s, err := p.scene()
	if err != nil {
		return Field{}, err
	}
	x := expansion{scene: s, terms: terms, closed: s.closedForms(), Result: s.images()}
	if s.surface != nil {
		ground, ok := s.surface.(interface{ impedances() plane })
		if !ok {
			return Field{}, errors.New(`the spherical-wave series needs ground = "impedance" or "pec"; dipole.auto takes any`)
		}
		for polarisation, etas := range ground.impedances() {
			x.expand(polarisation, etas)
		}
	}
	held := x.Err
	x.Err = [2]float64{held[0] + x.truncated.Err[0], held[1] + x.truncated.Err[1]}
	if terms == 0 {
		held = x.Err
	}
	f, err := s.field(x.Result, held, tol)
	if x.cutShort {
		err = methods.Inaccurate("%w", spherical.ErrCutShort)
	}
	return f, err
}

// expansion adds up the field of the partial fractions of Γ.
type expansion struct {
	*scene
	spectral.Result
	terms     int
	closed    waves
	truncated spectral.Result // for its Err
	cutShort  bool
}

// add adds the field of the waves of one polarisation, times weight(src). They
// have the given relative errors.
func (x *expansion) add(polarisation int, w *waves, weight func(*source) float64, rounding, truncation float64) {
	for i := range x.sources {
		src := &x.sources[i]
		var v spectral.Vector
		if src.own == polarisation {
			src.reflected(&v, w, &waves{})
		} else {
			src.reflected(&v, &waves{}, w)
		}
		c := weight(src)
		x.Value.AddScaled(c, &v)
		x.Blame(math.Abs(c)*(rounding+(8+2*x.r)*eps), &v)
		x.truncated.Blame(math.Abs(c)*truncation, &v)
	}
}

func (x *expansion) expand(polarisation int, etas []complex128) {
	// What Γ at infinity has over the image
	limit := float64(2*(len(etas)%2) - 1)
	x.add(polarisation, &x.closed, func(src *source) float64 {
		if src.own == polarisation {
			return limit - src.mirror
		}
		return limit + src.mirror
	}, 0, 0)
	for _, f := range partialFractions(etas, x.r) {
		before := x.Value
		x.addFraction(polarisation, f)
		if _, fitted := x.surface.(*pade); fitted {
			before.AddScaled(-1, &x.Value)
			x.Blame(f.doubt, &before)
		}
	}
}

// addFraction adds the field of Γ = c/(u + iη). A power of u in the numerator
// divides out into closed forms and the value at the pole.
func (x *expansion) addFraction(polarisation int, f fraction) {
	one := func(*source) float64 { return 1 }
	u, lambda2, m := -1i*f.eta, (1-f.eta)*(1+f.eta), &x.closed
	w := waves{
		j0:    [3]complex128{0, f.c * m.j0[0], f.c * (m.j0[1] + u*m.j0[0])},
		jq:    [3]complex128{0, f.c * m.jq[0], f.c * (m.jq[1] + u*m.jq[0])},
		j1:    [2]complex128{0, f.c * m.j1[0]},
		axial: f.c * (m.j0[1] + u*m.j0[0]),
	}
	x.add(polarisation, &w, one, 0, 0)
	// -∂I₀/∂ρ = (1 - η²) I₁ + Ge - iη Gm
	w.set(f.c, u, lambda2, 0, 0, quick.Scale(x.rho, m.jq[1]+u*m.jq[0]))
	x.add(polarisation, &w, one, 0, 0)

	rho := max(x.rho, 1e-10*x.r) // I₁/ρ is even in ρ
	for order := range 2 {
		sum := spherical.Completed(rho, x.z+x.h, f.eta, order, x.terms, 0)
		x.Evals += sum.Terms
		x.cutShort = x.cutShort || sum.CutShort
		value, size := sum.Value*cmplx.Conj(x.wave), cmplx.Abs(sum.Value)
		if order == 0 {
			w.set(f.c, u, lambda2, value, 0, 0)
		} else {
			w.set(f.c, u, lambda2, 0, quick.Scale(1/rho, value), quick.Scale(x.rho/rho, lambda2*value))
		}
		if size > 0 {
			x.add(polarisation, &w, one, sum.Rounding/size, sum.Truncation/size)
		}
	}
}
