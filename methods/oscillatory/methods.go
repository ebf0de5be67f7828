package oscillatory

import (
	"context"
	"errors"

	"github.com/runexp/runexp/internal/quadrule"
	"github.com/runexp/runexp/methods"
)

// Methods declares the oscillatory.* methods.
func Methods() []*methods.Method {
	levin := fixed("levin", Levin, "Levin collocation: solves p' + i omega g' p = f at Chebyshev-Lobatto nodes", "{ from = 8, to = 32, step = 8 }")
	levin.Params = append(levin.Params, quadrule.SolverParam())
	const many = "{ from = 64, to = 1024, factor = 2 }"
	return []*methods.Method{
		fixed("rectangle", Rectangle, "Left rectangles on a uniform grid, which leave out the last node", many),
		fixed("trapezoid", Trapezoid, "Trapezoids on a uniform grid", many),
		fixed("simpson", Simpson, "Simpson's rule on a uniform grid; with an even number of nodes a cubic takes the last three cells", many),
		fixed("gauss", Gauss, "The Gauss-Legendre rule", "{ from = 16, to = 64, step = 16 }"),
		fixed("clenshaw_curtis", ClenshawCurtis, "The Clenshaw-Curtis rule", "{ from = 16, to = 64, step = 16 }"),
		fixed("filon", Filon, "Filon's rule for a linear g: interpolates f by parabolas on a uniform grid and integrates exactly", "[5, 9, 17, 33, 65]"),
		levin,
		{
			Name:     "oscillatory.auto",
			Summary:  "Adaptive Levin collocation for any omega, with stationary points, jumps and integrable singularities",
			Citation: quadrule.AdaptivePaper,
			Params: append(problem("x^2", "[0, 1, 100, 1e4, 1e8]"),
				methods.Param{Name: "tol", Type: methods.Float, Doc: "relative tolerance", Default: 1e-12, Domain: methods.Above(0), Refine: methods.Down},
				methods.Param{Name: "abs_tol", Type: methods.Float, Optional: true, Domain: methods.AtLeast(0),
					Doc: "an absolute error that is accepted whatever tol asks; by default, only that of an integral that cancels to zero"},
			),
			Outputs: outputs(),
			Point: func(ctx context.Context, p methods.Point) error {
				absTol := float64(acceptNulls)
				if p.Has("abs_tol") {
					absTol = p.Float("abs_tol")
				}
				r, err := typedAt(p).auto(ctx, p.Float("tol"), absTol)
				p.SetEstimate(r.Err)
				return report(p, r, err)
			},
		},
	}
}

func problem(g, omega string) []methods.Param {
	x := []string{"x"}
	return []methods.Param{
		{Name: "f", Type: methods.Expression, Vars: x, Doc: "the amplitude, which may be complex", Example: `"exp(x)"`},
		{Name: "g", Type: methods.Expression, Vars: x, Doc: "the phase over omega, which must be real", Example: `"` + g + `"`},
		{Name: "a", Type: methods.Float, Doc: "where the integral starts", Example: "-1"},
		{Name: "b", Type: methods.Float, Doc: "where it ends, which may be below a", Example: "2"},
		{Name: "omega", Type: methods.Float, Doc: "the frequency, of either sign", Example: omega},
	}
}

func outputs() []methods.Output {
	return []methods.Output{{Name: "value", Type: methods.Complex, Doc: "the integral of f(x) exp(i omega g(x)) from a to b"}}
}

func fixed(name string, rule Rule, summary, nodes string) *methods.Method {
	relation := "Added to the rules that are compared in "
	if rule == Rectangle || rule == Trapezoid || rule == Levin {
		relation = "One of the rules that are compared in "
	}
	return &methods.Method{
		Name:     "oscillatory." + name,
		Citation: relation + quadrule.Paper,
		Summary:  summary,
		Params:   append(problem("x", "20"), quadrule.Kind(rule).NodesParam("the number of nodes", nodes)),
		Outputs:  outputs(),
		Point: func(ctx context.Context, p methods.Point) error {
			r, err := typedAt(p).fixed(ctx, Rule(quadrule.Kind(rule).At(p)), p.Int("nodes"))
			return report(p, r, err)
		},
	}
}

func report(p methods.Point, r Result, err error) error {
	if err == nil || errors.Is(err, methods.ErrInaccurate) {
		p.SetComplex("value", r.Value)
		p.SetEvals(r.Evals)
	}
	return err
}
