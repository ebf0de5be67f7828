package fresnel

import "math"

// Precision is the arithmetic in which an expansion is summed.
type Precision int

// The precisions. The paper worked in Float32.
const (
	Float64 Precision = iota
	Float32
)

// epsilon is the largest relative error of one rounding.
func (p Precision) epsilon() float64 {
	if p == Float32 {
		return 0x1p-24
	}
	return 0x1p-53
}

// round makes a sum, product or quotient of float64 that of the precision: with
// 53 bits in hand, rounding twice gives the same as rounding once to 24. The
// conversion also stops fused operations, so every processor has the same errors.
func (p Precision) round(x float64) float64 {
	if p == Float32 {
		return float64(float32(x))
	}
	return float64(x)
}

func (p Precision) complex(z complex128) complex128 {
	return complex(p.round(real(z)), p.round(imag(z)))
}

func (p Precision) mul(a, b complex128) complex128 {
	return p.complex(complex(
		p.round(real(a)*real(b))-p.round(imag(a)*imag(b)),
		p.round(real(a)*imag(b))+p.round(imag(a)*real(b))))
}

// ratio returns z·num/den.
func (p Precision) ratio(z complex128, num, den float64) complex128 {
	r := p.round(num / den)
	return p.complex(complex(real(z)*r, imag(z)*r))
}

func timesI(z complex128) complex128 { return complex(-imag(z), real(z)) }

// size is a cheap modulus, up to √2 too large.
func size(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }
