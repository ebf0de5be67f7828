package expr

import "math"

func special() []function {
	return []function{
		{name: "sinc", rules: formulas("sincderivative(1, u)*d"), real1: realSinc,
			complex1: func(z complex128) complex128 { return divide(sin(z), z) }},
		{name: "sincderivative", hidden: true, params: "n, z", rules: formulas("", "sincderivative(u+1, v)*d"),
			real2: onRealAxis(sincDerivative), complex2: sincDerivative},
		{name: "gamma", sign: keepsUnsigned, real1: math.Gamma, complex1: gamma, rules: formulas("f*digamma(u)*d"), breaks: formulas(gammaPoles)},
		{name: "factorial", sign: keepsUnsigned, rules: formulas("f*digamma(u+1)*d"), breaks: formulas("1/gamma(u+1)"),
			real1:    func(x float64) float64 { return math.Gamma(x + 1) },
			complex1: func(z complex128) complex128 { return gamma(z + 1) }},
		{name: "digamma", rules: formulas("polygamma(1, u)*d"), breaks: formulas(gammaPoles),
			real1:    func(x float64) float64 { return real(polygamma(0, complex(x, 0))) },
			complex1: func(z complex128) complex128 { return polygamma(0, z) }},
		{name: "polygamma", hidden: true, params: "n, z", rules: formulas("", "polygamma(u+1, v)*d"), breaks: formulas("1/gamma(v)"),
			real2: onRealAxis(polygamma), complex2: polygamma},
	}
}

const gammaPoles = "1/gamma(u)"

func onRealAxis(f func(a, b complex128) complex128) func(x, y float64) float64 {
	return func(x, y float64) float64 { return real(f(complex(x, 0), complex(y, 0))) }
}
