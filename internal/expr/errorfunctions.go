package expr

import (
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/errfunc"
)

// errorFunctions declares the Faddeeva function and its relatives. The batch
// forms are not used, because their last bits differ from the scalar ones.
func errorFunctions() []function {
	erfi := func(z complex128) complex128 { return overI(errfunc.Erf(timesI(z))) }
	entire := func(name string, f func(complex128) complex128, rule string) function {
		return function{name: name, complex1: f, rules: formulas(rule), real1: func(x float64) float64 { return real(f(complex(x, 0))) }}
	}
	derivatives := func(name string, f func(n, z complex128) complex128) function {
		return function{name: name, hidden: true, params: "n, z", rules: formulas("", name+"(u+1, v)*d"), complex2: f, real2: onRealAxis(f)}
	}
	return []function{
		{name: "faddeeva", aliases: formulas("w", "wofz"), image: neverReal, complex1: errfunc.W, rules: formulas("wderivative(1, u)*d")},
		{name: "wderivative", hidden: true, params: "n, z", image: neverReal, complex2: wDerivative, rules: formulas("", "wderivative(u+1, v)*d")},
		{name: "erf", sign: keepsUnsigned, real1: math.Erf, complex1: errfunc.Erf, rules: formulas("2/sqrt(pi)*exp(-u^2)*d")},
		{name: "erfc", sign: neverNegative, real1: math.Erfc, complex1: errfunc.Erfc, rules: formulas("-2/sqrt(pi)*exp(-u^2)*d")},
		entire("erfi", erfi, "2/sqrt(pi)*exp(u^2)*d"),
		entire("erfcx", func(z complex128) complex128 { return errfunc.W(timesI(z)) }, "erfcxderivative(1, u)*d"),
		entire("dawson", errfunc.Dawson, "dawsonderivative(1, u)*d"),
		derivatives("erfcxderivative", func(n, z complex128) complex128 {
			return multiply(complexRaise(1i, int(real(n))), wDerivative(n, timesI(z)))
		}),
		derivatives("dawsonderivative", dawsonDerivative),
		{name: "voigt", params: "x, sigma, gamma", image: alwaysReal, nonAnalytic: true, real3: errfunc.Voigt, rules: formulas(
			"if(v == 0, -2*u/(u^2+w^2)*f, re(wderivative(1, "+voigtArgument+"))/(2*sqrt(pi)*v^2))*d",
			"if(v == 0, 0, re(wderivative(2, "+voigtArgument+"))/(sqrt(8*pi)*v^2))*d",
			"if(v == 0, (u^2-w^2)/(pi*(u^2+w^2)^2), -im(wderivative(1, "+voigtArgument+"))/(2*sqrt(pi)*v^2))*d")},

		{name: "fresnel", image: neverReal, rules: formulas("exp(-i*u^2)*d"),
			complex1: func(z complex128) complex128 { return errfunc.Plain.Integral(z, 1) }},
		entire("fresnelc", errfunc.FresnelC, "cos(pi/2*u^2)*d"),
		entire("fresnels", errfunc.FresnelS, "sin(pi/2*u^2)*d"),
	}
}

const voigtArgument = "(u+i*w)/(sqrt(2)*v)"

// asymptoticFrom is the |z| from which the asymptotic series of w reaches
// rounding. Out there w' = 2i/√π - 2zw would cancel.
const asymptoticFrom = 7

// wDerivative is the derivative of that order of the Faddeeva function.
func wDerivative(order, z complex128) complex128 {
	n := int(real(order))
	if cmplx.Abs(z) < asymptoticFrom {
		return climb(n, z, errfunc.W(z), 2i/math.SqrtPi)
	}
	// exp(-z²) counts twice below the real axis, once on it and not at all above.
	return timesI(dawsonTail(n, z))*(2/math.SqrtPi) + gaussianDerivative(n, z, 1-sign(imag(z)))
}

func dawsonDerivative(order, z complex128) complex128 {
	n := int(real(order))
	if cmplx.Abs(z) < asymptoticFrom {
		return climb(n, z, errfunc.Dawson(z), 1)
	}
	return dawsonTail(n, z) + timesI(gaussianDerivative(n, z, sign(imag(z))*math.SqrtPi/2))
}

// climb returns the nth derivative of a solution of y' = source - 2zy.
func climb(n int, z, y, source complex128) complex128 {
	for k := range n {
		y, source = source-2*z*y, complex(float64(-2*(k+1)), 0)*y
	}
	return y
}

// gaussianDerivative is the nth derivative of weight*exp(-z²).
func gaussianDerivative(n int, z complex128, weight float64) complex128 {
	if weight == 0 {
		return 0
	}
	y := exp(-multiply(z, z))
	if y == 0 {
		return 0
	}
	return multiply(climb(n, z, complex(weight, 0), 0), y)
}

// dawsonTail is the nth derivative of the series 1/(2z) + 1/(4z³) + 3/(8z⁵) + ...
func dawsonTail(n int, z complex128) complex128 {
	inverse := divide(1, z)
	term := inverse / 2
	for k := 1; k <= n; k++ {
		term *= complex(float64(-k), 0) * inverse
	}
	sum := term
	for m := 1.0; cmplx.Abs(term) > 0x1p-54*cmplx.Abs(sum); m += 2 {
		ratio := complex((m+float64(n))*(m+float64(n)+1)/(2*(m+1)), 0) * inverse * inverse
		if m > float64(2*n) && cmplx.Abs(ratio) >= 1 {
			break
		}
		term *= ratio
		sum += term
	}
	return sum
}
