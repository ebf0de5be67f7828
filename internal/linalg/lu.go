package linalg

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"
)

// ErrSingular reports a pivot that is exactly zero, and ErrNotFinite a matrix
// with a NaN or an infinity.
var (
	ErrSingular  = errors.New("the matrix is singular")
	ErrNotFinite = errors.New("the matrix is not finite")
)

// LU is the factorisation P A = L U of a square matrix, with partial pivoting.
type LU struct {
	lu    Matrix
	swaps []int // step k exchanged rows k and swaps[k]
}

// panelWidth is the number of pivot rows applied to a row while it is in cache.
const panelWidth = 32

// Factorize factorises a. After ErrSingular the determinant is zero and Solve
// must not be called.
func (f *LU) Factorize(a Matrix) error { return f.FactorizeContext(context.Background(), a) }

// FactorizeContext is Factorize for matrices large enough to be worth interrupting.
func (f *LU) FactorizeContext(ctx context.Context, a Matrix) error {
	n := a.Rows
	if a.Cols != n {
		panic("linalg: LU of a matrix that is not square")
	}
	f.lu = Matrix{n, n, append(f.lu.Data[:0], a.Data[:n*n]...)}
	f.swaps = resize(f.swaps, n)
	for start := 0; start < n; start += panelWidth {
		if err := ctx.Err(); err != nil {
			return err
		}
		end := min(start+panelWidth, n)
		if err := f.eliminate(start, end); err != nil {
			return err
		}
		for i := start + 1; i < n && end < n; i++ {
			row := f.lu.Row(i)
			for k := start; k < min(i, end); k++ {
				axpy(-row[k], f.lu.Row(k)[end:], row[end:])
			}
		}
	}
	return nil
}

// eliminate factorises the columns from start to end and leaves the later ones for the caller.
func (f *LU) eliminate(start, end int) error {
	n, data := f.lu.Rows, f.lu.Data
	for k := start; k < end; k++ {
		p, largest := k, 0.0
		for i := k; i < n; i++ {
			m := abs1(data[i*n+k])
			if !(m <= math.MaxFloat64) {
				return ErrNotFinite
			}
			if m > largest {
				p, largest = i, m
			}
		}
		if largest == 0 {
			return ErrSingular
		}
		f.swaps[k] = p
		pivotRow := f.lu.Row(k)
		if p != k {
			other := f.lu.Row(p)
			for j := range other {
				pivotRow[j], other[j] = other[j], pivotRow[j]
			}
		}
		inverse := 1 / pivotRow[k]
		for i := k + 1; i < n; i++ {
			row := f.lu.Row(i)
			row[k] *= inverse
			axpy(-row[k], pivotRow[k+1:end], row[k+1:end])
		}
	}
	return nil
}

// Solve sets dst to the solution of A x = b and returns it. A nil dst allocates; dst may be b.
func (f *LU) Solve(dst, b []complex128) []complex128 {
	x := append(dst[:0], b[:f.lu.Rows]...)
	for k, p := range f.swaps {
		x[k], x[p] = x[p], x[k]
	}
	for i := range x {
		x[i] -= dotu(f.lu.Row(i)[:i], x)
	}
	for i := len(x) - 1; i >= 0; i-- {
		row := f.lu.Row(i)
		x[i] = (x[i] - dotu(row[i+1:], x[i+1:])) / row[i]
	}
	return x
}

// SolveAdjoint is Solve for the conjugate transpose of A.
func (f *LU) SolveAdjoint(dst, b []complex128) []complex128 {
	// The conjugate of x solves the transposed system, which goes along rows.
	x := append(dst[:0], b[:f.lu.Rows]...)
	for i := range x {
		x[i] = conj(x[i])
	}
	for i := range x {
		row := f.lu.Row(i)
		x[i] /= row[i]
		axpy(-x[i], row[i+1:], x[i+1:])
	}
	for i := len(x) - 1; i >= 0; i-- {
		axpy(-x[i], f.lu.Row(i)[:i], x)
		x[i] = conj(x[i])
	}
	for k, p := range slices.Backward(f.swaps) {
		x[k], x[p] = x[p], x[k]
	}
	return x
}

// LogDet returns the principal logarithm of the determinant, which stays in
// range when the determinant does not. Its real part is -Inf after ErrSingular.
func (f *LU) LogDet() complex128 {
	var size, angle float64
	for k, p := range f.swaps {
		pivot := f.lu.At(k, k)
		if pivot == 0 {
			return complex(math.Inf(-1), 0)
		}
		if p != k {
			pivot = -pivot
		}
		size += math.Log(cmplx.Abs(pivot))
		angle = math.Remainder(angle+cmplx.Phase(pivot), 2*math.Pi)
	}
	return complex(size, angle)
}
