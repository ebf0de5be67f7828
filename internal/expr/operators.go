package expr

import (
	"math"
	"math/cmplx"
	"strings"
)

func operators() []function {
	const two = "a, b"
	return []function{
		{name: "+", params: two, op: opAdd, sign: keepsUnsigned, whole: keepsWhole, rules: formulas("d", "d"),
			real2: func(x, y float64) float64 { return x + y }, complex2: func(a, b complex128) complex128 { return a + b }},
		{name: "-", params: two, op: opSub, whole: keepsWhole, rules: formulas("d", "-d"),
			real2: func(x, y float64) float64 { return x - y }, complex2: func(a, b complex128) complex128 { return a - b }},
		{name: "*", params: two, op: opMul, sign: keepsUnsigned, whole: keepsWhole, rules: formulas("d*v", "u*d"),
			real2: func(x, y float64) float64 { return x * y }, complex2: multiply},
		{name: "/", params: two, op: opDiv, sign: keepsUnsigned, rules: formulas("d/v", "-f*d/v"), breaks: formulas("v"),
			real2: func(x, y float64) float64 { return x / y }, complex2: divide},
		{name: "^", aliases: formulas("pow"), params: two, op: opPow, image: sometimesReal, real2: realPower, complex2: power,
			rules: formulas("if(v == 0, 0, v*u^(v-1))*d", "f*log(u)*d"), breaks: formulas("u")},
		{name: "unary -", op: opNeg, whole: keepsWhole, rules: formulas("-d"),
			real1: func(x float64) float64 { return -x }, complex1: func(z complex128) complex128 { return -z }},
		{name: "unary +", op: opPlus, sign: keepsUnsigned, whole: keepsWhole, rules: formulas("d"),
			real1: same[float64], complex1: same[complex128]},

		equality("==", true),
		equality("!=", false),
		ordering("<", func(x, y float64) float64 { return verdict(x < y, x >= y) }, func(a, b string) bool { return a < b }),
		ordering("<=", func(x, y float64) float64 { return verdict(x <= y, x > y) }, func(a, b string) bool { return a <= b }),
		ordering(">", func(x, y float64) float64 { return verdict(x > y, x <= y) }, func(a, b string) bool { return a > b }),
		ordering(">=", func(x, y float64) float64 { return verdict(x >= y, x < y) }, func(a, b string) bool { return a >= b }),

		{name: "&&", params: two, op: opLogic, image: conditionOnly,
			real2: func(x, y float64) float64 { return verdict(x == 1 && y == 1, x == 0 || y == 0) }},
		{name: "||", params: two, op: opLogic, image: conditionOnly,
			real2: func(x, y float64) float64 { return verdict(x == 1 || y == 1, x == 0 && y == 0) }},
		{name: "!", op: opLogic, image: conditionOnly, real1: func(x float64) float64 { return 1 - x }},
		{name: "if", params: "condition, a, b", op: opIf, sign: keepsUnsigned, whole: keepsWhole, nonAnalytic: true,
			real3: func(c, x, y float64) float64 { return choose(c, x, y, math.NaN()) },
			rules: formulas("0", "if(u, d, 0)", "if(u, 0, d)")},

		predicate("isnull", opIsNull, func(complex128) bool { return false }),
		predicate("isnan", opOther, isNaN),
		predicate("isinf", opOther, cmplx.IsInf),
		predicate("isfinite", opOther, func(z complex128) bool { return !isNaN(z) && !cmplx.IsInf(z) }),
		{name: "contains", params: "text, part", image: conditionOnly, text: strings.Contains},
		{name: "startswith", params: "text, part", image: conditionOnly, text: strings.HasPrefix},
		{name: "endswith", params: "text, part", image: conditionOnly, text: strings.HasSuffix},
	}
}

func same[T any](v T) T { return v }

func truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// verdict is the value of a condition that may be neither true nor false.
func verdict(yes, no bool) float64 {
	switch {
	case yes:
		return 1
	case no:
		return 0
	}
	return math.NaN()
}

func choose[T any](condition float64, yes, no, neither T) T {
	switch condition {
	case 1:
		return yes
	case 0:
		return no
	}
	return neither
}

func ordering(name string, numbers func(x, y float64) float64, texts func(a, b string) bool) function {
	return function{name: name, params: "a, b", op: opCompare, image: conditionOnly, nonAnalytic: true,
		real2: numbers, text: texts, breaks: formulas("u-v")}
}

func equality(name string, want bool) function {
	compare := func(a, b complex128) float64 {
		if isNaN(a) || isNaN(b) {
			return math.NaN()
		}
		return truth((a == b) == want)
	}
	fn := ordering(name,
		func(x, y float64) float64 { return compare(complex(x, 0), complex(y, 0)) },
		func(a, b string) bool { return (a == b) == want })
	fn.complex2 = func(a, b complex128) complex128 { return complex(compare(a, b), 0) }
	return fn
}

func predicate(name string, op opcode, test func(complex128) bool) function {
	return function{name: name, op: op, image: conditionOnly, nonAnalytic: true,
		real1:    func(x float64) float64 { return truth(test(complex(x, 0))) },
		complex1: func(z complex128) complex128 { return complex(truth(test(z)), 0) }}
}
