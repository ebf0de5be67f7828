package spherical

import (
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/quick"
)

// Standing sums the series whose coefficients are Legendre functions Qₙ(η). Its
// arguments are those of [Completed].
func Standing(rho, z float64, eta complex128, order, terms int, tol float64) Sum {
	r := math.Hypot(rho, z)
	count, complete := extent(r, 1)
	if count == 0 {
		return truncate(nil, false, terms, tol)
	}
	q := legendreQ(eta, count)
	angle := newLegendre(complex(z/r, 0), order, 1)
	phase := complex(1, 0) // (-i)ⁿ
	sign, list := 2.0, make([]term, 0, count)
	var c, before complex128 // ∫ Pₙ'(t)/(t+η) dt, and the same for n-1
	for n, j := range sphericalBessel(nil, r, 1, count) {
		weight := float64(2*n + 1)
		moment := quick.Scale(sign, q[n]) // ∫ Pₙ(t)/(t+η) dt
		coefficient := moment
		if order == 1 {
			coefficient = complex(0, rho/r) * c
			c, before = before+quick.Scale(weight, moment), c
		}
		value := quick.Scale(weight*j.v, phase*coefficient*angle.now.v)
		list = append(list, term{value, cmplx.Abs(value)})
		phase, sign = -1i*phase, -sign
		angle.next()
	}
	return truncate(list, complete, terms, tol)
}

// legendreQ returns Q₀(x) to Qₙ₋₁(x), cut along [-1, 1]. Q is the recessive
// solution, so it recurs upwards only so close to the cut that little is lost.
func legendreQ(x complex128, n int) []complex128 {
	q := make([]complex128, n)
	if imag(x) == 0 {
		x = complex(real(x), 0) // -0 too is on the upper side
	}
	q[0] = (cmplx.Log(x+1) - cmplx.Log(x-1)) / 2
	if quick.Abs(x) > 2 {
		q[0] = quick.Log1p(2/(x-1)) / 2
	}
	rate := math.Log(growth(x))
	if rate*float64(n) < 1 {
		q[1] = x*q[0] - 1
		for k := 1; k+1 < n; k++ {
			q[k+1] = quick.Scale(1/float64(k+1), quick.Scale(float64(2*k+1), x*q[k])-quick.Scale(float64(k), q[k-1]))
		}
		return q
	}
	var ratio complex128 // Qₖ/Qₖ₋₁
	for k := n + int(19/rate); k > 0; k-- {
		ratio = quick.Scale(float64(k), quick.Inv(quick.Scale(float64(2*k+1), x)-quick.Scale(float64(k+1), ratio)))
		if k < n {
			q[k] = ratio
		}
	}
	for k := 1; k < n; k++ {
		q[k] *= q[k-1]
	}
	return q
}
