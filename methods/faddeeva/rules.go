package faddeeva

import (
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/errfunc"
	"gonum.org/v1/gonum/dsp/fourier"
)

// Weideman returns Weideman's approximation of w with n >= 1 terms, a polynomial
// in (L+iz)/(L-iz). It gains a digit for every two or three terms, up to 40.
func Weideman(n int) func(z complex128) complex128 {
	// The coefficients are those of the cosine series of (L²+t²) exp(-t²), t = L tan(θ/2).
	l := math.Sqrt(float64(n) / math.Sqrt2)
	samples := make([]float64, 2*n+1)
	for k := range 2 * n {
		t := l * math.Tan(math.Pi*float64(k)/float64(4*n))
		samples[k] = (l*l + t*t) * math.Exp(-t*t) / float64(4*n)
	}
	a := fourier.NewDCT(len(samples)).Transform(nil, samples)[1 : n+1]
	return wholePlane(func(z complex128) complex128 {
		t := inverse(complex(l, 0) - timesI(z))
		v, p := (complex(l, 0)+timesI(z))*t, complex(0, 0)
		for k := n - 1; k >= 0; k-- {
			p = p*v + complex(a[k], 0)
		}
		return (2*p*t + 1/math.SqrtPi) * t
	})
}

// Trapezoid returns the modified trapezoid rule of Al Azah and Chandler-Wilde
// with N = n >= 1: the rule of step √(π/(n+1)) for w = (i/π) ∫ exp(-t²)/(z-t) dt,
// corrected for the pole at z. Its error falls as exp(-πn), to rounding at n = 11.
func Trapezoid(n int) func(z complex128) complex128 {
	h := math.Sqrt(math.Pi / float64(n+1))
	// The weights at the multiples of h/2: even ones for the trapezoid rule, odd for the midpoint rule.
	weights := make([]float64, 2*n+2)
	for k := range weights {
		t := float64(k) * h / 2
		weights[k] = h / math.Pi * math.Exp(-t*t)
	}
	weights[0] /= 2 // the sum takes each node with its mirror image
	return wholePlane(func(z complex128) complex128 {
		x, y := math.Abs(real(z)), imag(z)
		// Of the two rules, take the one whose nodes keep away from z.
		first, sign := 1, 1.0
		if _, offset := math.Modf(x / h); y < x && offset >= 0.25 && offset <= 0.75 {
			first, sign = 0, -1
		}
		var sum complex128
		for k := first; k < len(weights); k += 2 {
			t := complex(float64(k)*h/2, 0)
			sum += complex(weights[k], 0) * (inverse(z-t) + inverse(z+t))
		}
		w := timesI(sum)
		if y >= max(x, math.Pi/h) {
			return w
		}
		// The pole's term is 2 exp(-z²)/(1 ± 1/q), with |q| <= 1.
		q := 2i * math.Pi / complex(h, 0) * z
		if real(q)+(y-x)*(y+x) > -750 && x < 1e150 {
			w += 2 * cmplx.Exp(q-z*z) / (cmplx.Exp(q) + complex(sign, 0))
		}
		return w
	})
}

// wholePlane extends a rule for Im z >= 0 by w(z) = 2 exp(-z²) - w(-z).
func wholePlane(upper func(complex128) complex128) func(complex128) complex128 {
	return func(z complex128) complex128 {
		if imag(z) >= 0 {
			return upper(z)
		}
		return errfunc.Gauss(z, 2) - upper(-z)
	}
}

// inverse returns 1/z, even where the division would overflow on its way.
func inverse(z complex128) complex128 {
	x, y := real(z), imag(z)
	if size := x*x + y*y; size < 1e300 {
		return complex(x/size, -y/size)
	}
	return 0.25 / complex(x/4, y/4)
}
