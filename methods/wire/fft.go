package wire

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/methods"
	"github.com/runexp/runexp/methods/roots"
)

// FFT is the method of Wu, Jiao and Wang. It treats Pocklington's equation as a
// periodic convolution on [-L, L], and takes pole n to be the zero near i n of
// the kernel's nth Fourier coefficient. These are not the physical poles.
//
// A pole's Err is its distance from that of [Coefficient]. If it exceeds 1e-5 of
// the pole, the samples are reported as too few.
type FFT struct {
	Thickness float64
	Samples   int // 0 chooses enough
}

const (
	maxSamples  = 1 << 21
	samplingTol = 1e-5
)

// Mode returns the pole of mode n >= 1.
func (f FFT) Mode(ctx context.Context, n int) (Result, error) {
	if err := checkMode(f.Thickness, n); err != nil {
		return Result{}, err
	}
	return f.solve(ctx, n, func(samples int) (complex128, int, error) {
		s := secant{ctx: ctx}
		pole, err := s.zero(f.function(samples, n), complex(0, float64(n)), harmonicReach/2)
		return pole.Value, s.evals, err
	})
}

// Poles lists the zero near ±i n of each coefficient that lies in box.
func (f FFT) Poles(ctx context.Context, box roots.Box, search roots.Search) (Result, error) {
	return eachHarmonic(f.Thickness, box, func(n int) (Result, error) {
		return f.solve(ctx, n, func(samples int) (complex128, int, error) {
			return searchHarmonic(ctx, f.series(samples, n), n, search)
		})
	})
}

// enough returns a number of samples that resolves both the kernel's peak, which
// is as wide as the radius, and the corner that periodic extension makes at u = L.
func (f FFT) enough(n int) float64 {
	return math.Exp2(math.Ceil(math.Log2(max(26/f.Thickness, 1024*float64(n)))))
}

// solve finds the zero of the sampled coefficient, and judges the sampling.
func (f FFT) solve(ctx context.Context, n int, find func(samples int) (zero complex128, evals int, err error)) (Result, error) {
	samples := f.Samples
	if samples == 0 {
		samples = int(min(f.enough(n), maxSamples))
	}
	if samples > maxSamples {
		return Result{}, fmt.Errorf("samples is %d, and the limit is %d", samples, maxSamples)
	}
	tooFew := fmt.Sprintf("too few samples: %d, where %.0f are enough for thickness %g and mode %d", samples, f.enough(n), f.Thickness, n)
	// With a spacing of two radii or more, the peak's aliases dwarf the coefficient.
	if samples <= 2*n || float64(samples)*f.Thickness < 2 {
		return Result{}, errors.New(tooFew)
	}
	zero, evals, err := find(samples)
	if errors.Is(err, errNoZero) {
		err = fmt.Errorf("%s; %w", tooFew, err)
	}
	if err != nil {
		return Result{Evals: evals}, err
	}
	limit, err := Coefficient{f.Thickness, 1e-11}.Mode(ctx, n)
	if err != nil {
		return Result{Evals: evals}, err
	}
	pole := Pole{zero, cmplx.Abs(zero-limit.Poles[0].Value) + limit.Poles[0].Err}
	if pole.Err > samplingTol*cmplx.Abs(zero) {
		err = methods.Inaccurate("%s; the zero is %.1e off", tooFew, pole.Err)
	}
	return Result{[]Pole{pole}, evals}, err
}

// sample describes the kernel at the jth of that many points: 4πK is
// exp(-γr) (near (1 + γr) + far γ²).
func (f FFT) sample(j, samples int) (r, near, far float64) {
	a, u := f.Thickness/2, float64(2*j-samples)/float64(samples)
	square := u*u + a*a
	r = math.Sqrt(square)
	return r, (2*u*u - a*a) / (square * square * r), -a * a / (square * r)
}

// function returns 4π a_n as a function of sL/(πc), at one FFT for each value.
func (f FFT) function(samples, n int) func(complex128) complex128 {
	t := newTransform(samples, n)
	return func(p complex128) complex128 {
		gamma := scale(math.Pi, p)
		for j := 0; 2*j <= samples; j++ { // the kernel is even
			r, near, far := f.sample(j, samples)
			k := cmplx.Exp(scale(-r, gamma)) * (scale(near, 1+scale(r, gamma)) + scale(far, gamma*gamma))
			t.samples[j], t.samples[(samples-j)%samples] = k, k
		}
		return t.coefficient()
	}
}

// series returns the same function as its Taylor series about i n. A search takes
// hundreds of values, and this costs about as much as one FFT.
func (f FFT) series(samples, n int) func(complex128) complex128 {
	const terms = 32
	var c [terms + 2]complex128
	k := math.Pi * float64(n)
	for j := 0; 2*j <= samples; j++ {
		r, near, far := f.sample(j, samples)
		weight := 2 * math.Cos(k*float64(2*j-samples)/float64(samples)) / float64(samples)
		if j == 0 || 2*j == samples {
			weight /= 2
		}
		// The kernel's polynomial factor, in powers of δ = γ - ik.
		wave := cmplx.Rect(weight, -k*r)
		p0, p1, p2 := wave*complex(near-far*k*k, near*k*r), wave*complex(near*r, 2*far*k), scale(far, wave)
		for i, power := 0, 1.0; i < terms && math.Abs(power) > 1e-30; i++ {
			c[i] += scale(power, p0)
			c[i+1] += scale(power, p1)
			c[i+2] += scale(power, p2)
			power *= -r / float64(i+1)
		}
	}
	return func(p complex128) (sum complex128) {
		delta := scale(math.Pi, p-complex(0, float64(n)))
		for i := len(c) - 1; i >= 0; i-- {
			sum = sum*delta + c[i]
		}
		return sum
	}
}
