package expr

import (
	"math"
	"math/cmplx"
	"strconv"
)

// Products in this file are converted with float64, which stops the compiler
// from fusing them with a sum in one inlined copy and not in another.

// canonical turns an imaginary part of -0 into 0: a real number lies on the
// upper side of a branch cut however it was computed.
func canonical(z complex128) complex128 { return complex(real(z), imag(z)+0) }

// isNaN, unlike cmplx.IsNaN, also holds when the other part is infinite.
func isNaN(z complex128) bool { return math.IsNaN(real(z)) || math.IsNaN(imag(z)) }

// times is x*y, except that an exactly zero x stays zero beside an infinite y.
func times(x, y float64) float64 {
	if x == 0 && math.IsInf(y, 0) {
		return x
	}
	return float64(x * y)
}

func multiply(a, b complex128) complex128 {
	switch {
	case imag(a) == 0 && imag(b) == 0:
		return complex(real(a)*real(b), 0)
	case imag(a) == 0:
		return complex(times(real(b), real(a)), real(a)*imag(b))
	case imag(b) == 0:
		return complex(times(real(a), real(b)), real(b)*imag(a))
	}
	return product(a, b)
}

func product(a, b complex128) complex128 {
	return complex(float64(real(a)*real(b))-float64(imag(a)*imag(b)), float64(real(a)*imag(b))+float64(imag(a)*real(b)))
}

func divide(a, b complex128) complex128 {
	switch {
	case imag(b) != 0 && (isNaN(a) || isNaN(b)): // Go's quotient would depend on the sign of the NaN
		return cmplx.NaN()
	case imag(b) != 0:
		return canonical(a) / b
	case imag(a) == 0:
		return complex(real(a)/real(b), 0)
	case real(a) == 0 && real(b) == 0:
		return complex(0, imag(a)/real(b))
	}
	return complex(real(a)/real(b), imag(a)/real(b))
}

// maxMultiplied is the largest exponent that is worked out by multiplying.
const maxMultiplied = 1 << 10

func smallInteger(y float64) (int, bool) {
	if math.Abs(y) <= maxMultiplied && y == math.Trunc(y) {
		return int(y), true
	}
	return 0, false
}

// realPower is x^y, or NaN if that is not real.
func realPower(x, y float64) float64 {
	n, small := smallInteger(y)
	switch {
	case math.IsNaN(x) || math.IsNaN(y):
		return math.NaN()
	case small && 0 <= n && n <= maxUnrolled:
		return raise(x, n)
	case y == 0.5:
		return math.Sqrt(x + 0)
	case x == math.E:
		return realExp(y)
	case x == 10 && small && (n > 22 || n < -22):
		// So that 10^-30 == 1e-30. Out of range, the result is the infinity wanted.
		p, _ := strconv.ParseFloat("1e"+strconv.Itoa(n), 64)
		return p
	case small && n > 0:
		return raise(x, n)
	case small:
		if p := raise(x, -n); math.Abs(p) > 0x1p-1022 && !math.IsInf(p, 0) {
			return 1 / p
		}
	case x < 0 && y != math.Trunc(y):
		return math.NaN()
	}
	return math.Pow(x, y)
}

// maxUnrolled is the largest exponent that means plain multiplication for every base.
const maxUnrolled = 16

// raise is x^n for n >= 0.
func raise(x float64, n int) float64 {
	p := 1.0
	for ; n > 1; n >>= 1 {
		if n&1 == 1 {
			p *= x
		}
		x *= x
	}
	if n == 1 {
		p *= x
	}
	return p
}

func complexRaise(z complex128, n int) complex128 {
	p := complex(1, 0)
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			p = multiply(p, z)
		}
		if n > 1 {
			z = multiply(z, z)
		}
	}
	return p
}

// power is the principal value of a^b.
func power(a, b complex128) complex128 {
	if imag(b) != 0 {
		switch {
		case a == math.E:
			return exp(b)
		case a == 0 && real(b) > 0:
			return 0
		}
		return exp(multiply(b, log(a)))
	}
	y := real(b)
	n, small := smallInteger(y)
	switch {
	case small && n >= 0:
		return complexRaise(a, n)
	case small:
		if p := complexRaise(a, -n); p != 0 && !isNaN(p) && !cmplx.IsInf(p) {
			return divide(1, p)
		}
	case y == 0.5:
		return cmplx.Sqrt(a)
	}
	sin, cos := sinCosPi(y * (phase(a) / math.Pi))
	r := math.Pow(cmplx.Abs(a), y)
	return complex(times(cos, r), times(sin, r))
}

// sinCosPi returns sin(pi x) and cos(pi x), exact at multiples of 1/2.
func sinCosPi(x float64) (sin, cos float64) {
	quarters := math.Round(2 * x)
	sin, cos = math.Sincos(math.Pi * (x - quarters/2))
	switch modulo(quarters, 4) {
	case 1:
		return cos, 0 - sin
	case 2:
		return 0 - sin, -cos
	case 3:
		return -cos, sin
	}
	return sin, cos
}
