package wire

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/methods"
	"github.com/runexp/runexp/methods/roots"
)

// Convolution applies the method of [FFT] to any kernel K(u, s) on [-L, L] that
// is analytic in s.
type Convolution struct {
	// Kernel sets dst[j] to K(u[j], s). Each u[j] is real.
	Kernel     func(dst, u []complex128, s complex128)
	HalfLength float64 // L
	Samples    int
}

const maxKernelSamples = 1 << 17

// Zeros returns the zeros in s of (1/2L) ∫ K(u, s) exp(iπ harmonic u/L) du, with
// the integral taken by the trapezoidal rule. A zero's Err comes from doubling the
// samples; beyond 1e-4 of max(1/L, |s|), the error is [methods.ErrInaccurate].
func (c Convolution) Zeros(ctx context.Context, harmonic int, box roots.Box, search roots.Search) (roots.Result, error) {
	switch {
	case !(c.HalfLength > 0):
		return roots.Result{}, fmt.Errorf("the half length is %g, and must be positive", c.HalfLength)
	case c.Samples > maxKernelSamples:
		return roots.Result{}, fmt.Errorf("samples is %d, and the limit is %d", c.Samples, maxKernelSamples)
	case float64(c.Samples) <= 2*math.Abs(float64(harmonic)) || c.Samples < 2:
		return roots.Result{}, fmt.Errorf("too few samples: %d cannot hold harmonic %d, which needs more than two for each period", c.Samples, harmonic)
	}
	if err := box.Check(); err != nil {
		return roots.Result{}, err
	}
	coarse, fine := c.sampled(c.Samples, harmonic), c.sampled(2*c.Samples, harmonic)
	// Too few samples can also lose a zero, so compare the two rules all over the box.
	var change, size, kernelSize float64
	for k := range 16 {
		s := box.Lower + complex(real(box.Upper-box.Lower)*(float64(k%4)+0.37)/4, imag(box.Upper-box.Lower)*(float64(k/4)+0.61)/4)
		a, b := coarse.at(s), fine.at(s)
		if u, bad := fine.notFinite(); bad {
			return roots.Result{}, fmt.Errorf("the kernel is not finite at u = %g, s = %.4g", u, s)
		}
		change, size, kernelSize = change+cmplx.Abs(a-b), size+cmplx.Abs(b), kernelSize+fine.mean()
	}
	if size <= 1e-14*kernelSize {
		return roots.Result{}, fmt.Errorf("harmonic %d of the kernel is zero everywhere in the box", harmonic)
	}

	const budget = 1 << 27 // samples
	r, err := roots.Find(ctx, roots.Log(coarse.at), box, roots.Options{Search: search, Tol: 1e-6, MaxEvals: min(budget/c.Samples, 1e6)})
	if failed(err) {
		return r, err
	}
	var warning error
	if change > 0.01*size {
		warning = methods.Inaccurate("too few samples: doubling %d changes the coefficient by %.2g %%", c.Samples, 100*change/size)
	}
	for i, zero := range r.Zeros {
		// Near the zero the coefficient is C (s - zero)^m, and the finer rule shifts it.
		s, m, unit := zero.Value, float64(zero.Multiplicity), max(1/c.HalfLength, cmplx.Abs(zero.Value))
		h := max(1e-5*unit, 10*zero.Err)
		shift := h * math.Pow(cmplx.Abs(fine.at(s))/cmplx.Abs(coarse.at(s+complex(h, 0))), 1/m)
		r.Zeros[i].Err += 2 * shift
		if r.Evals += 2; !(2*shift <= 1e-4*unit) {
			warning = methods.Inaccurate("too few samples: doubling %d moves the zero near %.4g by %.1e", c.Samples, s, shift)
		}
	}
	return r, cmp.Or(warning, err)
}

// A sampledKernel is one Fourier coefficient of a kernel, as a function of s.
type sampledKernel struct {
	*transform
	kernel   func(dst, u []complex128, s complex128)
	u, value []complex128 // at both ends too
}

func (c Convolution) sampled(samples, harmonic int) *sampledKernel {
	k := &sampledKernel{newTransform(samples, harmonic), c.Kernel, make([]complex128, samples+1), make([]complex128, samples+1)}
	for j := range k.u {
		k.u[j] = complex(c.HalfLength*(float64(2*j-samples)/float64(samples)), 0)
	}
	return k
}

func (k *sampledKernel) at(s complex128) complex128 {
	k.kernel(k.value, k.u, s)
	n := copy(k.samples, k.value)
	k.samples[0] = (k.value[0] + k.value[n]) / 2 // periodic extension joins the ends
	return k.coefficient()
}

// notFinite returns a u at which the last values were not finite, if there is one.
func (k *sampledKernel) notFinite() (float64, bool) {
	for j, v := range k.value {
		if cmplx.IsNaN(v) || cmplx.IsInf(v) {
			return real(k.u[j]), true
		}
	}
	return 0, false
}

// mean returns the mean modulus of the last values.
func (k *sampledKernel) mean() (sum float64) {
	for _, v := range k.value {
		sum += cmplx.Abs(v)
	}
	return sum / float64(len(k.value))
}
