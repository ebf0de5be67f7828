package expr

import (
	"math"

	"github.com/runexp/runexp/internal/bessel"
)

func cylinderFunctions() []function {
	atZero := formulas("u")
	return []function{
		{name: "j0", real1: math.J0, complex1: bessel.J0, rules: formulas("-j1(u)*d")},
		{name: "j1", real1: math.J1, complex1: bessel.J1, rules: formulas("(j0(u) - besselj(2, u))/2*d")},
		{name: "y0", image: realIfUnsigned, real1: math.Y0, rules: formulas("-y1(u)*d"), breaks: atZero,
			complex1: func(z complex128) complex128 { return bessel.Y(0, z) }},
		{name: "y1", image: realIfUnsigned, real1: math.Y1, rules: formulas("(y0(u) - bessely(2, u))/2*d"), breaks: atZero,
			complex1: func(z complex128) complex128 { return bessel.Y(1, z) }},
		cylinder("besselj", bessel.J, keepsReal, "", "-"),
		cylinder("besseli", bessel.I, keepsReal, "", "+"),
		cylinder("bessely", bessel.Y, sometimesReal, "", "-"),
		cylinder("besselk", bessel.K, sometimesReal, "-", "+"),
		cylinder("hankel1", bessel.H1, neverReal, "", "-"),
		cylinder("hankel2", bessel.H2, neverReal, "", "-"),
	}
}

// cylinder declares C(n, z), whose derivative is outer (C(n-1, z) inner C(n+1, z))/2.
func cylinder(name string, c func(n int, z complex128) complex128, on image, outer, inner string) function {
	at := func(order, z complex128) complex128 {
		if !isOrder(order) {
			return complex(math.NaN(), 0)
		}
		return c(int(real(order)), z)
	}
	fn := function{name: name, params: "n, z", op: opCylinder, image: on, complex2: at,
		rules: formulas("", outer+"("+name+"(u-1, v)"+inner+name+"(u+1, v))/2*d")}
	if on != keepsReal {
		fn.breaks = formulas("v")
	}
	if on != neverReal {
		fn.real2 = func(n, x float64) float64 {
			if x < 0 && on != keepsReal {
				return math.NaN()
			}
			return real(at(complex(n, 0), complex(x, 0)))
		}
	}
	return fn
}

func isOrder(n complex128) bool {
	return n == complex(math.Trunc(real(n)), 0) && math.Abs(real(n)) <= bessel.MaxOrder
}
