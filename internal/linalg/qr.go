package linalg

import (
	"context"
	"math"
	"math/cmplx"
)

// QR is the Householder factorisation A P = Q R of a matrix of any shape, with
// column pivoting, stopped at the numerical rank.
type QR struct {
	rows, cols, rank int
	scale            float64
	columns          []complex128 // R above the diagonal; unit reflectors on and below it
	diagonal         []complex128
	order            []int
	work             []complex128
}

func (f *QR) column(j int) []complex128 { return f.columns[j*f.rows : (j+1)*f.rows] }

// Factorize factorises a until every remaining column is at most rcond times
// as long as the first pivot column.
func (f *QR) Factorize(a Matrix, rcond float64) error {
	return f.FactorizeContext(context.Background(), a, rcond)
}

// FactorizeContext is Factorize for matrices large enough to be worth interrupting.
func (f *QR) FactorizeContext(ctx context.Context, a Matrix, rcond float64) error {
	f.rows, f.cols, f.rank = a.Rows, a.Cols, 0
	f.columns, f.scale = a.scaledColumns(f.columns)
	if !(sumSquares(f.columns) <= math.MaxFloat64) {
		return ErrNotFinite
	}
	f.diagonal = resize(f.diagonal, min(f.rows, f.cols))
	f.order = resize(f.order, f.cols)
	for j := range f.order {
		f.order[j] = j
	}
	var cutoff float64
	for k := range f.diagonal {
		if err := ctx.Err(); err != nil {
			return err
		}
		norm := f.pivot(k)
		if k == 0 {
			cutoff = max(rcond*norm, 1e-150)
		}
		if norm <= cutoff {
			break
		}
		f.reflect(k, norm)
		f.rank++
	}
	return nil
}

// pivot brings the longest remaining column to position k and returns its
// length. Lengths are summed afresh, since updating them loses the small ones.
func (f *QR) pivot(k int) float64 {
	p, largest := k, 0.0
	for j := k; j < f.cols; j++ {
		if s := sumSquares(f.column(j)[k:]); s > largest {
			p, largest = j, s
		}
	}
	if p != k {
		x, y := f.column(k), f.column(p)
		for i := range x {
			x[i], y[i] = y[i], x[i]
		}
		f.order[k], f.order[p] = f.order[p], f.order[k]
	}
	return math.Sqrt(largest)
}

// reflect clears column k below the diagonal with I - 2 v vᴴ.
func (f *QR) reflect(k int, norm float64) {
	v := f.column(k)[k:]
	head, sign := cmplx.Abs(v[0]), complex(1, 0)
	if head > 0 {
		sign = complex(real(v[0])/head, imag(v[0])/head)
	}
	f.diagonal[k] = times(-norm, sign)
	v[0] -= f.diagonal[k]
	unit := 1 / math.Sqrt(2*norm*(norm+head))
	for i := range v {
		v[i] = times(unit, v[i])
	}
	for j := k + 1; j < f.cols; j++ {
		c := f.column(j)[k:]
		axpy(times(-2, dotc(v, c)), v, c)
	}
}

// Rank returns the number of columns that Factorize kept.
func (f *QR) Rank() int { return f.rank }

// Solve sets dst to a least-squares solution of A x = b, with zeros for the
// columns that were dropped, and returns it. A nil dst allocates; dst may be b.
func (f *QR) Solve(dst, b []complex128) []complex128 {
	f.work = append(f.work[:0], b[:f.rows]...)
	y := f.work
	for k := range f.rank {
		v := f.column(k)[k:]
		axpy(times(-2, dotc(v, y[k:])), v, y[k:])
	}
	dst = resize(dst, f.cols)
	clear(dst)
	for k := f.rank - 1; k >= 0; k-- {
		x := y[k] / f.diagonal[k]
		axpy(-x, f.column(k)[:k], y)
		dst[f.order[k]] = times(f.scale, x)
	}
	return dst
}
