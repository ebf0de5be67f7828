package faddeeva

import (
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/errfunc"
	"github.com/runexp/runexp/methods/fresnel"
)

// ByFresnel returns w(z) = exp(-z²) [1 + (2/√π) exp(iπ/4) f(z exp(iπ/4))], with
// f from [fresnel.Hybrid].
func ByFresnel(z complex128, radius float64, p fresnel.Precision) fresnel.Sum {
	const turn = (1 + 1i) / math.Sqrt2
	const k = 2 / math.SqrtPi
	if cmplx.Abs(z) < radius || z == 0 {
		s := fresnel.Series(z*turn, 0, p)
		if cmplx.IsNaN(s.Value) {
			return s
		}
		gain := k * math.Exp(real(-z*z))
		return fresnel.Sum{Value: errfunc.Gauss(z, 1+k*turn*s.Value), Terms: s.Terms,
			Truncation: gain * s.Truncation, Rounding: gain * (s.Rounding + 0x1p-52)}
	}
	// In the asymptotic series the exponentials cancel, and above the axis so do
	// the constants. Left to the arithmetic, that would overflow or lose every digit.
	s := fresnel.Tail(z*turn, 0, p)
	s.Value, s.Truncation, s.Rounding = -k*turn*s.Value, k*s.Truncation, k*s.Rounding
	if imag(z) < 0 {
		gauss := errfunc.Gauss(z, 2)
		s.Value += gauss
		s.Rounding += 0x1p-50 * cmplx.Abs(gauss)
	}
	return s
}
