package wire

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
)

// A transform takes one Fourier coefficient of samples at u = L(2j/N - 1), j < N.
type transform struct {
	harmonic int
	samples  []complex128 // for the caller to fill; coefficient overwrites them
	fft      *fourier.CmplxFFT
	waves    []complex128 // in its place, if N has a large prime factor
}

func newTransform(samples, harmonic int) *transform {
	t := &transform{harmonic: harmonic, samples: make([]complex128, samples)}
	// gonum's FFT costs N times the largest prime factor of N.
	rest := samples
	for factor := 2; factor < 32; factor++ {
		for rest%factor == 0 {
			rest /= factor
		}
	}
	if rest == 1 {
		t.fft = fourier.NewCmplxFFT(samples)
		return t
	}
	t.waves = make([]complex128, samples)
	for j := range t.waves {
		t.waves[j] = cmplx.Rect(1, 2*math.Pi*float64(j*harmonic%samples)/float64(samples))
	}
	return t
}

// coefficient returns the mean of the samples times exp(iπ harmonic u/L).
func (t *transform) coefficient() complex128 {
	n := len(t.samples)
	var sum complex128
	if t.fft != nil {
		sum = t.fft.Sequence(t.samples, t.samples)[(t.harmonic+n)%n]
	}
	for j, wave := range t.waves {
		sum += wave * t.samples[j]
	}
	if t.harmonic%2 != 0 {
		sum = -sum
	}
	return scale(1/float64(n), sum)
}
