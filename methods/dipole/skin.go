package dipole

import (
	"github.com/runexp/runexp/internal/quick"
	"github.com/runexp/runexp/internal/spectral"
)

// conductor is a surface whose reflection coefficients are (u - w)/(u + w), with a
// w for each polarisation that tends to a constant as the conductivity grows.
type conductor interface {
	// normal returns w at λ = 0, if the surface is of this kind.
	normal() (w [2]complex128, ok bool)
	// drift returns w less that, without cancellation.
	drift(n *spectral.Node) [2]complex128
}

// skin takes the first order in the skin depth out of the integrals. Just above a
// good conductor, E of a horizontal electric or a vertical magnetic dipole is of
// the second order, and would otherwise be lost in the rounding of the first.
type skin struct {
	conductor
	z, y complex128 // w at λ = 0, for TM and TE
	// both says that TM is expanded too: it is not once the ground wave has set in.
	both bool
}

// newSkin returns nil where nothing is to be gained.
func (s *scene) newSkin() *skin {
	c, ok := s.surface.(conductor)
	if !ok {
		return nil
	}
	w, ok := c.normal()
	u := quick.Abs(s.typical())
	if !ok || quick.Abs(w[te]) < 300*u {
		return nil
	}
	return &skin{c, w[tm], w[te], quick.Abs(w[tm]) < u/10}
}

func (sk *skin) serves(src *source) bool {
	return sk != nil && src.vertical == (src.own == te) && (src.mirror > 0) == (src.own == tm)
}

// remove takes 2u/y out of ΓTE + 1 and -2z/u out of ΓTM - 1, in the waves that make E.
func (sk *skin) remove(w *[2]waves, gamma *[2]reflection, n *spectral.Node) {
	d := sk.drift(n)
	rest := -gamma[te].plus * (n.U + d[te]) * quick.Inv(sk.y)
	w[te].j0[0], w[te].jq[0], w[te].j1[0] = rest*n.J0, rest*n.Jq, rest*n.Lambda*n.J1
	if sk.both {
		rest = gamma[tm].plus * (sk.z*(sk.z+d[tm]) - n.U*d[tm])
		w[tm].j0[2], w[tm].jq[2] = rest*n.J0, rest*n.Jq
	}
}

// restore adds the field of what remove took, from the integrals m for Γ = 1.
func (sk *skin) restore(dst *spectral.Vector, src *source, m *waves) {
	var w [2]waves
	c := 2 * quick.Inv(sk.y)
	w[te].j0[0], w[te].j1[0] = c*m.j0[1], c*m.j1[1]
	if sk.both {
		// Only the difference of the two jq counts, and in real ground zy = -1.
		w[tm].j0[2] = -2 * sk.z * m.j0[1]
		if c += 2 * sk.z; quick.Abs(c) < 32*eps*quick.Abs(sk.z) {
			c = 0
		}
	}
	w[te].jq[0] = c * m.jq[1]
	src.reflected(dst, &w[src.own], &w[1-src.own])
}
