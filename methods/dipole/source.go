package dipole

import (
	"errors"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/quick"
	"github.com/runexp/runexp/internal/spectral"
)

// The two polarisations. An electric dipole's own is TM, and a magnetic one's TE.
const (
	tm = iota
	te
)

// source is the horizontal or the vertical part of a dipole. By duality a
// magnetic one is an electric one with TM and TE, and E and H, exchanged.
type source struct {
	own         int // polarisation
	vertical    bool
	rho, phi, z complex128
	// mirror, ±1, is the reflection coefficient of the own polarisation that the
	// closed-form image stands for; the other's is its negative. Only the rest is
	// integrated, which is small where direct and reflected waves nearly cancel.
	// It is 0 in free space.
	mirror float64
}

// typical returns the u of the waves that carry most of the field.
func (s *scene) typical() complex128 {
	spread := math.Sqrt(0.5 / s.r)
	return complex(1/s.r+spread, (s.z+s.h)/s.r+spread)
}

func (s *scene) setSources(p *Problem) error {
	moments := [2][3]complex128{tm: p.Electric, te: p.Magnetic}
	for i := range 3 {
		moments[te][i] /= impedance0
		s.strength = max(s.strength, cmplx.Abs(moments[tm][i]), cmplx.Abs(moments[te][i]))
	}
	if !(s.strength >= 1e-200 && s.strength <= 1e200) {
		return errors.New("the moment must not be zero, and must lie between 1e-200 and 1e200")
	}
	u := s.typical()
	gamma := [2]reflection{tm: {plus: 2}, te: {minus: -2}}
	if s.surface != nil {
		gamma = s.surface.reflect(spectral.At(u))
	}
	for own, m := range moments {
		x, y, z := quick.Scale(1/s.strength, m[0]), quick.Scale(1/s.strength, m[1]), quick.Scale(1/s.strength, m[2])
		// The horizontal part's field is u² Γown + Γother.
		lean, other := real(gamma[own].plus+gamma[own].minus), real(gamma[1-own].plus+gamma[1-own].minus)
		if x != 0 || y != 0 {
			s.sources = append(s.sources, source{
				own: own, rho: quick.Scale(s.cos, x) + quick.Scale(s.sin, y), phi: quick.Scale(s.cos, y) - quick.Scale(s.sin, x),
				mirror: math.Copysign(1, quick.Abs2(u)*lean-other),
			})
		}
		if z != 0 {
			s.sources = append(s.sources, source{own: own, vertical: true, z: z, mirror: math.Copysign(1, lean)})
		}
	}
	return nil
}

// add adds to dst a field (e, h) that was worked out as if src were electric.
func (src *source) add(dst *spectral.Vector, e, h [3]complex128) {
	for i := range e {
		if src.own == tm {
			dst[i] += e[i]
			dst[i+3] += h[i]
		} else {
			dst[i] -= 1i * h[i]
			dst[i+3] -= 1i * e[i]
		}
	}
}

// waves holds, for one polarisation, Γuᵏ times J₀, J₁/(λρ) and λJ₁ for k = 0, 1, 2,
// and Γλ²J₀: either at a node or integrated.
type waves struct {
	j0, jq [3]complex128
	j1     [2]complex128
	axial  complex128
}

// set fills w for a single value of u; j1 includes λ.
func (w *waves) set(gamma, u, lambda2, j0, jq, j1 complex128) {
	j0, jq, j1 = gamma*j0, gamma*jq, gamma*j1
	uu := u * u
	*w = waves{[3]complex128{j0, u * j0, uu * j0}, [3]complex128{jq, u * jq, uu * jq}, [2]complex128{j1, u * j1}, lambda2 * j0}
}

// reflected adds the field of the two Hertz potentials of src.
func (src *source) reflected(dst *spectral.Vector, own, other *waves) {
	if src.vertical {
		src.add(dst, [3]complex128{src.z * own.j1[1], 0, src.z * own.axial}, [3]complex128{0, src.z * own.j1[0], 0})
		return
	}
	src.add(dst, [3]complex128{
		src.rho * (own.j0[2] - own.jq[2] + other.jq[0]),
		src.phi * (own.jq[2] + other.j0[0] - other.jq[0]),
		-src.rho * own.j1[1],
	}, [3]complex128{
		src.phi * (other.j0[1] - other.jq[1] - own.jq[1]),
		src.rho * (own.j0[1] - own.jq[1] - other.jq[1]),
		-src.phi * other.j1[0],
	})
}

// problem returns the integral of all six components, given the field of the
// images. They share each evaluation of the ground and of the Bessel functions.
func (s *scene) problem(images *spectral.Result, tol float64) *spectral.Problem {
	sk := s.newSkin()
	for i := range s.sources {
		if src := &s.sources[i]; sk.serves(src) {
			var v spectral.Vector
			closed := s.closedForms()
			sk.restore(&v, src, &closed)
			images.Value.AddScaled(1, &v)
			images.Blame(16*eps, &v)
		}
	}
	k := s.surface.singularities()
	k.Eval = func(dst *spectral.Vector, n *spectral.Node) {
		*dst = spectral.Vector{}
		gamma := s.surface.reflect(n)
		lambda2, j1 := n.Lambda*n.Lambda, n.Lambda*n.J1
		var w [2]waves
		for i := range s.sources {
			src := &s.sources[i]
			own, other := &w[src.own], &w[1-src.own]
			own.set(gamma[src.own].less(src.mirror), n.U, lambda2, n.J0, n.Jq, j1)
			if !src.vertical {
				other.set(gamma[1-src.own].less(-src.mirror), n.U, lambda2, n.J0, n.Jq, j1)
			}
			if sk.serves(src) {
				sk.remove(&w, &gamma, n)
			}
			src.reflected(dst, own, other)
		}
	}
	// Two more digits cost little, and keep a sweep smooth.
	return &spectral.Problem{Kernel: k, Rho: s.rho, Z: s.z + s.h, Known: images.Value, Cancels: sk != nil, Aim: tol / 100, Tol: tol}
}
