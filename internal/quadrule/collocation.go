package quadrule

import (
	"context"
	"errors"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/runexp/runexp/internal/linalg"
)

const (
	epsilon = 0x1p-52
	// rcond is where the guarded solvers cut off the matrix's rank.
	rcond = epsilon
	// jacobiNodes is the largest system that gets a whole singular value decomposition.
	jacobiNodes = 16
)

// A collocation is Levin's system (D + i diag w) p = f on [-1, 1], where w is θ'
// times half the interval. D is singular, so the system is too as w goes to 0.
type collocation struct {
	matrix      linalg.Matrix
	end, change complex128 // exp(iθ) at the second end, and its change from the first
	solve       func(dst, f []complex128) []complex128
	guarded     bool
	p, step     []complex128
}

func (r *Rule) collocate(ctx context.Context, kind Kind) (*collocation, error) {
	n := r.count
	w := lobatto(n)
	for j, t := range w {
		r.x[j] = r.at(t)
	}
	if err := r.phase.Slope(w, r.x); err != nil {
		return nil, err
	}
	first, last := r.phase.Exact(r.a), r.phase.Exact(r.b)
	half := last.Sub(first).Times(0.5)
	c := &collocation{
		matrix:  linalg.Matrix{Rows: n, Cols: n, Data: differentiation(n)},
		end:     last.Cis(),
		change:  complex(0, 2*imag(half.Cis())) * first.Add(half).Cis(),
		guarded: kind != LevinLU,
		step:    make([]complex128, n),
	}
	for j := range w {
		c.matrix.Row(j)[j] += complex(0, w[j]*r.radius())
	}
	var err error
	switch {
	case kind == LevinLU:
		var lu linalg.LU
		c.solve, err = lu.Solve, lu.FactorizeContext(ctx, c.matrix)
		if errors.Is(err, linalg.ErrSingular) {
			err = factorizeShifted(ctx, &lu, c.matrix)
		}
	case kind == LevinQR:
		var qr linalg.QR
		c.solve, err = qr.Solve, qr.FactorizeContext(ctx, c.matrix, 4*rcond)
	case n <= jacobiNodes:
		var svd linalg.SVD
		c.solve = func(dst, f []complex128) []complex128 { return svd.Solve(dst, f, rcond) }
		err = svd.Factorize(c.matrix)
	default:
		var d deflation
		c.solve, err = d.solve, d.factorize(ctx, c.matrix)
	}
	return c, err
}

func (c *collocation) integrate(f []complex128) (value complex128, lost float64) {
	c.p = c.solve(c.p, f)
	// In this form a large constant in p does not cancel.
	ends := func(p []complex128) complex128 { return (p[len(p)-1]-p[0])*c.end + p[0]*c.change }
	if !c.guarded {
		if size := cmplxs.Norm(f, math.Inf(1)); size > 0 {
			lost = epsilon * float64(len(f)) * cmplxs.Norm(c.p, math.Inf(1)) / size
		}
		return ends(c.p), lost
	}
	// A step of refinement. The rows of D sum to zero, so the residual can be taken
	// from differences of p, free of the rounding of D's largest entries.
	for i, p := range c.p {
		row := c.matrix.Row(i)
		var slope complex128
		for j, d := range row {
			slope += d * (c.p[j] - p)
		}
		c.step[i] = f[i] - slope - complex(0, imag(row[i]))*p
	}
	return ends(c.p) + ends(c.solve(c.step, c.step)), 0
}

// A deflation gives the truncated-SVD solution for the price of an LU
// factorisation. A first-order equation has one homogeneous solution, so only the
// least singular value can be cut off, and inverse iteration finds its vectors.
type deflation struct {
	lu   linalg.LU
	u, v []complex128 // nil if nothing is cut off
}

func (d *deflation) factorize(ctx context.Context, a linalg.Matrix) error {
	size := largestRow(a)
	err := d.lu.FactorizeContext(ctx, a)
	if err == nil {
		least := d.leastTriplet(a.Rows)
		if least > rcond*size {
			d.u, d.v = nil, nil
			return nil
		}
		if least > 1e-6*rcond*size {
			return nil
		}
	} else if !errors.Is(err, linalg.ErrSingular) {
		return err
	}
	if err := factorizeShifted(ctx, &d.lu, a); err != nil {
		return err
	}
	d.leastTriplet(a.Rows)
	return nil
}

// largestRow is close to the largest singular value, since the corners of D dominate.
func largestRow(a linalg.Matrix) (size float64) {
	for i := range a.Rows {
		size = max(size, cmplxs.Norm(a.Row(i), 2))
	}
	return size
}

// factorizeShifted moves one element by a rounding error. Whether the last pivot
// of a singular matrix comes out as zero is luck, which the result should not depend on.
func factorizeShifted(ctx context.Context, lu *linalg.LU, a linalg.Matrix) error {
	shifted := linalg.NewMatrix(a.Rows, a.Cols)
	copy(shifted.Data, a.Data)
	shifted.Data[0] += complex(4*epsilon*largestRow(a), 0)
	return lu.FactorizeContext(ctx, shifted)
}

// leastTriplet sets u and v and returns their singular value, or NaN on overflow.
func (d *deflation) leastTriplet(n int) (least float64) {
	d.v = make([]complex128, n)
	d.v[0] = 1
	for range 3 {
		d.u = d.lu.SolveAdjoint(d.u, d.v)
		cmplxs.ScaleReal(1/cmplxs.Norm(d.u, 2), d.u)
		d.v = d.lu.Solve(d.v, d.u)
		least = 1 / cmplxs.Norm(d.v, 2)
		cmplxs.ScaleReal(least, d.v)
	}
	return least
}

func (d *deflation) solve(dst, f []complex128) []complex128 {
	dst = append(dst[:0], f...)
	removeComponent(dst, d.u)
	d.lu.Solve(dst, dst)
	removeComponent(dst, d.v)
	return dst
}

func removeComponent(x, unit []complex128) {
	var c complex128
	for j, u := range unit {
		c += cmplx.Conj(u) * x[j]
	}
	for j, u := range unit {
		x[j] -= c * u
	}
}
