package expr

import (
	"math"
	"math/cmplx"
)

// bernoulli holds B2, B4, ... B16, enough for Stirling's series beyond stirlingFrom.
var bernoulli = [...]float64{1. / 6, -1. / 30, 1. / 42, -1. / 30, 5. / 66, -691. / 2730, 7. / 6, -3617. / 510}

const stirlingFrom = 10

// sinCosPiComplex returns sin(pi z) and cos(pi z).
func sinCosPiComplex(z complex128) (complex128, complex128) {
	s, c := sinCosPi(real(z))
	sh, ch := hyperbolic(1, 1, math.Pi*imag(z))
	return complex(s*ch, c*sh), complex(c*ch, -s*sh)
}

// farFromAxis is the imaginary part beyond which exp(-2 pi |y|) is negligible,
// so that Stirling's series holds in the left half-plane too.
const farFromAxis = 30

func gamma(z complex128) complex128 {
	if real(z) < 0 && math.Abs(imag(z)) < farFromAxis {
		s, _ := sinCosPiComplex(z)
		shift, logarithm := stirling(1 - z)
		return multiply(math.Pi*shift/s, exp(-logarithm))
	}
	shift, logarithm := stirling(z)
	return divide(exp(logarithm), shift)
}

// stirling gives gamma(z) as exp(logarithm)/shift.
func stirling(z complex128) (shift, logarithm complex128) {
	for shift = 1; cmplx.Abs(z) < stirlingFrom; z++ {
		shift *= z
	}
	var series complex128
	step := 1 / z / z
	for k := len(bernoulli); k > 0; k-- {
		series = series*step + complex(bernoulli[k-1]/float64(2*k*(2*k-1)), 0)
	}
	return shift, (z-0.5)*log(z) - z + complex(math.Log(2*math.Pi)/2, 0) + series/z
}

// polygamma is the derivative of that order of the digamma function.
func polygamma(order, z complex128) complex128 {
	n := int(real(order))
	parity := complex(float64(1-2*(n%2)), 0)
	if real(z) < 0 && math.Abs(imag(z)) < farFromAxis {
		s, c := sinCosPiComplex(z)
		return parity*polygamma(order, 1-z) - complex(raise(math.Pi, n+1), 0)*cotDerivative(n, divide(c, s))
	}
	// All terms are in units of (-1)^(n+1) n!.
	var sum complex128
	for ; cmplx.Abs(z) < float64(stirlingFrom+2+2*n); z++ {
		sum += complexRaise(divide(1, z), n+1)
	}
	inverse := divide(1, z)
	term := complexRaise(inverse, n)
	if n == 0 {
		sum -= log(z)
	} else {
		sum += term / order
	}
	sum += term * inverse / 2
	weight := 1.0
	for k, b := range bernoulli {
		m := float64(2*k + 2)
		weight *= (m + float64(n) - 1) / m
		term *= inverse * inverse
		sum += complex(b*weight, 0) * term
		weight *= (m + float64(n)) / (m + 1)
	}
	return multiply(-parity*complex(math.Gamma(float64(n+1)), 0), sum)
}

// cotDerivative is the nth derivative of the cotangent, as a polynomial in its value.
func cotDerivative(n int, cot complex128) complex128 {
	p := []float64{0, 1}
	for range n {
		next := make([]float64, len(p)+1)
		for k := 1; k < len(p); k++ {
			next[k-1] -= float64(k) * p[k]
			next[k+1] -= float64(k) * p[k]
		}
		p = next
	}
	var sum complex128
	for k := len(p) - 1; k >= 0; k-- {
		sum = sum*cot + complex(p[k], 0)
	}
	return sum
}
