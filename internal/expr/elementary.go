package expr

import (
	"math"
	"math/cmplx"
)

func elementary() []function {
	atZero, atOne, atI := formulas("u"), formulas("1-u", "1+u"), formulas("1+u^2")
	return []function{
		{name: "sqrt", op: opSqrt, image: realIfUnsigned, sign: keepsUnsigned, real1: math.Sqrt, complex1: cmplx.Sqrt, rules: formulas("d/(2*f)"), breaks: atZero},
		{name: "cbrt", params: "x", image: alwaysReal, sign: keepsUnsigned, real1: math.Cbrt, rules: formulas("d/(3*f^2)"), breaks: atZero, nonAnalytic: true},
		{name: "exp", op: opExp, sign: neverNegative, real1: realExp, complex1: exp, rules: formulas("f*d")},
		{name: "expm1", sign: keepsUnsigned, real1: math.Expm1, complex1: expm1, rules: formulas("exp(u)*d")},
		{name: "log", aliases: formulas("ln"), image: realIfUnsigned, real1: realLog, complex1: log, rules: formulas("d/u"), breaks: atZero},
		{name: "log1p", image: realIfUnsigned, real1: math.Log1p, complex1: log1p, rules: formulas("d/(1+u)"), breaks: formulas("1+u")},
		logarithm("log2", 2, math.Ln2, "d/(u*log(2))"),
		logarithm("log10", 10, math.Ln10, "d/(u*log(10))"),

		{name: "sin", real1: math.Sin, complex1: sin, rules: formulas("cos(u)*d")},
		{name: "cos", real1: math.Cos, complex1: cos, rules: formulas("-sin(u)*d")},
		{name: "tan", real1: math.Tan, complex1: tan, rules: formulas("sec(u)^2*d"), breaks: formulas("cos(u)")},
		reciprocal("cot", math.Tan, tan, "-csc(u)^2*d", "sin(u)"),
		reciprocal("sec", math.Cos, cos, "f*tan(u)*d", "cos(u)"),
		reciprocal("csc", math.Sin, sin, "-f*cot(u)*d", "sin(u)"),
		{name: "sinh", sign: keepsUnsigned, real1: realSinh, complex1: sinh, rules: formulas("cosh(u)*d")},
		{name: "cosh", sign: neverNegative, real1: realCosh, complex1: cosh, rules: formulas("sinh(u)*d")},
		{name: "tanh", sign: keepsUnsigned, real1: math.Tanh, complex1: tanh, rules: formulas("sech(u)^2*d"), breaks: formulas("cosh(u)")},
		reciprocal("coth", math.Tanh, tanh, "-csch(u)^2*d", "sinh(u)"),
		reciprocal("sech", realCosh, cosh, "-f*tanh(u)*d", "cosh(u)"),
		reciprocal("csch", realSinh, sinh, "-f*coth(u)*d", "sinh(u)"),

		{name: "asin", aliases: formulas("arcsin"), image: sometimesReal, real1: realAsin, complex1: asin, rules: formulas("d/asinroot(u)"), breaks: atOne},
		{name: "acos", aliases: formulas("arccos"), image: sometimesReal, real1: realAcos, complex1: acos, rules: formulas("-d/asinroot(u)"), breaks: atOne},
		{name: "atan", aliases: formulas("arctan"), real1: math.Atan, complex1: atan, rules: formulas("d/(1+u^2)"), breaks: atI},
		{name: "asinh", aliases: formulas("arcsinh"), real1: math.Asinh, complex1: asinh, rules: formulas("d/cosh(f)"), breaks: atI},
		{name: "acosh", aliases: formulas("arccosh"), image: sometimesReal, real1: math.Acosh, complex1: acosh, rules: formulas("d/(sqrt(u-1)*sqrt(u+1))"), breaks: atOne},
		{name: "atanh", aliases: formulas("arctanh"), image: sometimesReal, real1: math.Atanh, complex1: atanh, rules: formulas("d/((1-u)*(1+u))"), breaks: atOne},
		// sqrt(1 - z²), on the same side of the cuts as asin.
		{name: "asinroot", hidden: true, image: sometimesReal, real1: realAsinRoot, rules: formulas("-u/f*d"), breaks: atOne,
			complex1: func(z complex128) complex128 { return multiply(halfRoots(z)) }},
	}
}

// logarithm is exact at whole powers of its base, which math.Log10 is not.
func logarithm(name string, base, lnBase float64, rule string) function {
	return function{name: name, image: realIfUnsigned, rules: formulas(rule), breaks: formulas("u"),
		complex1: func(z complex128) complex128 { return divide(log(z), complex(lnBase, 0)) },
		real1: func(x float64) float64 {
			y := realLog(x) / lnBase
			if n := math.Round(y); math.Abs(y-n) < 1e-12 && realPower(base, n) == x {
				return n
			}
			return y
		}}
}

