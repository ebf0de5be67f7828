package huygens

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"math/cmplx"
)

// sampler sets dst[j] to the field at the distance rho and the angle phi[j].
type sampler func(dst []complex128, rho float64, phi []float64)

// FieldFromFunc returns the wave that equals f on the circle, sampled until its spectrum is resolved.
// Angles run from -π to π. A peak so narrow that no sample of the first two grids touches it goes unnoticed.
//
// Only the values on the circle define the wave: f need not solve the wave equation, nor depend on rho.
// But if f is a cylindrical wave far away, it is taken to be meant everywhere, and it is an error
// that it comes in, or has a source outside the circle.
func FieldFromFunc(ctx context.Context, radius float64, f func(rho, phi float64) complex128) (*Field, error) {
	return sampleField(ctx, radius, func(dst []complex128, rho float64, phi []float64) {
		for j := range dst {
			dst[j] = f(rho, phi[j])
		}
	}, nil)
}

// sampleField doubles the samples until two grids agree with each other, and with f at the landmarks.
func sampleField(ctx context.Context, radius float64, f sampler, landmarks []float64) (*Field, error) {
	if err := checkFieldRadius(radius); err != nil {
		return nil, err
	}
	// The second grid is shifted by the golden section of a step, so that no order aliases alike on both.
	const shift = 2 - math.Phi
	previous := math.Inf(1)
	for n := min(maxOrder, 1<<bits.Len64(uint64(2*k*radius)+128)); ; n *= 2 {
		h, err := f.series(ctx, radius, n, 0)
		if err != nil {
			return nil, err
		}
		other, err := f.series(ctx, radius, n, shift)
		if err != nil {
			return nil, err
		}
		gap := h.compare(other)
		noise := gap * math.Sqrt(float64(n)) // of one sample, if rounding is all that is left
		resolved := noise < 32*eps || noise < 1e-10 && noise > 0.8*previous
		var missed float64
		if resolved {
			missed = f.missed(h, landmarks)
		}
		if previous = noise; (!resolved || missed > 0) && n < maxOrder {
			continue
		}
		h.cause = "rounding in the values of field"
		if !resolved && noise >= 1e-10 || missed > 0 {
			h.cause = fmt.Sprintf("%d samples do not resolve field: it is not smooth, or a source is too close to the circle", n)
		}
		// What lies between two samples adds at most this to each order.
		for m := range h.doubt {
			h.doubt[m] += min(2*missed/h.unit*float64(len(landmarks))/float64(n), 1e300)
		}
		h.dropNoise(n)
		if err := f.checkOutgoing(h); err != nil {
			return nil, err
		}
		return &Field{h}, nil
	}
}

func (f sampler) series(ctx context.Context, radius float64, n int, shift float64) (*harmonics, error) {
	samples := make([]complex128, n)
	var phi [128]float64 // divides n
	for start := 0; start < n; start += len(phi) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for i := range phi {
			j := float64(start+i) + shift
			if 2*j > float64(n) {
				j = float64(start+i-n) + shift
			}
			phi[i] = 2 * math.Pi * j / float64(n)
		}
		f(samples[start:start+len(phi)], radius, phi[:])
	}
	return analyse(radius, samples, shift)
}

// compare sets h's doubt from its differences with another series of the same field, and returns the
// largest. One order can agree by chance, so each answers for all up to twice as high.
func (h *harmonics) compare(other *harmonics) (gap float64) {
	ratio, next := other.unit/h.unit, 0
	for m := range h.doubt {
		for ; next < min(2*m+8, len(h.doubt)); next++ {
			gap = max(gap, cmplx.Abs(h.plus[next]-scale(ratio, other.plus[next]))+cmplx.Abs(h.minus[next]-scale(ratio, other.minus[next])))
		}
		h.doubt[m] = 2 * gap
	}
	return gap
}

// checkOutgoing catches the two mistakes that values on the circle cannot show.
func (f sampler) checkOutgoing(h *harmonics) error {
	phi := []float64{-2.9, -2.1, -1.2, -0.4, 0.1, 0.9, 1.7, 2.6}
	at := func(rho float64) []complex128 {
		values := make([]complex128, len(phi))
		f(values, rho, phi)
		return values
	}
	// A cylindrical wave turns by ±i in a quarter of a wavelength, and halves at four times the distance.
	far := 1e6 * (1 + h.radius)
	here, next, further := at(far), at(far+0.25), at(4*far)
	var size, sizeFurther, notOutgoing, notIncoming float64
	for j := range phi {
		size += cmplx.Abs(here[j])
		sizeFurther += cmplx.Abs(further[j])
		notOutgoing += cmplx.Abs(next[j] - 1i*here[j])
		notIncoming += cmplx.Abs(next[j] + 1i*here[j])
	}
	if !(math.Abs(2*sizeFurther-size) < 0.2*size && min(notOutgoing, notIncoming) < 0.01*size) {
		return nil
	}
	if notIncoming < notOutgoing {
		return errors.New("field is an incoming wave: with the time factor exp(-iωt), a source radiates hankel1 and not hankel2")
	}
	rho := 2*h.radius + 1
	out := h.outTo(rho)
	for j, want := range at(rho) {
		r := out.at(phi[j])
		if !(cmplx.Abs(r.Value-want) <= 10*r.Err+r.typical*(1e-11+100*eps*k*rho)) {
			return fmt.Errorf("field has a source outside the circle of radius %g, or does not solve the wave equation there; "+
				"enlarge the circle, or write field in phi alone to prescribe values on the circle only", h.radius)
		}
	}
	return nil
}
