package huygens

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/runexp/runexp/internal/bessel"
)

// Field is the outgoing wave that takes given values on a circle about the origin.
// Make one with [FieldFromSamples] or [FieldFromFunc].
type Field struct{ series *harmonics }

// FieldFromSamples returns the wave whose value at the angle 2πj/len(samples) on the circle is samples[j].
// Its error estimate comes from the way in which the spectrum of the samples ends.
func FieldFromSamples(radius float64, samples []complex128) (*Field, error) {
	if err := checkFieldRadius(radius); err != nil {
		return nil, err
	}
	n := len(samples)
	if n == 0 || n > maxOrder {
		return nil, fmt.Errorf("field has %d samples; it needs from 1 to %d", n, maxOrder)
	}
	h, err := analyse(radius, slices.Clone(samples), 0)
	if err != nil {
		return nil, err
	}
	// Order n - m is taken for order m. Its size is guessed by continuing the spectrum past its end,
	// at half the rate at which it falls there.
	top := n / 2
	band := min(top, 1+n/8, 2+n/24)
	var last, before float64
	for i := range band {
		last = max(last, h.size(top-i))
		before = max(before, h.size(max(0, top-band-i)))
	}
	fall := 1.0
	if before > 4*last {
		fall = math.Pow(last/before, 0.5/float64(max(band, 1)))
	}
	for m := range h.doubt {
		h.doubt[m] = 2 * last * math.Pow(fall, float64(top-m))
	}
	h.cause = fmt.Sprintf("the %d samples of field are too few or too noisy", n)
	h.dropNoise(n)
	return &Field{h}, nil
}

func checkFieldRadius(radius float64) error {
	if radius == 0 {
		return errors.New("the circle on which field is given has radius 0; set field_radius")
	}
	return checkSize("field_radius", radius)
}

// analyse returns the Fourier series through samples at the angles 2π(j + shift)/n. It overwrites them.
func analyse(radius float64, samples []complex128, shift float64) (*harmonics, error) {
	n := len(samples)
	h := newHarmonics(radius, n/2)
	h.unit = 0x1p-1022
	for j, v := range samples {
		if !finite(v) {
			return nil, fmt.Errorf("field is %v at phi = %.6g on the circle of radius %g; is a source on the circle?",
				v, 2*math.Pi*(float64(j)+shift)/float64(n), radius)
		}
		h.unit = max(h.unit, math.Abs(real(v)), math.Abs(imag(v)))
	}
	for j, v := range samples {
		samples[j] = complex(real(v)/h.unit, imag(v)/h.unit)
	}
	transform(samples)
	for m := range h.plus {
		turn := scale(1/float64(n), cis(2*math.Pi*shift*float64(m)/float64(n)))
		if 2*m == n { // the two signs share the highest order
			turn /= 2
		}
		h.plus[m] = samples[m] * cmplx.Conj(turn)
		if m > 0 {
			h.minus[m] = samples[n-m] * turn
		}
	}
	return h, nil
}

// dropNoise clears the orders that hold only the rounding errors of n samples: the weights would amplify them.
func (h *harmonics) dropNoise(n int) {
	rms := h.at(0).typical / h.unit
	for m := range h.plus {
		h.doubt[m] += 8 * eps * rms / math.Sqrt(float64(n))
		if size := h.size(m); size < min(h.doubt[m], 1e-13*rms) {
			h.plus[m], h.minus[m], h.doubt[m] = 0, 0, h.doubt[m]+size
		}
	}
}

// At sums the wave's cylindrical harmonics, at a point on or outside the field's circle.
func (f *Field) At(rho, phi float64) (Result, error) {
	if err := errors.Join(checkPolar(rho, phi), f.known(rho)); err != nil {
		return Result{}, err
	}
	return f.series.outTo(rho).at(phi), nil
}

// asymptotic is the far-field pattern.
func (f *Field) asymptotic(rho, phi float64) (Result, error) {
	if err := errors.Join(checkPolar(rho, phi), f.known(rho)); err != nil {
		return Result{}, err
	}
	h := f.series.outTo(rho)
	wave := Ray.amplitude(complex(k*rho, 0)) * turns(rho)
	for m, hankel := range hankelSequence(rho, len(h.plus)-1) {
		ratio := bessel.Widen(wave).Div(hankel).Complex()
		h.plus[m], h.minus[m], h.doubt[m] = h.plus[m]*ratio, h.minus[m]*ratio, h.doubt[m]*cmplx.Abs(ratio)
		wave *= -1i
	}
	return h.at(phi), nil
}

func (f *Field) known(rho float64) error {
	if f.series == nil {
		return errors.New("the Field is empty")
	}
	if rho < f.series.radius {
		return fmt.Errorf("the point is inside the circle on which field is given: rho = %g is less than %g", rho, f.series.radius)
	}
	return nil
}

// within accepts any circle: where the sources lie shows only in how much the beams cancel.
func (f *Field) within(Circle) error { return f.known(math.Inf(1)) }

func (f *Field) harmonics(reach float64) (*harmonics, error) {
	return f.series.outTo(max(reach, f.series.radius)), nil
}
