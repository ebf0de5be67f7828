package gauss

import (
	"math"
	"slices"
	"testing"
)

func TestLegendreIsExactForPolynomials(t *testing.T) {
	for n := 1; n <= 300; n++ {
		x, w := Legendre(n)
		if !slices.IsSorted(x) {
			t.Errorf("n = %d: nodes do not ascend", n)
		}
		for degree := 0; degree < min(2*n, 60); degree += 2 {
			var sum float64
			for i := range x {
				sum += w[i] * math.Pow(x[i], float64(degree))
			}
			if want := 2 / float64(degree+1); math.Abs(sum-want) > 4e-15 {
				t.Errorf("n = %d, x^%d: got %v, want %v", n, degree, sum, want)
			}
		}
	}
}
