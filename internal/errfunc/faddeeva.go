// Package errfunc holds the kernels that the packages faddeeva and fresnel
// share: w(z), the Fresnel integral and their exponentials, scalar and in batches.
//
// All rest on w(z) = r(z) + c·exp(-z²), where c is 0, 1 or 2 and r is one of
// three real polynomials: see [Split]. Real coefficients cost two multiplications
// a term, and keep a part that vanishes on an axis accurate beside that axis.
package errfunc

import "math"

//go:generate sh -c "python3 gen/tables.py > tables.go"

// W returns the Faddeeva function exp(-z²) erfc(-iz).
func W(z complex128) complex128 {
	r, c := Split(z)
	if c == 0 {
		return r
	}
	return r + Gauss(z, complex(c, 0))
}

// Split returns r and c such that w(z) = r + c·exp(-z²). In a thin wedge round
// the real axis c is 1, so that the tiny real part of w comes from no
// difference. Above the wedge c is 0, and below it 2. Everywhere |r| <= 1.
func Split(z complex128) (r complex128, c float64) {
	x, y := real(z), imag(z)
	switch {
	case math.Abs(y) <= wedgeSlope*math.Abs(x) && !math.IsInf(y, 0):
		if x*x+y*y >= farRadius*farRadius {
			return farField(x, y), 1
		}
		g := mapped(wedge[:], wedgePole, wedgeZero, (x-y)*(x+y), 2*x*y)
		return complex(-y, x) * g, 1
	case y < 0:
		return -upper(-x, -y), 2
	}
	return upper(x, y), 0
}

// upper returns w(x+iy) for y >= 0, accurate relative to its modulus.
func upper(x, y float64) complex128 {
	if x*x+y*y >= farRadius*farRadius {
		return farField(x, y)
	}
	return mapped(near[:], nearPole, nearZero, y, -x)
}

// mapped returns p((zero-s)/(pole+s)) / (pole+s) at s = a+ib.
func mapped(p []float64, pole, zero, a, b float64) complex128 {
	d := pole + a
	inv := 1 / (d*d + b*b)
	v := complex(((zero-a)*d-b*b)*inv, -(pole+zero)*b*inv)
	return poly(p, v) * complex(d*inv, -b*inv)
}

// farField sums the asymptotic series of w(x+iy).
func farField(x, y float64) complex128 {
	size := x*x + y*y
	if size > 1e18 { // one term is enough, and size may have overflowed
		t := complex(far[0]/4, 0) / complex(x/4, y/4)
		return complex(-imag(t), real(t))
	}
	t := complex(x/size, -y/size)
	return complex(-imag(t), real(t)) * poly(far[:], t*t)
}

// poly evaluates a real polynomial whose length is a multiple of 4. It divides
// by the real quadratic with the root v⁴, in four chains that run side by side.
func poly(p []float64, v complex128) complex128 {
	v2 := v * v
	v4 := v2 * v2
	x, y := real(v4), imag(v4)
	r, q := 2*x, x*x+y*y
	n := len(p) - 4
	a1, b1, c1, d1 := p[n], p[n+1], p[n+2], p[n+3]
	var a2, b2, c2, d2 float64
	for n -= 4; n > 0; n -= 4 {
		k := (*[4]float64)(p[n:])
		a1, a2 = k[0]-q*a2+r*a1, a1
		b1, b2 = k[1]-q*b2+r*b1, b1
		c1, c2 = k[2]-q*c2+r*c1, c1
		d1, d2 = k[3]-q*d2+r*d1, d1
	}
	a := complex(p[0]-q*a2+x*a1, y*a1)
	b := complex(p[1]-q*b2+x*b1, y*b1)
	c := complex(p[2]-q*c2+x*c1, y*c1)
	d := complex(p[3]-q*d2+x*d1, y*d1)
	return a + v*b + v2*(c+v*d)
}

// Taylor returns the mean of exp(-u t²) over 0 < t < 1, for |u| <= 1.
func Taylor(u complex128) complex128 { return poly(taylor[:], u) }

func finite(z complex128) bool { return !math.IsNaN(real(z)*0 + imag(z)*0) }
