package aperture

import (
	"context"
	"fmt"
	"math/cmplx"
	"sync"

	"github.com/runexp/runexp/internal/dd"
	"github.com/runexp/runexp/internal/levin"
	"github.com/runexp/runexp/methods"
)

var solvers = sync.Pool{New: func() any { return new(levin.Solver) }}

func (s *scene) auto(ctx context.Context, tol float64) (Result, error) {
	if err := s.check(); err != nil {
		return Result{}, err
	}
	if !(tol > 0) {
		return Result{}, fmt.Errorf("the tolerance must be positive, not %g", tol)
	}
	solver := solvers.Get().(*levin.Solver)
	defer solvers.Put(solver)
	solver.MaxPanels = 0
	// The intensity has twice the field's relative error.
	goal := levin.Goal{Relative: min(tol/2, levin.Loosest)}
	var sum levin.Result
	var err error
	if scale, factors, ok := s.separate(); ok {
		sum, err = s.product(ctx, solver, goal, factors)
		sum = scaled(sum, scale*s.centreFactor())
	} else {
		sum, err = s.sweep(ctx, solver, goal)
	}
	if err != nil {
		return Result{}, err
	}
	sum = scaled(sum, s.field(1))
	r, err := Result{sum.Value, sum.Err, sum.Evals}.checked()
	if size := cmplx.Abs(r.Field); err == nil && r.Err > tol/2*size && !sum.IsNull(tol/2) {
		err = methods.Inaccurate("the tolerance %g cannot be met: the error may be %.2g in a field of size %.2g, because of %s", tol, r.Err, size, sum.Cause)
	}
	return r, err
}

func scaled(r levin.Result, factor complex128) levin.Result {
	r.Value *= factor
	r.Err *= cmplx.Abs(factor)
	r.Size *= cmplx.Abs(factor)
	return r
}

// product multiplies the integrals along the two axes.
func (s *scene) product(ctx context.Context, solver *levin.Solver, goal levin.Goal, factors [2]*levin.Formula) (levin.Result, error) {
	goal.Relative /= 2
	var parts [2]levin.Result
	for k, line := range s.axes() {
		var err error
		if parts[k], err = solver.Integrate(ctx, goal, line.integrand(factors[k])); err != nil {
			return levin.Result{}, alongAxis(k, err)
		}
	}
	u, v := parts[0], parts[1]
	sizeU, sizeV := cmplx.Abs(u.Value), cmplx.Abs(v.Value)
	r := levin.Result{
		Value: u.Value * v.Value,
		Err:   u.Err*sizeV + v.Err*sizeU + u.Err*v.Err,
		Size:  u.Size*(sizeV+v.Err) + v.Size*(sizeU+u.Err),
		Evals: u.Evals + v.Evals,
		Cause: u.Cause,
	}
	if v.Err*sizeU > u.Err*sizeV {
		r.Cause = v.Cause + " (x there stands for y)"
	}
	return r, nil
}

// integrand is that along the axis. A nil factor is 1.
func (a *axis) integrand(factor *levin.Formula) *levin.Integrand {
	in := &levin.Integrand{
		Points: []float64{-a.HalfWidth, a.HalfWidth},
		Phase:  func(x float64) (dd.Float, float64) { return withDoubt(a.exactTheta(x)) },
		Sample: func(f []complex128, slope, _, x []float64) error {
			for j, t := range x {
				f[j], slope[j] = 1, a.slope(t, 0)
			}
			if factor != nil {
				factor.Sample(f, x)
			}
			return nil
		},
		Precise: func(x dd.Float) (complex128, float64) {
			if factor == nil {
				return 1, a.slope(x.Hi, x.Lo)
			}
			return factor.Precise(x), a.slope(x.Hi, x.Lo)
		},
	}
	if factor != nil {
		in.Points = levin.FormulaPoints(-a.HalfWidth, a.HalfWidth, factor.Func)
	}
	return in
}

func withDoubt(theta dd.Float) (dd.Float, float64) { return theta, epsilon * epsilon * theta.Abs().Hi }
