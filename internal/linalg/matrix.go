// Package linalg factorises dense complex matrices: LU, rank-revealing QR and SVD.
//
// Each factorisation is a workspace whose zero value is ready for use. Factorize
// copies its argument and reuses the storage of earlier calls, so a loop over
// matrices of one size allocates nothing. One goroutine uses a workspace at a time.
package linalg

import (
	"math"
	"slices"

	blas "gonum.org/v1/gonum/blas/gonum"
)

// Matrix is a dense matrix stored by rows: element (i, j) is Data[i*Cols+j].
type Matrix struct {
	Rows, Cols int
	Data       []complex128
}

// NewMatrix returns a matrix of zeros.
func NewMatrix(rows, cols int) Matrix {
	return Matrix{rows, cols, make([]complex128, rows*cols)}
}

// At returns element (i, j).
func (a Matrix) At(i, j int) complex128 { return a.Data[i*a.Cols+j] }

// Set sets element (i, j).
func (a Matrix) Set(i, j int, v complex128) { a.Data[i*a.Cols+j] = v }

// Row returns row i, which shares the matrix's storage.
func (a Matrix) Row(i int) []complex128 { return a.Data[i*a.Cols : (i+1)*a.Cols] }

// MulVec sets dst to a x and returns it. A nil dst allocates; it must not overlap x.
func (a Matrix) MulVec(dst, x []complex128) []complex128 {
	dst = resize(dst, a.Rows)
	for i := range dst {
		dst[i] = dotu(a.Row(i), x)
	}
	return dst
}

// scaledColumns copies a into dst by columns, times a power of two that brings
// its largest element near 1, so that sums of squares stay in range.
func (a Matrix) scaledColumns(dst []complex128) (columns []complex128, scale float64) {
	var largest float64
	for _, v := range a.Data[:a.Rows*a.Cols] {
		if m := abs1(v); m > largest {
			largest = m
		}
	}
	_, exp := math.Frexp(largest)
	scale = math.Ldexp(1, min(-exp, 1000))
	dst = resize(dst, a.Rows*a.Cols)
	for i := range a.Rows {
		for j, v := range a.Row(i) {
			dst[j*a.Rows+i] = times(scale, v)
		}
	}
	return dst, scale
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func conj(z complex128) complex128 { return complex(real(z), -imag(z)) }

func times(s float64, z complex128) complex128 { return complex(s*real(z), s*imag(z)) }

func abs1(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }

func sumSquares(x []complex128) float64 {
	var re, im float64
	for _, v := range x {
		re += real(v) * real(v)
		im += imag(v) * imag(v)
	}
	return re + im
}

// blasLength is the vector length from which gonum's assembly repays its call.
const blasLength = 24

// axpy adds alpha x to y.
func axpy(alpha complex128, x, y []complex128) {
	if len(x) >= blasLength {
		blas.Implementation{}.Zaxpy(len(x), alpha, x, 1, y, 1)
		return
	}
	y = y[:len(x)]
	for i, v := range x {
		y[i] += alpha * v
	}
}

// dotu returns the sum of x[i] y[i].
func dotu(x, y []complex128) (sum complex128) {
	if len(x) >= blasLength {
		return blas.Implementation{}.Zdotu(len(x), x, 1, y, 1)
	}
	y = y[:len(x)]
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

// dotc returns the sum of conj(x[i]) y[i].
func dotc(x, y []complex128) complex128 {
	if len(x) >= blasLength {
		return blas.Implementation{}.Zdotc(len(x), x, 1, y, 1)
	}
	y = y[:len(x)]
	var re, im float64
	for i, v := range x {
		re += real(v)*real(y[i]) + imag(v)*imag(y[i])
		im += real(v)*imag(y[i]) - imag(v)*real(y[i])
	}
	return complex(re, im)
}