func reciprocal(name string, onReals func(float64) float64, f func(complex128) complex128, rule, poles string) function {
	return function{name: name, rules: formulas(rule), breaks: formulas(poles),
		real1:    func(x float64) float64 { return 1 / onReals(x) },
		complex1: func(z complex128) complex128 { return divide(1, f(z)) }}
}

// nearOverflow is where exp(x) is about to overflow, though exp(x) cos(y) or
// exp(x)/2 may not.
const nearOverflow = 709

// scaledExp is factor*exp(x), for x > nearOverflow.
func scaledExp(factor, x float64) float64 {
	half := math.Exp(x / 2)
	return times(times(factor, half), half)
}

func realExp(x float64) float64 {
	if x > nearOverflow {
		return scaledExp(1, x)
	}
	return math.Exp(x)
}

func realSinh(x float64) float64 {
	if math.Abs(x) > nearOverflow {
		return scaledExp(math.Copysign(0.5, x), math.Abs(x))
	}
	return math.Sinh(x)
}

func realCosh(x float64) float64 {
	if math.Abs(x) > nearOverflow {
		return scaledExp(0.5, math.Abs(x))
	}
	return math.Cosh(x)
}

func realLog(x float64) float64 {
	if 0 < x && x < 0x1p-1022 { // math.Log misreads subnormal numbers on amd64
		return math.Log(x*0x1p54) - 54*math.Ln2
	}
	return math.Log(x)
}

func exp(z complex128) complex128 {
	x := real(z)
	s, c := math.Sincos(imag(z))
	switch {
	case x == 0:
		return complex(c, s)
	case x > nearOverflow:
		return complex(scaledExp(c, x), scaledExp(s, x))
	case math.IsInf(x, -1):
		return 0
	}
	r := math.Exp(x)
	return complex(r*c, r*s)
}

func expm1(z complex128) complex128 {
	x, y := real(z), imag(z)
	if math.Abs(x) > 1 {
		return exp(z) - 1
	}
	s, c := math.Sincos(y)
	half := math.Sin(y / 2)
	return complex(math.Expm1(x)*c-2*half*half, math.Exp(x)*s)
}

func log(z complex128) complex128 {
	x, y := real(z), imag(z)
	r := cmplx.Abs(z)
	switch {
	case 0.5 < r && r < 2:
		return complex(math.Log1p((x-1)*(x+1)+y*y)/2, phase(z))
	case math.IsInf(r, 1):
		return complex(math.Log(math.Hypot(x/2, y/2))+math.Ln2, phase(z))
	}
	return complex(realLog(r), phase(z))
}

func log1p(z complex128) complex128 {
	x, y := real(z), imag(z)
	if cmplx.Abs(z) < 0.5 {
		return complex(math.Log1p(x*(2+x)+y*y)/2, math.Atan2(y, 1+x))
	}
	return log(complex(1+x, y))
}

// timesI and overI are exact, and keep the signs of zeros.
func timesI(z complex128) complex128 { return complex(-imag(z), real(z)) }
func overI(z complex128) complex128  { return complex(imag(z), -real(z)) }

// hyperbolic returns a sinh(x) and b cosh(x).
func hyperbolic(a, b, x float64) (float64, float64) {
	size, side := math.Abs(x), math.Copysign(0.5, x)
	switch {
	case size > nearOverflow:
		return scaledExp(a*side, size), scaledExp(b/2, size)
	case size < 0.5:
		s := math.Sinh(x)
		return a * s, b * math.Sqrt(1+s*s)
	}
	up := math.Exp(size)
	down := 1 / up
	return a * side * (up - down), b * 0.5 * (up + down)
}

func sinh(z complex128) complex128 {
	s, c := math.Sincos(imag(z))
	return complex(hyperbolic(c, s, real(z)))
}

func cosh(z complex128) complex128 {
	s, c := math.Sincos(imag(z))
	im, re := hyperbolic(s, c, real(z))
	return complex(re, im)
}

func tanh(z complex128) complex128 {
	x := real(z)
	s, c := math.Sincos(imag(z))
	if math.Abs(x) > 20 {
		return complex(math.Copysign(1, x), 4*s*c*math.Exp(-2*math.Abs(x)))
	}
	sh, ch := hyperbolic(1, 1, x)
	size := sh*sh + c*c
	return complex(sh*ch/size, s*c/size)
}

func sin(z complex128) complex128 { return overI(sinh(timesI(z))) }
func cos(z complex128) complex128 { return cosh(timesI(z)) }
func tan(z complex128) complex128 { return overI(tanh(timesI(z))) }
