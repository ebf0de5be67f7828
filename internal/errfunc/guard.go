package errfunc

import (
	"math"
	"slices"

	"github.com/runexp/runexp/internal/vector"
)

// AVX-512 must show that it gives the bits of AVX2. Many machines that run the tests
// lack it, so a fault in it could otherwise reach a user. Falling back changes no result.
func init() {
	vector.CheckAVX512(func() bool { return agree(vector.AVX512, vector.AVX2) })
}

// agree compares two paths on points that take every branch of the kernels.
func agree(path, other string) bool {
	var z []complex128
	for _, x := range []float64{0, 0.3, -1.7, 5.1, -12.3, 26.9, 3e5, -7e7} {
		for _, y := range []float64{0, 1e-3, -0.4, 2.9, -6.2, 11.5, -28, -9e7} {
			z = append(z, complex(x, y))
		}
	}
	a, b := make([]complex128, len(z)), make([]complex128, len(z))
	for _, form := range []*Form{nil, Plain, Normalized} {
		newBatch(path, form).run(a, z)
		newBatch(other, form).run(b, z)
		if !slices.EqualFunc(a, b, sameBits) {
			return false
		}
	}
	return true
}

func sameBits(a, b complex128) bool {
	return math.Float64bits(real(a)) == math.Float64bits(real(b)) && math.Float64bits(imag(a)) == math.Float64bits(imag(b))
}
