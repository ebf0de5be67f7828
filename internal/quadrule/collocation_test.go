package quadrule

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/runexp/runexp/internal/linalg"
)

func TestDeflationGivesTheTruncatedSVDSolution(t *testing.T) {
	for _, n := range []int{2, 17, 22} {
		for _, w := range []float64{0, 1e-200, 1e-18, 100} {
			a, f := linalg.Matrix{Rows: n, Cols: n, Data: differentiation(n)}, make([]complex128, n)
			for j, x := range lobatto(n) {
				a.Row(j)[j] += complex(0, w*(2+x))
				f[j] = complex(math.Abs(x-0.2), x) // too rough to lie in the range of D
			}
			var svd linalg.SVD
			var d deflation
			if errSVD, err := svd.Factorize(a), d.factorize(t.Context(), a); errSVD != nil || err != nil {
				t.Fatal(errSVD, err)
			}
			got, want := d.solve(nil, f), svd.Solve(nil, f, 1e-13)
			if off := cmplxs.Distance(got, want, 2) / cmplxs.Norm(want, 2); !(off < 1e-11) {
				t.Errorf("n = %d, w = %g: off by %g", n, w, off)
			}
		}
	}
}
