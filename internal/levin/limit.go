package levin

import (
	"math"

	"github.com/runexp/runexp/internal/dd"
)

// SampleLimits is Sample for a rule whose nodes are fixed in [a, b]. Where the
// formula has no value, as sin(x)/x has none at 0, it takes the limit.
func (f *Formula) SampleLimits(dst []complex128, x []float64, a, b float64) error {
	f.Sample(dst, x)
	a, b = min(a, b), max(a, b)
	for j, t := range x {
		if finite(norm(dst[j])) {
			continue
		}
		var sum, sides complex128
		for _, end := range [2]float64{a, b} {
			if end != t {
				sum, sides = sum+f.limit(t, math.Copysign(b/2-a/2, end-t)), sides+1
			}
		}
		if dst[j] = sum / sides; !finite(norm(dst[j])) {
			return NotFiniteError{t}
		}
	}
	return nil
}

// limit approaches x from the side and on the scale of reach. It is NaN if the values do not settle.
func (f *Formula) limit(x, reach float64) complex128 {
	at := func(step float64) complex128 { return f.Precise(dd.Sum(x, step*reach)) }
	// A smooth function is extrapolated from where even a deep cancellation leaves digits.
	const step = 0x1p-27
	f1, f2, f4, f8 := at(step), at(2*step), at(4*step), at(8*step)
	size := norm(f1) + norm(f8)
	if near, far := (8*f1-6*f2+f4)/3, (8*f2-6*f4+f8)/3; norm(near-far) <= 1e-13*size {
		return near
	}
	// One such as x log x has to be followed much closer.
	if near, far := at(0x1p-300), at(0x1p-250); norm(near-far) <= epsilon*size {
		return near
	}
	return complex(math.NaN(), 0)
}

// CheckPoles returns a PoleError if the formula grows as 1/x does, or faster,
// toward one of the points that FormulaPoints gave.
func (f *Formula) CheckPoles(points []float64) error {
	for i, x := range points {
		for _, other := range [2]float64{points[max(i-1, 0)], points[min(i+1, len(points)-1)]} {
			// Close up, cancellation can mimic a pole; from further off, a sharp peak can.
			reach := other - x
			if f.grows(x, reach, 1e-30) && f.grows(x, reach, 1e-7) && !levelsOff(f.Precise, x, reach) {
				return PoleError{x}
			}
		}
	}
	return nil
}

// grows reports whether the formula is as steep as 1/x at about that share of reach from x.
func (f *Formula) grows(x, reach, share float64) bool {
	const apart = 64
	step := math.Copysign(max(4096*ulp(x), share*math.Abs(reach)), reach)
	return 4*apart*math.Abs(step) < math.Abs(reach) &&
		norm(f.Precise(dd.Sum(x, step))) > 0.999*apart*norm(f.Precise(dd.Sum(x, apart*step)))
}
