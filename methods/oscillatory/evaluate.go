package oscillatory

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"sync"

	"github.com/runexp/runexp/internal/levin"
	"github.com/runexp/runexp/internal/quadrule"
	"github.com/runexp/runexp/methods"
)

// acceptNulls, as an absolute tolerance, accepts only an integral that cancels to zero.
const acceptNulls = -1

var solvers = sync.Pool{New: func() any { return new(levin.Solver) }}

func adapt(ctx context.Context, in *levin.Integrand, reversed bool, tol, absTol float64) (Result, error) {
	if !(tol > 0) {
		return Result{}, fmt.Errorf("the tolerance must be positive, not %g", tol)
	}
	solver := solvers.Get().(*levin.Solver)
	defer solvers.Put(solver)
	r, err := solver.Integrate(ctx, levin.Goal{Relative: min(tol, levin.Loosest), Absolute: absTol}, in)
	if err != nil {
		return Result{}, err
	}
	result := Result{r.Value, r.Err, r.Evals}
	if reversed {
		result.Value = 0 - r.Value
	}
	if absTol == acceptNulls && r.IsNull(tol) {
		return result, nil
	}
	if size := cmplx.Abs(r.Value); r.Err > max(tol*size, absTol) {
		return result, methods.Inaccurate("the tolerance %g cannot be met: the error may be %.2g in a value of size %.2g, because of %s", tol, r.Err, size, r.Cause)
	}
	return result, nil
}

func apply(ctx context.Context, kind Rule, nodes int, a, b float64, phase quadrule.Phase, f quadrule.Amplitude) (Result, error) {
	if a == b {
		return Result{}, quadrule.Kind(kind).Check(nodes)
	}
	rule, err := quadrule.New(ctx, quadrule.Kind(kind), nodes, a, b, phase)
	if err != nil {
		return Result{}, err
	}
	value, lost, err := rule.Integrate(ctx, f)
	if err != nil {
		return Result{}, err
	}
	if !finite(cmplx.Abs(value)) {
		return Result{}, errors.New("the integral or its phase is not finite")
	}
	return Result{Value: value, Evals: rule.Evals()}, quadrule.Breakdown(lost)
}

// checkLinear compares g with its chord at uneven places between each pair of points.
func checkLinear(g func(float64) float64, points []float64) error {
	a, b := points[0], points[len(points)-1]
	if a == b {
		return nil
	}
	ga, gb := g(a), g(b)
	slope := (gb/2 - ga/2) / (b/2 - a/2)
	slack := 64 * epsilon * (max(math.Abs(ga), math.Abs(gb)) + math.Abs(slope)*max(math.Abs(a), math.Abs(b)))
	for i, end := range points[1:] {
		for k := range 32 {
			t := math.Mod(float64(k)*math.Phi, 1)
			x := points[i]*(1-t) + end*t
			if !(math.Abs(g(x)-ga-slope*(x-a)) <= slack) {
				return fmt.Errorf("g is nonlinear (near x = %.4g), and Filon's rule needs a linear g; levin and auto take any", x)
			}
		}
	}
	return nil
}
