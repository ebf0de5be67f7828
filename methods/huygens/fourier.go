package huygens

import (
	"math"
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
)

// transform replaces x by its discrete Fourier transform, Σ x[j] exp(-2πi jm/n), in time n log n for any n.
func transform(x []complex128) {
	n := len(x)
	rest := n
	for p := 2; p < 64; p++ {
		for rest%p == 0 {
			rest /= p
		}
	}
	if rest == 1 {
		fourier.NewCmplxFFT(n).Coefficients(x, x)
		return
	}
	// gonum's time is quadratic in a large prime factor. Bluestein's algorithm makes the transform a
	// convolution with a chirp, whose length we may choose.
	size := 1 << bits.Len(uint(2*n-2))
	a, b := make([]complex128, size), make([]complex128, size)
	for j := range x {
		chirp := cis(math.Pi * float64(int64(j)*int64(j)%int64(2*n)) / float64(n))
		b[j], b[(size-j)%size] = chirp, chirp
		a[j], x[j] = x[j]*cmplx.Conj(chirp), cmplx.Conj(chirp)
	}
	fft := fourier.NewCmplxFFT(size)
	fft.Coefficients(a, a)
	fft.Coefficients(b, b)
	for j := range a {
		a[j] *= b[j]
	}
	fft.Sequence(a, a)
	for j := range x {
		x[j] *= scale(1/float64(size), a[j])
	}
}
