package linalg

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
)

func random(r *rand.Rand, rows, cols int) Matrix {
	a := NewMatrix(rows, cols)
	for i := range a.Data {
		a.Data[i] = complex(r.NormFloat64(), r.NormFloat64())
	}
	return a
}

func product(a, b Matrix) Matrix {
	c := NewMatrix(a.Rows, b.Cols)
	for i := range a.Rows {
		for j := range b.Cols {
			for k := range a.Cols {
				c.Data[i*c.Cols+j] += a.At(i, k) * b.At(k, j)
			}
		}
	}
	return c
}

func distance(x, y []complex128) (d float64) {
	for i := range x {
		d = math.Hypot(d, cmplx.Abs(x[i]-y[i]))
	}
	return d
}

func TestLUSolvesAndMultipliesDeterminants(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var lu LU
	logDet := func(a Matrix) complex128 {
		if err := lu.Factorize(a); err != nil {
			t.Fatal(err)
		}
		return lu.LogDet()
	}
	if got := cmplx.Exp(logDet(Matrix{2, 2, []complex128{1, 2i, 3, 4}})); !(cmplx.Abs(got-(4-6i)) < 1e-14) {
		t.Errorf("determinant %v, want 4-6i", got)
	}
	for _, n := range []int{1, 2, 5, 31, 32, 33, 100, 7} {
		a, b, x := random(r, n, n), random(r, n, n), random(r, n, 1).Data
		if ratio := cmplx.Exp(logDet(product(a, b)) - logDet(b) - logDet(a)); !(cmplx.Abs(ratio-1) < 1e-10) {
			t.Errorf("n = %d: det(AB)/det A det B = %v", n, ratio)
		}
		rhs := a.MulVec(nil, x)
		if d := distance(lu.Solve(rhs, rhs), x); !(d < 1e-11) {
			t.Errorf("n = %d: solution off by %g", n, d)
		}
		y := lu.SolveAdjoint(nil, x)
		for j := range n {
			rhs[j] = 0
			for i := range n {
				rhs[j] += conj(a.At(i, j)) * y[i]
			}
		}
		if d := distance(rhs, x); !(d < 1e-11) {
			t.Errorf("n = %d: adjoint residual %g", n, d)
		}
	}
}

func TestBadMatricesAreRefused(t *testing.T) {
	var lu LU
	if err := lu.Factorize(Matrix{2, 2, []complex128{1, 2, 2, 4}}); !errors.Is(err, ErrSingular) || !math.IsInf(real(lu.LogDet()), -1) {
		t.Errorf("singular matrix: %v, log det %v", err, lu.LogDet())
	}
	bad := Matrix{2, 2, []complex128{1, cmplx.NaN(), 2, 4}}
	for i, err := range []error{lu.Factorize(bad), new(QR).Factorize(bad, 0), new(SVD).Factorize(bad)} {
		if !errors.Is(err, ErrNotFinite) {
			t.Errorf("factorisation %d: %v", i, err)
		}
	}
}

// A least-squares residual is orthogonal to every column, whatever the shape, rank and scale.
func TestLeastSquaresFindsRankAndSolution(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	var qr QR
	var svd SVD
	for range 200 {
		m, n := 1+r.IntN(30), 1+r.IntN(30)
		rank := r.IntN(min(m, n) + 1)
		a, b := product(random(r, m, rank), random(r, rank, n)), random(r, m, 1).Data
		scale := []float64{1, 1e200, 1e-200}[r.IntN(3)]
		for i := range a.Data {
			a.Data[i] = times(scale, a.Data[i])
		}
		if err := errors.Join(qr.Factorize(a, 1e-12), svd.Factorize(a)); err != nil {
			t.Fatal(err)
		}
		if qr.Rank() != rank || svd.Rank(1e-12) != rank {
			t.Fatalf("%d x %d of rank %d: QR finds %d, SVD %d", m, n, rank, qr.Rank(), svd.Rank(1e-12))
		}
		for which, x := range [][]complex128{qr.Solve(nil, b), svd.Solve(nil, b, 1e-12)} {
			fit := a.MulVec(nil, x)
			for j := range n {
				var dot complex128
				for i := range m {
					dot += conj(a.At(i, j)) * (fit[i] - b[i])
				}
				if !(cmplx.Abs(dot)/scale < 1e-9) {
					t.Fatalf("solver %d, %d x %d of rank %d: residual has %v along column %d", which, m, n, rank, dot, j)
				}
			}
		}
	}
}

func TestSVDRebuildsTheMatrixFromOrthonormalVectors(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	var svd SVD
	for range 60 {
		a := random(r, 1+r.IntN(40), 1+r.IntN(40))
		if err := svd.Factorize(a); err != nil {
			t.Fatal(err)
		}
		rebuilt := NewMatrix(a.Rows, a.Cols)
		for k, s := range svd.Values() {
			for i, u := range svd.U(k) {
				for j, v := range svd.V(k) {
					rebuilt.Data[i*a.Cols+j] += times(s, u*conj(v))
				}
			}
			for l := range k + 1 {
				var want complex128
				if l == k {
					want = 1
				}
				if d := cmplx.Abs(dotc(svd.U(k), svd.U(l))-want) + cmplx.Abs(dotc(svd.V(k), svd.V(l))-want); !(d < 1e-13) {
					t.Fatalf("vectors %d and %d are off by %g", k, l, d)
				}
			}
		}
		if d := distance(a.Data, rebuilt.Data); !(d < 1e-12) {
			t.Errorf("%d x %d: rebuilt matrix is off by %g", a.Rows, a.Cols, d)
		}
		if !slices.IsSortedFunc(svd.Values(), func(x, y float64) int { return int(math.Copysign(1, y-x)) }) {
			t.Errorf("values do not descend: %v", svd.Values())
		}
	}
}

func BenchmarkFactorize(b *testing.B) {
	for _, n := range []int{12, 200} {
		a := random(rand.New(rand.NewPCG(4, 4)), n, n)
		var qr QR
		for _, c := range []struct {
			name      string
			factorize func(Matrix) error
		}{
			{"LU", new(LU).Factorize},
			{"QR", func(a Matrix) error { return qr.Factorize(a, epsilon) }},
			{"SVD", new(SVD).Factorize},
		} {
			b.Run(fmt.Sprintf("%s/n=%d", c.name, n), func(b *testing.B) {
				for b.Loop() {
					if err := c.factorize(a); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
