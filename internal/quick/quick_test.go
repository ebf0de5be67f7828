package quick

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

func near(got, want complex128) bool { return cmplx.Abs(got-want) <= 2e-15*cmplx.Abs(want) }

func TestAgainstCmplx(t *testing.T) {
	g := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		z := cmplx.Rect(math.Pow(10, 300*g.Float64()-150), 7*g.Float64())
		if !near(Sqrt(z), cmplx.Sqrt(z)) || !near(Inv(z), 1/z) {
			t.Errorf("%v: Sqrt = %v, Inv = %v", z, Sqrt(z), Inv(z))
		}
	}
	if below := Sqrt(complex(-4, math.Copysign(0, -1))); Sqrt(-4) != 2i || below != -2i || Sqrt(0) != 0 {
		t.Errorf("on the cut: %v and %v", Sqrt(-4), below)
	}
}

func TestSmallArguments(t *testing.T) {
	for _, z := range []complex128{1e-9 + 2e-9i, -3e-7i, 1e-30} {
		if !near(Expm1(z), z+z*z/2+z*z*z/6) || !near(Log1p(z), z-z*z/2+z*z*z/3) {
			t.Errorf("%v: Expm1 = %v, Log1p = %v", z, Expm1(z), Log1p(z))
		}
	}
	for x, want := range map[float64]float64{1e-9: -1e-18 / 6, 1: math.Sin(1) - 1, 2: math.Sin(2)/2 - 1} {
		if got := Sincm1(x); !near(complex(got, 0), complex(want, 0)) {
			t.Errorf("Sincm1(%g) = %g, want %g", x, got, want)
		}
	}
}
