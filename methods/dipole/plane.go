package dipole

import (
	"math"

	"github.com/runexp/runexp/internal/quick"
	"github.com/runexp/runexp/internal/spectral"
)

// plane is an impedance plane: the values of η for each polarisation.
type plane [2][]complex128

// reflect evaluates Γ = -∏ (iη - u)/(iη + u) from the parts of the denominator
// that are odd and even in u. Repeated η are nothing special in this form.
func (p plane) reflect(n *spectral.Node) (gamma [2]reflection) {
	for i, etas := range p {
		gamma[i] = planeReflection(etas, n.U)
	}
	return gamma
}

func planeReflection(etas []complex128, u complex128) reflection {
	var odd, even, product complex128 = 0, 1, 1
	for _, eta := range etas {
		a := 1i * eta
		c := 1 / (taxicab(a) + taxicab(u))
		odd, even, product = quick.Scale(c, a*odd+u*even), quick.Scale(c, a*even+u*odd), quick.Scale(c, product*(a+u))
	}
	return newReflection(odd, even, product)
}

func taxicab(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }

func (p plane) singularities() spectral.Kernel {
	k := spectral.Kernel{Detail: 1}
	for _, etas := range p {
		for _, eta := range etas {
			k.Poles = append(k.Poles, -1i*eta)
		}
	}
	return k
}

func (p plane) impedances() plane { return p }

func (p plane) normal() (w [2]complex128, ok bool) {
	if len(p[tm]) != 1 || len(p[te]) != 1 {
		return w, false
	}
	return [2]complex128{1i * p[tm][0], 1i * p[te][0]}, true
}

func (plane) drift(*spectral.Node) [2]complex128 { return [2]complex128{} }
