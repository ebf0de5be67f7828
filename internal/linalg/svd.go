package linalg

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"
)

// SVD is the thin singular value decomposition A = Σ s_k u_k v_kᴴ of a matrix of
// any shape, by one-sided Jacobi rotations.
type SVD struct {
	rows, cols int
	u, v       []complex128 // vector k of each is contiguous
	norms      []float64    // squared lengths of the columns of u while rotating
	order      []int        // of the vectors, by descending singular value
	values     []float64
	work       []complex128
}

const (
	epsilon   = 0x1p-52
	maxSweeps = 60
	// negligible is the squared length of a column, in a matrix scaled to 1,
	// that counts as zero. Rotating it further would only chase rounding errors.
	negligible = epsilon * epsilon * epsilon
)

// Factorize decomposes a.
func (f *SVD) Factorize(a Matrix) error { return f.FactorizeContext(context.Background(), a) }

// FactorizeContext is Factorize for matrices large enough to be worth interrupting.
func (f *SVD) FactorizeContext(ctx context.Context, a Matrix) error {
	n := a.Cols
	f.rows, f.cols = a.Rows, n
	var scale float64
	f.u, scale = a.scaledColumns(f.u)
	if !(sumSquares(f.u) <= math.MaxFloat64) {
		return ErrNotFinite
	}
	f.v, f.norms, f.order = resize(f.v, n*n), resize(f.norms, n), resize(f.order, n)
	clear(f.v)
	for j := range n {
		f.v[j*n+j], f.norms[j], f.order[j] = 1, sumSquares(f.left(j)), j
	}
	for sweep := 0; f.sweep(); sweep++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		if sweep == maxSweeps {
			return errors.New("the singular value decomposition did not converge")
		}
	}
	f.values = resize(f.values, min(f.rows, n))
	for k := range f.values {
		j := f.order[k]
		norm, unit := 0.0, 0.0
		if f.norms[j] > negligible {
			norm = math.Sqrt(f.norms[j])
			unit = 1 / norm
		}
		f.values[k] = norm / scale
		for i, x := range f.left(j) {
			f.left(j)[i] = times(unit, x)
		}
	}
	return nil
}

func (f *SVD) left(j int) []complex128  { return f.u[j*f.rows : (j+1)*f.rows] }
func (f *SVD) right(j int) []complex128 { return f.v[j*f.cols : (j+1)*f.cols] }

// sweep orthogonalises every pair of columns once, longest first, and reports whether any needed it.
func (f *SVD) sweep() (rotated bool) {
	slices.SortStableFunc(f.order, func(p, q int) int { return cmp.Compare(f.norms[q], f.norms[p]) })
	tol := epsilon * math.Sqrt(float64(f.rows))
	for k, p := range f.order {
		for _, q := range f.order[k+1:] {
			alpha, beta := f.norms[p], f.norms[q]
			if alpha <= negligible || beta <= negligible {
				continue
			}
			gamma := dotc(f.left(p), f.left(q))
			size := cmplx.Abs(gamma)
			if size <= tol*math.Sqrt(alpha*beta) {
				continue
			}
			zeta := (beta - alpha) / (2 * size)
			t := math.Copysign(1, zeta) / (math.Abs(zeta) + math.Sqrt(1+zeta*zeta))
			c := 1 / math.Sqrt(1+t*t)
			s := times(c*t/size, gamma)
			rotate(f.left(p), f.left(q), c, s)
			rotate(f.right(p), f.right(q), c, s)
			f.norms[p], f.norms[q] = sumSquares(f.left(p)), sumSquares(f.left(q))
			rotated = true
		}
	}
	return rotated
}

func rotate(x, y []complex128, c float64, s complex128) {
	y = y[:len(x)]
	for i, a := range x {
		b := y[i]
		x[i] = times(c, a) - conj(s)*b
		y[i] = times(c, b) + s*a
	}
}

// Values returns the min(rows, cols) singular values in descending order. Like
// the results of U and V, the slice belongs to the workspace.
func (f *SVD) Values() []float64 { return f.values }

// U returns the left singular vector of Values()[k]; it is zero where that value is.
func (f *SVD) U(k int) []complex128 { return f.left(f.order[k]) }

// V returns the right singular vector of Values()[k].
func (f *SVD) V(k int) []complex128 { return f.right(f.order[k]) }

// Rank returns the number of singular values above rcond times the largest.
func (f *SVD) Rank(rcond float64) int {
	rank := 0
	for rank < len(f.values) && f.values[rank] > rcond*f.values[0] {
		rank++
	}
	return rank
}

// Solve sets dst to the shortest least-squares solution of A x = b, using the
// first Rank(rcond) singular values, and returns it. A nil dst allocates; dst may be b.
func (f *SVD) Solve(dst, b []complex128, rcond float64) []complex128 {
	f.work = append(f.work[:0], b[:f.rows]...)
	dst = resize(dst, f.cols)
	clear(dst)
	for k := range f.Rank(rcond) {
		c := dotc(f.U(k), f.work)
		// Removing each part as it is found keeps its rounding out of the smaller ones.
		axpy(-c, f.U(k), f.work)
		axpy(times(1/f.values[k], c), f.V(k), dst)
	}
	return dst
}
