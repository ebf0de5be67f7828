package quadrule

import (
	"math"
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
)

// lobatto returns the n Chebyshev-Lobatto nodes of [-1, 1], ascending and symmetric.
func lobatto(n int) []float64 {
	t := make([]float64, n)
	for j := range t {
		t[j] = math.Sin(math.Pi * float64(2*j-n+1) / float64(2*n-2))
	}
	return t
}

// clenshawCurtis returns the weights at those nodes: the Fourier transform of the
// integrals of the even Chebyshev polynomials.
func clenshawCurtis(n int) []float64 {
	cells := n - 1
	integrals := make([]complex128, cells)
	for m := range integrals {
		k := 2 * float64(min(m, cells-m))
		integrals[m] = complex(2/(1-k*k), 0)
	}
	w := make([]float64, n)
	for j, c := range transform(integrals)[:cells/2+1] {
		w[j] = real(c) / float64(cells)
		w[cells-j] = w[j]
	}
	w[0], w[cells] = w[0]/2, w[cells]/2
	return w
}

// transform is the discrete Fourier transform by Bluestein's convolution, since
// gonum's own takes quadratic time on a prime length.
func transform(x []complex128) []complex128 {
	n := len(x)
	size := 1 << bits.Len(uint(2*n-1))
	chirp, a, b := make([]complex128, n), make([]complex128, size), make([]complex128, size)
	for j := range x {
		chirp[j] = cmplx.Rect(1, math.Pi*float64(int64(j)*int64(j)%int64(2*n))/float64(n))
		a[j] = x[j] * cmplx.Conj(chirp[j])
		b[j], b[(size-j)%size] = chirp[j], chirp[j]
	}
	fft := fourier.NewCmplxFFT(size)
	fft.Coefficients(a, a)
	for j, c := range fft.Coefficients(b, b) {
		a[j] *= c
	}
	fft.Sequence(a, a)
	for j, c := range chirp {
		a[j] *= cmplx.Conj(c) / complex(float64(size), 0)
	}
	return a[:n]
}

// differentiation returns the Chebyshev differentiation matrix for those nodes, by rows.
func differentiation(n int) []complex128 {
	// The nodes' differences come from a product of sines, which does not cancel.
	sine := make([]float64, 2*n-1)
	for k := range n {
		sine[k] = math.Sin(math.Pi * float64(k) / float64(2*n-2))
		sine[2*n-2-k] = sine[k]
	}
	weight := func(j int) float64 {
		w := float64(1 - j%2*2)
		if j == 0 || j == n-1 {
			w /= 2
		}
		return w
	}
	d := make([]complex128, n*n)
	for i := range n {
		for j := range n {
			if j != i {
				gap := math.Copysign(2*sine[i+j]*sine[max(i-j, j-i)], float64(i-j))
				d[i*n+j] = complex(weight(j)/weight(i)/gap, 0)
				d[i*n+i] -= d[i*n+j]
			}
		}
	}
	return d
}
