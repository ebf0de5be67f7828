package expr

import (
	"math"
	"math/cmplx"
)

// piecewise declares the numeric functions that have no complex derivative.
// Their rules give the derivative along the real direction.
func piecewise() []function {
	const two = "a, b"
	table := []function{
		{name: "abs", op: opAbs, image: alwaysReal, sign: neverNegative, whole: keepsWhole, real1: math.Abs, complex1: realValued(cmplx.Abs),
			rules: formulas("re(conj(sign(u))*d)"), breaks: formulas("u")},
		{name: "re", aliases: formulas("real"), image: alwaysReal, real1: same[float64], rules: formulas("re(d)"),
			complex1: func(z complex128) complex128 { return complex(real(z), 0) }},
		{name: "im", aliases: formulas("imag"), image: alwaysReal, real1: func(float64) float64 { return 0 }, rules: formulas("im(d)"),
			complex1: func(z complex128) complex128 { return complex(imag(z), 0) }},
		{name: "arg", aliases: formulas("angle"), image: alwaysReal, complex1: realValued(phase), rules: formulas("im(d/u)"), breaks: formulas("u", "im(u)"),
			real1: func(x float64) float64 { return choose(verdict(x < 0, x >= 0), math.Pi, 0, x) }},
		{name: "conj", real1: same[float64], complex1: cmplx.Conj, rules: formulas("conj(d)")},
		{name: "sign", whole: alwaysWhole, real1: sign, complex1: direction, rules: formulas("if(u == 0, 0, i*f*im(d/u))"), breaks: formulas("u")},
		staircase("floor", math.Floor, "sin(pi*u)"),
		staircase("ceil", math.Ceil, "sin(pi*u)"),
		staircase("trunc", math.Trunc, "sin(pi*u)"),
		staircase("round", math.Round, "cos(pi*u)"),
		{name: "%", aliases: formulas("mod"), params: two, image: alwaysReal, whole: keepsWhole, real2: modulo,
			rules: formulas("d", "-floor(u/v)*d"), breaks: formulas("sin(pi*u/v)")},
		{name: "min", params: two, variadic: true, image: alwaysReal, sign: keepsUnsigned, whole: keepsWhole,
			real2: func(x, y float64) float64 { return min(x, y) }, rules: formulas("if(u <= v, d, 0)", "if(u <= v, 0, d)"), breaks: formulas("u-v")},
		{name: "max", params: two, variadic: true, image: alwaysReal, sign: keepsUnsigned, whole: keepsWhole,
			real2: func(x, y float64) float64 { return max(x, y) }, rules: formulas("if(u >= v, d, 0)", "if(u >= v, 0, d)"), breaks: formulas("u-v")},
		{name: "atan2", aliases: formulas("arctan2"), params: "y, x", image: alwaysReal, real2: func(y, x float64) float64 { return phase(complex(x, y+0)) },
			rules: formulas("v/hypot(u, v)*d/hypot(u, v)", "-u/hypot(u, v)*d/hypot(u, v)"), breaks: formulas("u", "v")},
		{name: "hypot", params: two, variadic: true, image: alwaysReal, sign: neverNegative, real2: math.Hypot,
			complex2: func(a, b complex128) complex128 { return complex(math.Hypot(cmplx.Abs(a), cmplx.Abs(b)), 0) },
			rules:    formulas("re(conj(u)/f*d)", "re(conj(v)/f*d)"), breaks: formulas("u", "v")},
	}
	for i := range table {
		table[i].nonAnalytic = true
	}
	return table
}

func staircase(name string, f func(float64) float64, steps string) function {
	return function{name: name, params: "x", image: alwaysReal, sign: keepsUnsigned, whole: alwaysWhole, real1: f,
		rules: formulas("0"), breaks: formulas(steps)}
}

func realValued(f func(complex128) float64) func(complex128) complex128 {
	return func(z complex128) complex128 { return complex(f(z), 0) }
}

// phase keeps the sign of the imaginary part, which math.Atan2 loses when the
// quotient of the parts underflows.
func phase(z complex128) float64 { return math.Copysign(cmplx.Phase(z), imag(z)) }

func sign(x float64) float64 {
	if x == 0 || math.IsNaN(x) {
		return x + 0
	}
	return math.Copysign(1, x)
}

func direction(z complex128) complex128 {
	z = divide(z, complex(max(math.Abs(real(z)), math.Abs(imag(z))), 0))
	return divide(z, complex(cmplx.Abs(z), 0))
}

// modulo has the sign of y, so that x % 2 == 1 for every odd x.
func modulo(x, y float64) float64 {
	var r float64
	if a, b := int64(x), int64(y); math.Abs(x) < 1<<53 && math.Abs(y) < 1<<53 && float64(a) == x && float64(b) == y && b != 0 {
		r = float64(a % b)
	} else {
		r = math.Mod(x, y)
	}
	if r != 0 && (r < 0) != (y < 0) {
		r += y
	}
	return r + 0
}
