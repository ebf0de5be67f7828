package dipole

import (
	"math"

	"github.com/runexp/runexp/internal/quick"
)

// fraction is c/(u + iη).
type fraction struct {
	c, eta complex128
	// doubt is the relative error of c if the values of η are rounded.
	doubt float64
}

// partialFractions expands Γ less its limit. Poles that coincide, or nearly, are
// replaced by a ring of simple ones: the trapezoid rule for Cauchy's integral
// round them. It is valid for an integral at the distance r.
func partialFractions(etas []complex128, r float64) (fractions []fraction) {
	const ringSize = 56 // the error falls by 2 with each
	done := make([]bool, len(etas))
	for i, eta := range etas {
		if done[i] {
			continue
		}
		// Shrink a disc until the poles are within a quarter of it or outside.
		disc, inside := min(quick.Abs(1+eta)/2, 2/r), 0
		for j := 0; j < len(etas); j++ {
			if d := quick.Abs(etas[j] - eta); d < disc && (done[j] || d > disc/4) {
				disc, j = d, -1
			}
		}
		for j := range etas {
			if !done[j] && quick.Abs(etas[j]-eta) <= disc/4 {
				done[j] = true
				inside++
			}
		}
		if inside == 1 {
			c, doubt := -2i*eta, 0.0
			for j, other := range etas {
				if j != i {
					c *= (other + eta) / (other - eta)
					doubt += 4 * eps * quick.Abs(eta) / (quick.Abs(other+eta) + eps*quick.Abs(eta))
				}
			}
			fractions = append(fractions, fraction{c, eta, doubt})
			continue
		}
		for j := range ringSize {
			offset := quick.Scale(disc/2, quick.Cis(2*math.Pi*(float64(j)+0.5)/ringSize))
			gamma := planeReflection(etas, -1i*(eta+offset))
			fractions = append(fractions, fraction{c: -1i * offset * gamma.plus / ringSize, eta: eta + offset})
		}
	}
	return fractions
}
