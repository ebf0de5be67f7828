package sommerfeld

import (
	"context"

	"github.com/runexp/runexp/internal/quick"
	"github.com/runexp/runexp/internal/spectral"
)

// Quadrature integrates over λ as the integral is defined, along a path lifted
// above the real axis, and extrapolates the tail. It shares no formula with the
// other methods. Its cost and its rounding error grow with distance.
func (in Integral) Quadrature(ctx context.Context, tol float64) (Result, error) {
	p, err := in.point()
	if err != nil {
		return Result{}, err
	}
	sum, err := spectral.Lifted(ctx, p.problem(tol))
	if err != nil {
		return Result{}, err
	}
	res := Result{sum.Value[0] * quick.Cis(-p.Z) * quick.Cis(-p.gap), sum.Err[0], sum.Evals}
	return judge(res, tol, "cancellation along the path")
}

func (p *point) problem(tol float64) *spectral.Problem {
	pole := -1i * p.Eta
	eval := func(dst *spectral.Vector, n *spectral.Node) {
		if p.Bessel == 0 {
			dst[0] = n.J0 * quick.Inv(n.U-pole)
		} else {
			dst[0] = quick.Scale(p.Rho, n.Jq) * quick.Inv(n.U-pole)
		}
	}
	kernel := spectral.Kernel{Eval: eval, Poles: []complex128{pole}, Detail: 1}
	return &spectral.Problem{Kernel: kernel, Rho: p.Rho, Z: p.Z, Aim: tol, Tol: tol}
}
