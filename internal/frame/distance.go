package frame

import (
	"math"
	"math/cmplx"
)

// Distance takes row i of the numeric columns a and row j of b as vectors, and
// returns the Euclidean norms of a - b and of b, unless either has a null.
func Distance(a []*Column, i int, b []*Column, j int) (gap, size float64, known bool) {
	for k := range a {
		if a[k].IsNull(i) || b[k].IsNull(j) {
			return 0, 0, false
		}
		x, y := a[k].Complex(i), b[k].Complex(j)
		d := math.Hypot(difference(real(x), real(y)), difference(imag(x), imag(y)))
		if k == 0 {
			gap, size = d, cmplx.Abs(y)
		} else {
			gap, size = math.Hypot(gap, d), math.Hypot(size, cmplx.Abs(y))
		}
	}
	return gap, size, true
}

// difference is 0 between equal infinities: both overflowed, and rightly.
func difference(x, y float64) float64 {
	if x == y {
		return 0
	}
	return x - y
}
