package dipole

import (
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/dd"
	"github.com/runexp/runexp/internal/quick"
	"github.com/runexp/runexp/internal/spectral"
)

// radial holds the factors of a dipole's field in free space, without the phase:
// E = a p + b (p·d) d and H = c d×p at the offset d. l is a + b|d|², which has no 1/r.
type radial struct{ a, b, c, l complex128 }

// newRadial takes the powers 1/r to 1/r⁵, or differences of them.
func newRadial(p [5]float64) radial {
	return radial{complex(p[0]-p[2], -p[1]), complex(3*p[4]-p[2], 3*p[3]), complex(-p[2], -p[1]), complex(2*p[2], 2*p[1])}
}

func inversePowers(r float64) (p [5]float64) {
	p[0] = 1 / r
	for m := 1; m < len(p); m++ {
		p[m] = p[m-1] / r
	}
	return p
}

// plus returns x + c y.
func (x radial) plus(c complex128, y radial) radial {
	return radial{x.a + c*y.a, x.b + c*y.b, x.c + c*y.c, x.l + c*y.l}
}

// images returns the field of the sources and of their mirror images. Near the
// ground the two all but cancel, so they are combined by way of their difference.
func (s *scene) images() spectral.Result {
	near, far := inversePowers(s.direct), inversePowers(s.r)
	var gain [5]float64 // near - far
	gain[0] = s.shortcut() * near[0] * far[0]
	for m := 1; m < len(gain); m++ {
		gain[m] = gain[m-1]*near[0] + gain[0]*far[m-1]
	}
	direct, image := newRadial(near), newRadial(far)
	difference := newRadial(gain).plus(s.lead, direct)

	var res spectral.Result
	for i := range s.sources {
		src := &s.sources[i]
		// The source and its image are the difference plus so many of the image's
		// factors, weighted by the powers 0, 1 and 2 of the vertical offset.
		extra := [3]float64{0, -2 * s.h, -4 * s.z * s.h}
		if src.vertical == (src.mirror > 0) {
			extra = [3]float64{2, 2 * s.z, 2 * (s.z*s.z + s.h*s.h)}
		}
		var pair, alone spectral.Vector
		if src.mirror == 0 {
			difference, extra = radial{}.plus(1+s.lead, direct), [3]float64{}
		}
		src.free(&pair, s.rho, difference, [3]float64{1, s.dz, s.dz * s.dz})
		src.free(&alone, s.rho, image, extra)
		res.Blame(16*eps, &pair)
		res.Blame(16*eps, &alone)
		res.Value.AddScaled(1, &pair)
		res.Value.AddScaled(1, &alone)
		if s.shortcut() > 1 {
			src.free(&pair, s.rho, direct, [3]float64{1, s.dz, s.dz * s.dz})
			res.Blame(4*eps*min(s.shortcut(), exactPhase), &pair)
		}
	}
	return res
}

// free adds the field of src in free space; dz holds the powers of the vertical offset.
func (src *source) free(dst *spectral.Vector, rho float64, f radial, dz [3]float64) {
	l, cross := quick.Scale(dz[0], f.l), quick.Scale(rho*dz[1], f.b)
	up, out := quick.Scale(dz[1], f.c), quick.Scale(rho*dz[0], f.c)
	src.add(dst, [3]complex128{
		src.rho*(l-quick.Scale(dz[2], f.b)) + src.z*cross,
		src.phi * quick.Scale(dz[0], f.a),
		src.rho*cross + src.z*(l-quick.Scale(rho*rho*dz[0], f.b)),
	}, [3]complex128{-src.phi * up, src.rho*up - src.z*out, src.phi * out})
}

// shortcut is r less the distance from the source.
func (s *scene) shortcut() float64 { return 4 * s.z * s.h / (s.r + s.direct) }

// exactPhase is the phase beyond which float64 is not trusted with it.
const exactPhase = 100

func (s *scene) setPhases(p *Problem, air float64) {
	s.wave, s.lead = quick.Cis(-s.r), quick.Expm1(complex(0, s.shortcut()))
	if s.r > exactPhase {
		s.wave = p.travel(p.Height, 2*air)
	}
	if s.shortcut() > exactPhase {
		s.lead = p.travel(-p.Height, 0)*cmplx.Conj(s.wave) - 1
	}
}

// travel returns exp(-ikR) for R² = X² + Y² + (Z + h + d)², in double-double.
func (p *Problem) travel(h, d float64) complex128 {
	k := dd.Pi().Times(2 * p.Frequency).Over(lightSpeed)
	return dd.Hypot(dd.Hypot(k.Times(p.X), k.Times(p.Y)), k.Mul(dd.Sum(p.Z, h).Plus(d))).Neg().Cis()
}

// closedForms returns the integrated waves for Γ = 1.
func (s *scene) closedForms() waves {
	z, f := s.z+s.h, newRadial(inversePowers(s.r))
	half := max(spectral.Gap(s.rho, z)/2, 1e-100)
	q := quick.Scale(math.Sin(half)/half/(s.r+z), quick.Cis(half))
	return waves{
		j0:    [3]complex128{complex(1/s.r, 0), quick.Scale(-z, f.c), f.c + quick.Scale(z*z, f.b)},
		jq:    [3]complex128{q, 1i*q + complex(1/(s.r*(s.r+z)), 0), -f.c - q},
		j1:    [2]complex128{quick.Scale(-s.rho, f.c), quick.Scale(s.rho*z, f.b)},
		axial: f.l - quick.Scale(s.rho*s.rho, f.b),
	}
}
