package dd

import (
	"math"
	"math/cmplx"
	"testing"
)

// The values are from mpmath at 60 digits.
func TestAgainstMpmath(t *testing.T) {
	sin, cos := Of(1e9).Sincos()
	for _, c := range []struct {
		name      string
		got, want Float
	}{
		{"pi", Pi(), Float{3.141592653589793, 1.2246467991473532e-16}},
		{"exp", Of(30.7).Exp(), Float{21519917121859.297, 0.0010589450940454088}},
		{"expm1", Of(1e-5).Expm1(), Float{1.0000050000166668e-05, -3.111926571619883e-22}},
		{"log", Of(1e-30).Log(), Float{-69.07755278982137, -2.286179106246918e-15}},
		{"log near 1", Of(1.001).Log(), Float{0.0009995003330834232, -6.782451268011377e-20}},
		{"sin", sin, Float{0.5458434494486996, 6.1757333566640775e-18}},
		{"cos", cos, Float{0.8378871813639024, -5.4718713289282437e-17}},
		{"atan2", Atan2(Of(0.7), Of(-3)), Float{2.912360720312798, 9.039331482923351e-18}},
		{"pow", Of(0.7).Pow(Of(2.5)), Float{0.409963413001697, -2.1147976179140544e-17}},
		{"whole power", Of(-0.7).Pow(Of(-7)), Float{-12.14265678902013, 3.752694915977119e-16}},
		{"hypot", Hypot(Of(1e200), Of(3e200)), Float{3.1622776601683794e+200, -1.5075257847173458e+184}},
	} {
		if off := c.got.Sub(c.want).Hi / c.want.Hi; !(math.Abs(off) < 1e-30) {
			t.Errorf("%s is off by %g", c.name, off)
		}
	}
}

func TestCisOfManyTurns(t *testing.T) {
	for _, turns := range []float64{0, 1e3, 1e7, 1e14} {
		if got := Pi().Times(2*turns + 0.5).Cis(); !(cmplx.Abs(got-1i) < 1e-15) {
			t.Errorf("%g turns and a quarter: %v", turns, got)
		}
	}
}
