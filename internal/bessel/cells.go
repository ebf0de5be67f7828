package bessel

import (
	"math"
	"math/cmplx"
	"sync/atomic"
)

const (
	cellsPerUnit = 2
	cellsPerSide = asymptoticRadius*cellsPerUnit + 1
	maxCellTerms = 28
)

// cells covers the first quadrant between the power series and Hankel's expansion with squares, each
// holding the Taylor series of an order-0 function about its centre. A square is filled on first use;
// goroutines that race to fill one compute the same numbers.
type cells [cellsPerSide * cellsPerSide]atomic.Pointer[cell]

type cell struct {
	terms int
	coef  [maxCellTerms]complex128
}

var besselCells, hankelCells cells

// eval returns orders 0 and 1 at x + iy. The slow function seed gives them at a centre.
func (t *cells) eval(x, y float64, seed func(complex128) (f0, f1 complex128)) (f0, f1 complex128) {
	i, j := int(x*cellsPerUnit+0.5), int(y*cellsPerUnit+0.5)
	centre := complex(float64(i)/cellsPerUnit, float64(j)/cellsPerUnit)
	slot := &t[j*cellsPerSide+i]
	c := slot.Load()
	if c == nil {
		f0, f1 = seed(centre)
		c = newCell(centre, f0, f1)
		slot.Store(c)
	}
	// Even and odd terms go separately, which halves the chain of dependent operations.
	h := complex(x, y) - centre
	h2 := h * h
	even, odd := c.coef[c.terms-2], c.coef[c.terms-1]
	var dEven, dOdd complex128
	for k := c.terms - 4; k >= 0; k -= 2 {
		dEven, dOdd = dEven*h2+even, dOdd*h2+odd
		even, odd = even*h2+c.coef[k], odd*h2+c.coef[k+1]
	}
	return even + odd*h, -odd - (h+h)*(dEven+dOdd*h)
}

// newCell gets the Taylor coefficients from Bessel's equation z f″ + f′ + z f = 0, with f′ = -f1.
func newCell(z, f0, f1 complex128) *cell {
	const reach = math.Sqrt2 / 2 / cellsPerUnit // from the centre to a corner
	c := &cell{terms: 2}
	a := &c.coef
	a[0], a[1] = f0, -f1
	var before complex128
	power := 1.0
	for k := 0; k+2 < maxCellTerms; k++ {
		a[k+2] = -(scale(float64((k+1)*(k+1)), a[k+1]) + z*a[k] + before) / scale(float64((k+1)*(k+2)), z)
		before = a[k]
		power *= reach
		if float64(k+2)*norm1(a[k+2])*power > 1e-16*(norm1(f0)+norm1(f1)) {
			c.terms = (k + 4) &^ 1
		}
	}
	return c
}

// seedJ is Miller's backward recurrence, normalised by exp(-iz) = J₀ + 2 Σ (-i)ⁿ Jₙ, a sum without
// cancellation in the upper half-plane.
func seedJ(z complex128) (j0, j1 complex128) {
	var sum complex128
	j0 = 1
	for n := int(cmplx.Abs(z)) + 40; n > 0; n-- {
		sum += quarterTurns(j0+j0, -n)
		j0, j1 = scale(float64(2*n), j0)/z-j1, j0
	}
	norm := cmplx.Exp(-timesI(z)) / (sum + j0)
	j0, j1 = j0*norm, j1*norm
	if imag(z) == 0 {
		return complex(real(j0), 0), complex(real(j1), 0)
	}
	return j0, j1
}

// seedH applies the trapezoidal rule along the path of steepest descent: with w = -iz,
// exp(w) Kₙ(w) = ∫ exp(-t²) (1 + t²/w)ⁿ / √(2w + t²) dt over the real line, for n = 0 and 1.
func seedH(z complex128) (h0, h1 complex128) {
	const step, nodes = 3.0 / 16, 35
	w := -timesI(z)
	var k0, moment complex128
	for n := nodes; n > 0; n-- {
		t2 := step * step * float64(n*n)
		f := complex(2*math.Exp(-t2), 0) / cmplx.Sqrt(w+w+complex(t2, 0))
		k0 += f
		moment += scale(t2, f)
	}
	k0 += 1 / cmplx.Sqrt(w+w)
	e := scale(2*step/math.Pi, cmplx.Exp(-w))
	return -timesI(e * k0), -e * (k0 + moment/w)
}

// quarterTurns returns iⁿ z.
func quarterTurns(z complex128, n int) complex128 {
	if n&1 != 0 {
		z = timesI(z)
	}
	if n&2 != 0 {
		z = -z
	}
	return z
}
