package expr

import (
	"math"
	"math/cmplx"
)

func realSinc(x float64) float64 {
	switch {
	case x == 0:
		return 1
	case math.IsInf(x, 0):
		return 0
	}
	return math.Sin(x) / x
}

// sincDerivative is the derivative of that order of sin(z)/z. The quotient rule
// would cancel near zero, so there it sums the Taylor series.
func sincDerivative(order, z complex128) complex128 {
	n := int(real(order))
	if cmplx.Abs(z) < 1+float64(n)/2 {
		// The sum over k, with n+k even, of (-1)^((n+k)/2) z^k / (k! (n+k+1)).
		var sum complex128
		term := complex(1, 0)
		for k := range 24 + 2*n {
			if (n+k)%2 == 0 {
				sum += divide(term, complex(float64((n+k+1)*(1-(n+k)%4)), 0))
			}
			term = divide(term*z, complex(float64(k+1), 0))
		}
		return sum
	}
	// Differentiating z sinc(z) = sin(z) k times gives each order from the last.
	s, c := sin(z), cos(z)
	value := divide(s, z)
	for k := 1; k <= n; k++ {
		s, c = c, -s
		value = divide(s-complex(float64(k), 0)*value, z)
	}
	return value
}
